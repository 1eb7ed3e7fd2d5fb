//! A whole table in memory, for the smaller side of a join.

use arrow_array::{Array, ArrayRef, cast::AsArray, new_empty_array};
use arrow_schema::Field;

use super::{Table, Task, schema::Schema};
use crate::{
    error::{Error, Result, error},
    log::Remark,
    read::{
        head::{named_among, no_such_column},
        request::WholeColumn,
        subject::Subject,
    },
    settings::DecimalMark,
    threads::{Pass, in_order},
    values::{geometry::is_box, marks, names::is_missing, types::Types},
    write::output::Output,
};

/// Which columns are kept beside the subject.
pub(crate) enum Wanted<'a> {
    Named(&'a [String]),
    /// All but geometries and their boxes.
    Attributes,
}

/// Some columns of all rows.
pub(crate) struct Held<S: Subject> {
    /// The places or shapes of each block.
    pub(crate) subjects: Vec<S::Values>,
    pub(crate) columns: Vec<(Field, ArrayRef)>,
    /// The subject's first column as it is written, if that was asked for.
    pub(crate) source: Option<(Field, ArrayRef)>,
    pub(crate) remarks: Vec<Remark>,
}

impl<S: Subject<Values: Send>> Table<S> {
    /// Reads all rows. The columns get the types that they would have in `output`.
    pub(crate) fn hold(
        mut self,
        wanted: &Wanted<'_>,
        keeps_source: bool,
        output: &Output<'_>,
    ) -> Result<Held<S>> {
        let log = self.opener.log.clone();
        let lack = self.lack;
        let mut subjects = Vec::new();
        let mut batches = Vec::new();
        let step =
            |task: Task<S>, pass: Pass<'_, _>| task.read(|values, arrays| pass((values, arrays)));
        let keep = |(values, arrays)| {
            subjects.push(values);
            batches.push(arrays);
            Ok(())
        };
        let mut kept = Vec::new();
        if matches!(wanted, Wanted::Named([])) && !keeps_source {
            in_order(1, self.subjects(), step, keep)?;
        } else {
            let schema = self.survey(output, false)?;
            let places = self
                .choose(&schema, wanted, keeps_source)
                .map_err(|error| error.at(self.name()))?;
            let schema = schema.select(&places);
            kept.clone_from(&schema.columns);
            in_order(1, self.whole_rows(schema), step, keep)?;
        }

        let column = |(place, WholeColumn { mut field, is_typed, .. })| {
            let array = concatenated(
                &field,
                batches
                    .iter()
                    .map(|arrays: &Vec<ArrayRef>| ArrayRef::clone(&arrays[place]))
                    .collect(),
            )?;
            if output.format.is_delimited() && !is_typed && is_all_numbers(&array) {
                field.metadata_mut().insert(marks::NUMBERS, "");
            }
            Ok((field.with_nullable(true), array))
        };
        let mut columns = kept.into_iter().enumerate().map(column).collect::<Result<Vec<_>>>()?;
        let source = columns.pop_if(|_| keeps_source);
        Ok(Held { subjects, columns, source, remarks: log.take(lack) })
    }

    /// The places of the wanted columns, and then that of any source.
    fn choose(
        &self,
        schema: &Schema,
        wanted: &Wanted<'_>,
        keeps_source: bool,
    ) -> Result<Vec<usize>> {
        let head = &self.first.part.head;
        let key = head.key(self.subject().columns()[0]).0;
        let source =
            schema.parts[0].iter().find(|(_, column)| column.key == key).map(|&(place, _)| place);
        let names = schema.columns().names();
        let mut places = Vec::new();
        match wanted {
            Wanted::Named(wanted) => {
                for name in *wanted {
                    // Without a header, a number stands for a column.
                    let spelled = head
                        .named(name)
                        .first()
                        .filter(|_| head.is_numbered())
                        .map(|&column| &head.names[column]);
                    let name = spelled.unwrap_or(name);
                    let found = named_among(&names, name).first().copied();
                    let place = found.ok_or_else(|| no_such_column(&names, name))?;
                    places.extend((!places.contains(&place)).then_some(place));
                }
            }
            Wanted::Attributes => places.extend((0..names.len()).filter(|&place| {
                let column = &schema.columns[place];
                !(column.is_geometry
                    || is_box(&column.field)
                    || (S::IS_SHAPES && source == Some(place)))
            })),
        }
        if keeps_source {
            places.push(source.ok_or_else(|| error!(Columns, "its shapes are in no column"))?);
        }
        Ok(places)
    }
}

/// Whether it is text that a format with types would have as numbers.
fn is_all_numbers(array: &ArrayRef) -> bool {
    let is_number = |text: &str| Types::of(text.as_bytes(), DecimalMark::Point).has_floats();
    array.as_string_opt::<i32>().is_some_and(|texts| {
        texts
            .iter()
            .flatten()
            .all(|text| is_number(text) || (is_missing(text.as_bytes()) && !text.contains('.')))
    })
}

/// Makes one array of any number of them.
pub(crate) fn concatenated(field: &Field, mut arrays: Vec<ArrayRef>) -> Result<ArrayRef> {
    arrays.extend(arrays.is_empty().then(|| new_empty_array(field.data_type())));
    let arrays = Vec::<&dyn Array>::from_iter(arrays.iter().map(AsRef::as_ref));
    arrow_select::concat::concat(&arrays).map_err(Error::of_data)
}
