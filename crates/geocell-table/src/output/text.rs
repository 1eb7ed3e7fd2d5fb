//! Rows as CSV, JSON or GeoJSON.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arrow_array::{Array, ArrayRef};
use arrow_schema::Field;

use super::{Columns, Fields, Format, Out, Syntax, formula_remark};
use crate::{Remark, geometry};

pub(super) struct Writer<'a> {
    pub(super) encoder: Encoder,
    pub(super) sink: Sink<'a>,
}

pub(super) struct Encoder {
    format: Format,
    /// The table's fields, without the one that becomes each feature's geometry.
    fields: Vec<Field>,
    /// The geometry's index among the table's fields, and its field.
    geometry: Option<(usize, Field)>,
    formulas: AtomicU64,
}

pub(super) struct Sink<'a> {
    out: Out<'a>,
    /// The bytes to leave out of the next rows: the comma before the first item of an array.
    skip: usize,
}

impl Format {
    const fn syntax(self) -> Syntax {
        match self {
            Self::Csv => Syntax::Csv(b','),
            Self::Tsv => Syntax::Csv(b'\t'),
            _ => Syntax::Json,
        }
    }

    /// What comes before and after the rows, if they are in an array.
    const fn frame(self) -> Option<[&'static str; 2]> {
        match self {
            Self::Json => Some(["[", "\n]\n"]),
            Self::GeoJson => Some([r#"{"type":"FeatureCollection","features":["#, "\n]}\n"]),
            _ => None,
        }
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(out: Out<'a>, format: Format, columns: Columns) -> anyhow::Result<Self> {
        let Columns { mut fields, geometry } = columns;
        let geometry =
            geometry.filter(|_| format.needs_geometry()).map(|at| (at, fields.remove(at)));
        let (mut header, mut formulas) = (Vec::new(), 0);
        if let Syntax::Csv(delimiter) = format.syntax() {
            formulas = Fields::header(&fields, delimiter, &mut header);
            header.push(b'\n');
        }
        out.write_all(
            format.frame().map_or(header.get(1..).unwrap_or_default(), |it| it[0].as_bytes()),
        )?;
        let sink = Sink { out, skip: format.frame().is_some().into() };
        Ok(Self { encoder: Encoder { format, fields, geometry, formulas: formulas.into() }, sink })
    }

    pub(super) fn finish(self) -> anyhow::Result<Vec<Remark>> {
        self.sink.out.write_all(self.encoder.format.frame().unwrap_or_default()[1].as_bytes())?;
        Ok(Vec::from_iter(
            Some(self.encoder.formulas.into_inner()).filter(|&it| it > 0).map(formula_remark),
        ))
    }
}

impl Sink<'_> {
    pub(super) fn write(&mut self, text: &[u8]) -> anyhow::Result<()> {
        let skip = if text.is_empty() { 0 } else { std::mem::take(&mut self.skip) };
        Ok(self.out.write_all(&text[skip..])?)
    }
}

impl Encoder {
    pub(super) fn encode(&self, arrays: &[ArrayRef]) -> anyhow::Result<Vec<u8>> {
        let (len, mut arrays, mut out) =
            (arrays.first().map_or(0, Array::len), arrays.to_vec(), Vec::new());
        let geometries = self
            .geometry
            .as_ref()
            .map(|(at, field)| geometry::to_wkb(field, &arrays.remove(*at)))
            .transpose()?;
        let (syntax, is_framed) = (self.format.syntax(), self.format.frame().is_some());
        let fields = Fields::new(&self.fields, &arrays, syntax)?;
        for row in 0..len {
            out.extend_from_slice(if is_framed { b",\n" } else { b"" });
            match (&geometries, syntax) {
                (Some(geometries), _) => {
                    out.extend_from_slice(br#"{"type":"Feature","properties":"#);
                    fields.write_object(row, &mut out);
                    out.extend_from_slice(br#","geometry":"#);
                    if geometries.is_valid(row) {
                        geometry::write_geojson(geometries.value(row), &mut out)?;
                    } else {
                        out.extend_from_slice(b"null");
                    }
                    out.push(b'}');
                }
                (None, Syntax::Json) => fields.write_object(row, &mut out),
                (None, Syntax::Csv(_)) => {
                    let start = out.len();
                    fields.write(row, &mut out);
                    out.remove(start);
                }
            }
            out.extend_from_slice(if is_framed { b"" } else { b"\n" });
        }
        self.formulas.fetch_add(fields.formulas(), Relaxed);
        Ok(out)
    }
}
