//! A column of shapes: WKB, GeoArrow's lists, or text that is WKT, GeoJSON or hexadecimal WKB.

use std::borrow::Cow;

use arrow_array::{Array, ArrayRef, LargeBinaryArray};
use arrow_schema::{DataType, Field};
use geocell_shape::{
    Conventions, Edges, Reader, Shape,
    geojson::{Members, Wkb},
    well_known,
};

use crate::{
    error::{Error, ErrorKind, Result, bad_shape, error},
    hint::hint,
    log::{Log, Remark, Topic},
    read::{
        head::{Head, mostly},
        lists::{List, SHAPE_LIMIT},
        rows::{Gaps, Problem, Rows},
        subject::{Claim, Subject},
    },
    settings::Settings,
    values::{
        geometry::{self, Geometry},
        names::{is_for_cells, is_identifier, is_missing, words},
        print::spell,
        text::lossy,
    },
};

/// Words in the name of a column of shapes.
const SHAPE_WORDS: [&str; 8] =
    ["wkt", "wkb", "geometry", "geom", "geography", "geog", "geojson", "geo"];

/// Where a table has its shapes.
pub(crate) struct ShapeColumn {
    pub(crate) column: usize,
    geometry: Geometry,
    conventions: Conventions,
    assumes_wgs84: bool,
}

/// Whether a text starts as a geometry of WKT, or is one of WKB. `Point Reyes` and `0000000001` are neither.
fn is_well_known(text: &[u8]) -> bool {
    let (start, rest) = text
        .split_at(text.iter().position(|byte| b"(\r\n,\"'".contains(byte)).unwrap_or(text.len()));
    let start = start.trim_ascii().to_ascii_uppercase();
    let is_wkt = start.ends_with(b" EMPTY") || rest.trim_ascii_start().starts_with(b"(");
    // Of WKB, only the header counts, as the text may be cut short.
    let is_wkb = start.len() >= 18 && well_known::is_text(&start[..12].to_ascii_lowercase());
    let is_word = start.first().is_some_and(u8::is_ascii_alphabetic);
    if is_word { is_wkt && well_known::is_text(&start) } else { is_wkb }
}

/// The columns whose values are shapes, or without any, those that are named for them and have no values yet.
fn candidates(head: &Head) -> Vec<usize> {
    let those = |fits: &dyn Fn(&str, &[String]) -> bool| {
        Vec::from_iter(
            head.columns()
                .take(1000)
                .filter(|&column| fits(&head.names[column], &head.sample(column))),
        )
    };
    match those(&|_, sample| mostly(sample, ShapeColumn::is_value)) {
        none if none.is_empty() => {
            those(&|name, sample| sample.is_empty() && ShapeColumn::is_usual_name(name))
        }
        some => some,
    }
}

/// Whether a column is the one that a table of cells gets for their polygons, after any geometry that it had.
fn is_polygon_of_a_cell(head: &Head, column: usize) -> bool {
    head.names[column].to_lowercase().trim_start_matches("cell_") == "wkt"
        && head.names[..column].iter().any(|name| is_for_cells(name))
}

impl Subject for ShapeColumn {
    /// A row without a shape has an empty one.
    type Values = Vec<Shape>;

    const LACK: &str = "shapes";
    const IS_SHAPES: bool = true;
    const ROW_LIMITS: [usize; 2] = [SHAPE_LIMIT; 2];

    fn list(head: &[u8], settings: &Settings, _: &Log) -> Option<List> {
        let start = head.iter().position(|byte| !b"\"'".contains(byte)).unwrap_or(0);
        let is_list = head.is_empty() || is_well_known(&head[start..]);
        (is_list && !settings.no_header && settings.geometry.is_none()).then_some(List::Texts)
    }

    fn named_columns(settings: &Settings) -> Vec<&String> {
        settings.geometry.iter().collect()
    }

    fn claim_by_names(head: &Head, settings: &Settings) -> Option<Claim> {
        let is_usual = |&column: &usize| {
            let name = &head.names[column];
            Self::is_usual_name(name) && is_identifier(name) && candidates(head).contains(&column)
        };
        let column = match &settings.geometry {
            Some(name) => head.named(name).first().copied(),
            None => head.columns().find(is_usual),
        };
        Some(Claim { columns: vec![column?], is_value: Self::is_value })
    }

    fn claim_by_values(head: &Head, _: &Settings) -> Option<Claim> {
        Some(Claim { columns: vec![*candidates(head).first()?], is_value: Self::is_value })
    }

    fn is_value(text: &str) -> bool {
        is_well_known(text.as_bytes())
            || (text.starts_with('{')
                && (text.contains("\"coordinates\"") || text.contains("\"geometries\"")))
    }

    fn is_usual_name(name: &str) -> bool {
        words(name).iter().any(|word| SHAPE_WORDS.contains(&word.as_str()))
    }

    fn find(head: &Head, settings: &Settings, log: &Log) -> Result<Self> {
        let choose = hint!("pass {} with one of them", Geometry);
        let column = match (&settings.geometry, head.primary_geometry()) {
            (Some(name), _) => head.column(name)?,
            (None, Some((column, _))) => column,
            (None, None) => match candidates(head)[..] {
                [column] => column,
                ref several @ [.., last] if is_polygon_of_a_cell(head, last) => {
                    let text = format!(
                        "took {:?} for the shapes, of {}",
                        head.names[last],
                        head.list(several)
                    );
                    log.say(Remark::note(text).with(hint!("pass {} for another", Geometry)));
                    last
                }
                [] => {
                    let all = head.all_names();
                    return Err(
                        error!(Columns, "no column has WKT, WKB or GeoJSON, of {all}").with(choose)
                    );
                }
                ref several => return Err(head.doubt(several).with(choose)),
            },
        };
        let geometry = head.geometry(column).cloned().unwrap_or_default();
        geometry.check_system(log)?;
        let given = Conventions {
            edges: settings.edges,
            wide_edges: settings.wide_edges,
            is_oriented: false,
        };
        let conventions = given.or(geometry.metadata.conventions());
        Ok(Self { column, geometry, conventions, assumes_wgs84: settings.assume_wgs84 })
    }

    fn columns(&self) -> Vec<usize> {
        vec![self.column]
    }

    fn read(&self, rows: &Rows<'_>) -> Result<Vec<Shape>> {
        let values = &rows.columns[0];
        let is_encoded = |array: &&ArrayRef| {
            geometry::binaries(array).is_some()
                || !["", "wkb", "wkt"].contains(&self.geometry.encoding.as_str())
        };
        let field = self.geometry.mark(Field::new("", DataType::Null, true));
        let wkbs = values
            .as_array()
            .filter(is_encoded)
            .map(|array| geometry::to_wkb(&field, array))
            .transpose()?;
        let mut gaps = Gaps::default();
        let shape = |row| {
            let bytes = match &wkbs {
                Some(wkbs) => Cow::from(if wkbs.is_valid(row) { wkbs.value(row) } else { &[] }),
                None => values.content(row),
            };
            let read = match self.parse(&bytes).map_err(|error| Problem { column: 0, error }) {
                // What a setting would mend is no bad value, and is never skipped.
                Err(doubt)
                    if !doubt.error.hints().is_empty()
                        || doubt.error.kind() == ErrorKind::Limit =>
                {
                    return Err(rows.locate(row, doubt));
                }
                read => read.map(|shape| Some(shape).filter(|shape| !shape.is_empty())),
            };
            rows.settle(row, read, &mut gaps).map(Option::unwrap_or_default)
        };
        let shapes = (0..rows.len).map(shape).collect();
        gaps.report(Topic::EmptyShapes, &rows.request.log);
        shapes
    }
}

impl ShapeColumn {
    /// The field of its shapes as WKB, which says what their edges are.
    pub(crate) fn wkb_field(&self, name: &str) -> Field {
        let mut geometry = Geometry::of_geojson();
        geometry.metadata.is_spherical = self.conventions.edges == Some(Edges::GreatCircle);
        geometry.metadata.is_anticlockwise = self.conventions.is_oriented;
        geometry.mark(geometry::wkb_field(name))
    }

    fn parse(&self, bytes: &[u8]) -> Result<Shape> {
        let mut reader = Reader::new(self.conventions);
        // WKB starts with its byte order, which is 0 or 1, and text never does.
        match bytes.trim_ascii_start() {
            [0 | 1, ..] => well_known::read_binary(bytes, self.assumes_wgs84, &mut reader),
            json @ [b'{', ..] => {
                let wkb = Wkb::flat(&Members::parse(&lossy(json))?, self.assumes_wgs84)?;
                well_known::read_binary(&wkb, true, &mut reader)
            }
            text if is_missing(text) => Ok(()),
            text => well_known::read_text(text, self.assumes_wgs84, &mut reader),
        }
        .map_err(bad_shape)?;
        Ok(reader.shape)
    }
}

/// A column of shapes in any encoding as plain WKB, with the coordinates as they are written. What is no shape
/// gives a null.
pub(crate) fn to_plain_wkb(field: &Field, array: &ArrayRef) -> Result<LargeBinaryArray> {
    let is_text = array.data_type().is_string() || array.data_type().is_null();
    let values = if is_text {
        spell(field, array, false).map_err(Error::of_data)?
    } else {
        geometry::to_wkb(field, array)?
    };
    let plain = |bytes: &[u8]| match bytes.trim_ascii_start() {
        json @ [b'{', ..] => Wkb::flat(&Members::parse(&lossy(json)).ok()?, true).ok(),
        _ => well_known::to_binary(bytes).ok(),
    };
    Ok(values.iter().map(|bytes| plain(bytes?)).collect())
}
