//! All columns of all files as Arrow arrays, in any format.

use super::{Table, Task, added::Maker, changed, part::Part, schema::Schema};
use crate::{
    error::{Result, error},
    format::Format,
    hint::hint,
    read::{
        request::{Key, Request, WholeColumn},
        subject::Subject,
    },
    threads::until_none,
    values::{columns::Columns, geometry::wkb_field, names::free_name, types::Types},
    write::{
        output::{Ids, Output},
        write_table,
    },
};

impl<S: Subject> Table<S> {
    /// All blocks, with all the columns of a schema.
    pub(crate) fn whole_rows(self, schema: Schema) -> impl Iterator<Item = Result<Task<S>>> {
        let prepare = move |index: usize, _: &mut Part, request: &mut Request| {
            request.merges_ids = schema.merges_ids;
            request.whole.clone_from(&schema.columns);
            for (place, own) in schema.parts.get(index).ok_or_else(changed)? {
                let column = &mut request.whole[*place];
                // Text without values cannot be read as a type that only another file has.
                let is_readable = own.is_typed || own.types != Types::ANY || !column.is_typed;
                if is_readable {
                    (column.key, column.mark, column.ids_of) =
                        (own.key.clone(), own.mark, own.ids_of);
                }
            }
            Ok(())
        };
        self.tasks(prepare, |part| part.source().next_block(true))
    }

    /// Writes the table in another format, with new columns. `taken` has names that a geometry must not get.
    pub(super) fn convert(
        mut self,
        mut output: Output<'_>,
        new: &Columns,
        taken: &[String],
        maker: &Maker<'_, S>,
    ) -> Result<()> {
        output.format = match output.format {
            Format::Json => Format::GeoJson,
            Format::JsonLines => Format::GeoJsonLines,
            other => other,
        };
        let mut schema = self.survey(&output, false)?;
        let ids = output.ids();
        let respelled = if self.respells_cells(&output)? {
            self.respell(&mut schema, ids)?
        } else {
            Vec::new()
        };
        let mut columns = schema.columns();
        check_free(new, &columns.names()).map_err(|error| error.at(self.name()))?;
        columns.append(new);
        // Places become the geometry, where the output needs one and a file has none.
        let own_geometry = columns.geometry.filter(|_| new.geometry.is_none());
        let adds_geometry = columns.geometry.is_none() && output.format.needs_geometry();
        if adds_geometry {
            columns.append(&points_beside(&[taken, &columns.names()].concat()));
        }

        // A task becomes a row group, which should not be small.
        let least = if output.format.is_parquet() { 8 << 20 } else { 1 };
        let log = self.opener.log.clone();
        let mut blocks = self.whole_rows(schema);
        let tasks = until_none(|| {
            let (mut task, mut size) = (Vec::new(), 0);
            while size < least
                && let Some(next) = blocks.next().transpose()?
            {
                size = next.block.size().max(1).saturating_add(size);
                task.push(next);
            }
            Ok(Some(task).filter(|_| size > 0))
        });
        write_table(output, columns, &log, tasks, |task: Vec<Task<S>>, write| {
            task.iter().try_for_each(|block| {
                let lacks =
                    |&place: &usize| block.plan.request.whole[place].key == Key::Constant(None);
                block.read(|values, mut arrays| {
                    if let Some(place) = own_geometry.filter(lacks)
                        && let Some(points) = S::to_wkb(&values)
                    {
                        arrays[place] = points;
                    }
                    if let Some(&Some(place)) = respelled.get(block.plan.index)
                        && let Some(cells) = block.plan.subject.to_cells(&values, ids.cell_type())
                    {
                        arrays[place] = cells?;
                    }
                    let points =
                        Vec::from_iter(adds_geometry.then(|| S::to_wkb(&values)).flatten());
                    (maker.make)(&values, &mut |added| {
                        added.between(&arrays, &points, &mut |whole| write(whole.arrays.into()))
                    })
                })
            })
        })
    }

    /// Whether the subject is cells that are to be written anew: as the user says, or as text where they are IDs.
    fn respells_cells(&mut self, output: &Output<'_>) -> Result<bool> {
        Ok(match output.ids {
            _ if !S::IS_CELLS => false,
            Some(_) => true,
            None if output.format.is_parquet() => false,
            None => self.visit(|_, subject| Ok(subject.has_ids()))?.contains(&true),
        })
    }

    /// Gives each file's column of cells a new type, and leaves it unread. Returns the places of those columns.
    fn respell(&mut self, schema: &mut Schema, ids: Ids) -> Result<Vec<Option<usize>>> {
        let keys = self.visit(|part, subject| Ok(part.head.key(subject.columns()[0]).0))?;
        let respell = |(key, own): (Key, &mut Vec<(usize, WholeColumn)>)| {
            let at = own.iter().position(|(_, column)| column.key == key)?;
            let (place, _) = own.remove(at);
            let field = ids.field(schema.columns[place].field.name());
            schema.columns[place] = WholeColumn::of_arrow(Key::Constant(None), field, false);
            Some(place)
        };
        Ok(keys.into_iter().zip(&mut schema.parts).map(respell).collect())
    }
}

/// The column that gives a table its places as a geometry.
pub(super) fn points_beside(names: &[String]) -> Columns {
    Columns::geometry(wkb_field(&free_name("geometry", "point_", names)))
}

/// Checks that no new column has one of some names.
pub(super) fn check_free<'a>(
    new: &Columns,
    names: impl IntoIterator<Item = &'a String>,
) -> Result<()> {
    let taken = names.into_iter().find(|&name| new.fields.iter().any(|field| field.name() == name));
    let Some(name) = taken else { return Ok(()) };
    let error = error!(Columns, "it has a column {name} already");
    Err(error.with(hint!("pass {} to name the new one otherwise", Prefix)))
}
