//! Rows as CSV, JSON or GeoJSON.

use arrow_array::Array;
use arrow_schema::Field;

use super::{
    batch::Batch,
    fields::{Delimited, Fields, Syntax},
    output::{Out, Output},
};
use crate::{
    error::{Error, Result},
    format::Format,
    log::{Log, Topic},
    values::{
        columns::Columns,
        form::Form,
        geometry::{self, Geometry, write::write_geojson},
        print::as_object,
    },
};

/// Where encoded rows go, in their order.
pub(crate) struct TextSink<'a> {
    out: Out<'a>,
    /// Whether the next byte is the comma before the first item of an array, which is left out.
    skips_comma: bool,
}

impl<'a> TextSink<'a> {
    /// `is_array` says that each row starts with a comma.
    pub(crate) fn new(out: Out<'a>, start: &[u8], is_array: bool) -> Result<Self> {
        out.write_all(start).map_err(Error::of_output)?;
        Ok(Self { out, skips_comma: is_array })
    }

    pub(crate) fn write(&mut self, text: &[u8]) -> Result<()> {
        let skip = !text.is_empty() && std::mem::take(&mut self.skips_comma);
        self.out.write_all(&text[skip.into()..]).map_err(Error::of_output)
    }

    pub(crate) fn finish(self, end: &[u8]) -> Result<()> {
        self.out.write_all(end).map_err(Error::of_output)
    }
}

pub(super) struct TextEncoder<'a> {
    syntax: Syntax,
    pub(super) form: Form,
    /// The table's fields, without the one that becomes each feature's geometry.
    fields: Vec<Field>,
    /// The geometry's index among the table's fields, and its field.
    geometry: Option<(usize, Field)>,
    log: &'a Log,
}

impl<'a> TextEncoder<'a> {
    pub(super) fn new(
        &Output { format, guards_formulas, .. }: &Output<'_>,
        columns: Columns,
        log: &'a Log,
    ) -> Self {
        let Columns { mut fields, geometry } = columns;
        let geometry =
            geometry.filter(|_| format.needs_geometry()).map(|at| (at, fields.remove(at)));
        let delimited =
            |delimiter| Delimited { delimiter, has_decimal_commas: false, guards_formulas };
        let syntax = match format {
            Format::Csv => Syntax::Csv(delimited(b',')),
            Format::Tsv => Syntax::Csv(delimited(b'\t')),
            _ => Syntax::Json,
        };
        Self { syntax, form: Form::of(format), fields, geometry, log }
    }

    /// What comes before the rows.
    pub(super) fn start(&self, has_header: bool) -> Vec<u8> {
        let mut header = Vec::new();
        match self.syntax {
            Syntax::Csv(delimited) if has_header => {
                self.log.add(Topic::Formulas, Fields::header(&self.fields, delimited, &mut header));
                [&header[1..], b"\n"].concat()
            }
            _ => self.form.around_all()[0].to_vec(),
        }
    }

    pub(super) fn encode(&self, Batch { mut arrays, shared }: Batch) -> Result<Vec<u8>> {
        let len = arrays[0].len();
        let geometries =
            self.geometry.as_ref().map(|(at, field)| geometry::to_wkb(field, &arrays.remove(*at)));
        let geometries = geometries.transpose()?;
        let field = self.geometry.as_ref().map(|(_, field)| field);
        let is_spherical =
            field.and_then(Geometry::of_field).is_some_and(|own| own.metadata.is_spherical);
        let in_column = |error| {
            field
                .iter()
                .fold(error, |error: Error, own| error.at(format_args!("column {}", own.name())))
        };
        let first_shared = shared.as_ref().map_or(arrays.len(), |(columns, _)| columns.start);
        let own = Fields::new(&self.fields[..first_shared], &arrays, self.syntax)?;
        let of_features =
            Fields::new(&self.fields[first_shared..], &arrays[first_shared..], self.syntax)?;
        let (mut spelled_feature, mut spelled) = (None, Vec::new());
        let mut values = |row: usize, out: &mut Vec<u8>| {
            own.write(row, out);
            let Some((_, features)) = &shared else { return };
            if spelled_feature.replace(features.value(row)) != spelled_feature {
                spelled.clear();
                of_features.write(features.value(row) as usize, &mut spelled);
            }
            out.extend_from_slice(&spelled);
        };

        let mut out = Vec::new();
        let [before, after] = self.form.around_each();
        for row in 0..len {
            out.extend_from_slice(before);
            match (&geometries, self.syntax) {
                (Some(geometries), _) => {
                    out.extend_from_slice(br#"{"type":"Feature","properties":"#);
                    as_object(&mut out, |out| values(row, out));
                    out.extend_from_slice(br#","geometry":"#);
                    if geometries.is_valid(row) {
                        write_geojson(geometries.value(row), is_spherical, &mut out)
                            .map_err(in_column)?;
                    } else {
                        out.extend_from_slice(b"null");
                    }
                    out.push(b'}');
                }
                (None, Syntax::Json) => as_object(&mut out, |out| values(row, out)),
                (None, Syntax::Csv(_)) => {
                    let start = out.len();
                    values(row, &mut out);
                    out.remove(start);
                }
            }
            out.extend_from_slice(after);
            if row == 0 {
                // The other rows are likely to be about as long.
                out.reserve((out.len() * len * 5 / 4).min(4 << 20));
            }
        }
        self.log.add(Topic::Formulas, own.formulas() + of_features.formulas());
        Ok(out)
    }
}
