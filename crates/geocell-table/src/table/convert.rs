//! All columns of all files as Arrow arrays, matched by name.

use std::collections::{HashMap, HashSet};

use arrow_array::ArrayRef;
use arrow_schema::{DataType, Field};

use super::{Table, Task, changed, part::Part};
use crate::{
    error::{Result, error},
    format::Format,
    hint::hint,
    read::{
        request::{Key, Request, WholeColumn},
        source::{Outline, Purpose},
        subject::Subject,
    },
    settings::DecimalMark,
    threads::until_none,
    values::{
        columns::Columns,
        geometry::{Geometry, wkb_field},
        names::{free_name, property_name},
        types::Types,
    },
    write::{output::Output, write_table},
};

/// Makes the new columns of some rows.
pub(super) type Make<'a, S> = &'a (dyn Fn(&<S as Subject>::Values) -> Result<Vec<ArrayRef>> + Sync);

/// Gives each name of a file its place among the names of all files. As in SQL, another case will do, if the
/// exact name is new.
#[derive(Default)]
pub(super) struct NameMatcher {
    /// The place of each name, and of its first, second and further repeats within a file.
    exact: HashMap<(Vec<u8>, usize), usize>,
    /// The first spelling of each name in lower case.
    spellings: HashMap<Vec<u8>, Vec<u8>>,
}

impl NameMatcher {
    pub(super) fn places<'a>(
        &mut self,
        names: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> Vec<usize> {
        let all = HashSet::<_>::from_iter(names.clone());
        let mut repeats = HashMap::new();
        let place = |name: &[u8]| {
            let lower = str::from_utf8(name)
                .map_or_else(|_| name.to_vec(), |text| text.to_lowercase().into());
            let first = self.spellings.entry(lower).or_insert_with(|| name.to_vec());
            // A spelling that this file has too is left for that column.
            let keeps_own =
                all.contains(&first[..]) || self.exact.contains_key(&(name.to_vec(), 0));
            let name = if keeps_own { name.to_vec() } else { first.clone() };
            let repeat = *repeats.entry(name.clone()).and_modify(|count| *count += 1).or_insert(0);
            let len = self.exact.len();
            *self.exact.entry((name, repeat)).or_insert(len)
        };
        names.map(place).collect()
    }
}

/// The columns of a whole table.
pub(crate) struct Schema {
    /// As a file has them that lacks them all.
    columns: Vec<WholeColumn>,
    /// The place of each column of each file, and how it is read.
    parts: Vec<Vec<(usize, Key, DecimalMark)>>,
    merges_ids: bool,
}

impl Schema {
    pub(crate) fn columns(&self) -> Columns {
        let fields = self.columns.iter().map(|column| column.field.clone()).collect();
        Columns { fields, geometry: self.columns.iter().position(|column| column.is_geometry) }
    }
}

fn as_wkb(field: &Field) -> Field {
    let geometry =
        Geometry { encoding: "wkb".into(), ..Geometry::of_field(field).unwrap_or_default() };
    geometry.mark(wkb_field(field.name()))
}

/// Widens a column to hold another file's values too.
fn join(column: &mut WholeColumn, other: WholeColumn, is_all_json: bool) -> Result<()> {
    let name = column.field.name().clone();
    let geometries = Geometry::of_field(&column.field).zip(Geometry::of_field(&other.field));
    let is_alike = column.field.data_type() == other.field.data_type()
        && column.field.extension_type_name() == other.field.extension_type_name();
    // Values of JSON that have no type in common stay JSON. Beside those of other formats, they are text.
    column.types &= other.types;
    if !is_all_json && !is_alike {
        column.types = column.types.or_text();
    }
    column.is_geometry &= other.is_geometry;
    column.field = match geometries {
        Some((own, theirs)) if own.meaning() != theirs.meaning() => {
            return Err(error!(
                Columns,
                "{name:?} differs from file to file in its coordinate system, edges or orientation"
            ));
        }
        _ if is_alike || other.field.data_type().is_null() => column.field.clone(),
        _ if column.field.data_type().is_null() => other.field.with_name(name),
        Some(_) => as_wkb(&column.field),
        None => column.types.field(&name),
    };
    Ok(())
}

/// Gives the column that has a role in each file one name, if there is one that no other column has.
fn name_alike(files: &mut [Vec<WholeColumn>], has_role: impl Fn(&WholeColumn) -> bool) {
    let (own, others): (Vec<_>, Vec<_>) =
        files.iter().flatten().partition(|column| has_role(column));
    let taken = HashSet::<_>::from_iter(others.iter().map(|column| column.field.name()));
    let free = own.iter().map(|column| column.field.name()).find(|name| !taken.contains(name));
    let Some(name) = free.cloned() else { return };
    for column in files.iter_mut().flatten().filter(|column| has_role(column)) {
        column.field = column.field.clone().with_name(&name);
    }
}

/// Leaves out the shape, and keeps the names of properties apart from those of a feature's own columns.
fn as_properties(columns: &mut Vec<WholeColumn>, shape: &Key) {
    columns.retain(|column| column.key != *shape);
    for column in columns {
        let name = match column.key {
            Key::Id => "id".into(),
            Key::Index(_) if column.field.name() == "id" => continue,
            _ => property_name(column.field.name()),
        };
        column.field = column.field.clone().with_name(name);
    }
}

impl<S: Subject> Table<S> {
    /// Finds the columns of all files. For features, they are the ID and the properties.
    pub(crate) fn survey(&mut self, format: Format, is_for_features: bool) -> Result<Schema> {
        let outlines = self.visit(|part, _| Ok(part.outline()))?;
        let is_all_json = outlines.iter().all(|outline| matches!(outline, Outline::Json { .. }));
        // Delimited text is written with decimal points, so decimal commas have to be read as numbers.
        let has_commas =
            |outline: &_| matches!(outline, Outline::Csv { has_decimal_commas: true, .. });
        let stays_text = format.is_delimited() && !outlines.iter().any(has_commas);
        let purpose =
            Purpose { stays_text, stays_json: is_all_json && format.is_json(), is_for_features };
        let mut files = self.visit(|part, subject| {
            let keys = Vec::from_iter(subject.columns().into_iter().map(|at| part.head.key(at).0));
            let mut own = part.source().survey(purpose, &keys)?;
            own.extend(part.partition_columns());
            if is_for_features {
                as_properties(&mut own, &keys[0]);
            }
            Ok(own)
        })?;
        name_alike(&mut files, |column| column.key == Key::Id);
        name_alike(&mut files, |column| column.is_geometry);

        let mut matcher = NameMatcher::default();
        let mut columns = Vec::new();
        if is_for_features {
            matcher.places([&b"id"[..]].into_iter());
            let field = Field::new("id", DataType::Null, true);
            columns.push(WholeColumn::of_arrow(Key::Constant(None), field, false));
        }

        let add_file = |own: Vec<WholeColumn>| {
            let places = matcher.places(own.iter().map(|column| column.field.name().as_bytes()));
            let add = |(place, mut column): (usize, WholeColumn)| {
                let reading =
                    (place, std::mem::replace(&mut column.key, Key::Constant(None)), column.mark);
                match columns.get_mut(place) {
                    Some(known) => join(known, column, is_all_json)?,
                    None => columns.push(column),
                }
                Ok(reading)
            };
            places.into_iter().zip(own).map(add).collect()
        };
        let parts = files.into_iter().map(add_file).collect::<Result<Vec<Vec<_>>>>()?;
        for column in columns.iter_mut().filter(|_| is_for_features || parts.len() > 1) {
            // An ID that no feature has is text.
            let is_unknown = column.field.data_type().is_null() && column.field.name() == "id";
            column.field = if is_unknown {
                Types::TEXT.field("id")
            } else {
                column.field.clone().with_nullable(true)
            };
        }
        // A file that lacks the geometry gives its places, which are WKB.
        let geometry = columns.iter().position(|column| column.is_geometry);
        let is_lacking = |place| parts.iter().any(|own| own.iter().all(|column| column.0 != place));
        if let Some(field) =
            geometry.filter(|&place| is_lacking(place)).map(|place| &mut columns[place].field)
        {
            *field = as_wkb(field);
        }
        Ok(Schema { columns, parts, merges_ids: is_for_features })
    }

    /// All blocks, with all the columns of a schema.
    pub(crate) fn whole_rows(self, schema: Schema) -> impl Iterator<Item = Result<Task<S>>> {
        let prepare = move |index: usize, _: &mut Part, request: &mut Request| {
            request.merges_ids = schema.merges_ids;
            request.whole.clone_from(&schema.columns);
            for (place, key, mark) in schema.parts.get(index).ok_or_else(changed)?.iter().cloned() {
                (request.whole[place].key, request.whole[place].mark) = (key, mark);
            }
            Ok(())
        };
        self.tasks(prepare, |part| part.source().next_block(true))
    }

    /// Writes the table in another format, with new columns.
    pub(super) fn convert(
        mut self,
        mut output: Output<'_>,
        new: &Columns,
        make: Make<'_, S>,
    ) -> Result<()> {
        output.format = match output.format {
            Format::Json => Format::GeoJson,
            Format::JsonLines => Format::GeoJsonLines,
            other => other,
        };
        let schema = self.survey(output.format, false)?;
        let mut columns = schema.columns();
        check_free(new, &columns.names()).map_err(|error| error.at(self.name()))?;
        columns.append(new);
        // Places become the geometry, where the output needs one and a file has none.
        let own_geometry = columns.geometry.filter(|_| new.geometry.is_none());
        let adds_geometry = columns.geometry.is_none() && output.format.needs_geometry();
        if adds_geometry {
            columns.append(&Columns::geometry(wkb_field(&free_name(
                "geometry",
                "point_",
                &columns.names(),
            ))));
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
                size += next.block.size().max(1);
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
                    arrays.extend(make(&values)?);
                    arrays.extend(adds_geometry.then(|| S::to_wkb(&values)).flatten());
                    write(arrays.into())
                })
            })
        })
    }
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
