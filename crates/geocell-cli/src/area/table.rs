//! The cells of shapes as a typed table. This is the way of all that is read from Parquet, or written to it.

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Context;
use arrow_select::take::take_arrays;
use geocell_arrow::{
    arrow_array::{BooleanArray, Int64Array, UInt32Array, UInt64Array, new_null_array},
    arrow_schema::{DataType, Field},
};
use geocell_shell::Features;
use geocell_table::{Columns, Format, Out, Remark, WriteRows, Writer, free_name, wkb_field};
use s2_region::Shape;

use super::{
    Area, Rule, Tally, columns, each,
    tasks::{Rows, Task},
};
use crate::{
    columns::{Ids, polygons},
    grid::Cell,
};

/// How many rows are encoded at a time.
const ROWS: usize = 1 << 13;

/// Where the ID and the properties come from.
enum Attributes {
    /// The index of each among a table's columns, which may lack an ID.
    Columns(Vec<Option<usize>>),
    Json(columns::Columns),
}

/// What turns tasks into rows.
struct Job<'a, R> {
    area: &'a Area,
    rule: &'a R,
    ids: Ids,
    has_geometry: bool,
    attributes: Attributes,
    fields: Vec<Field>,
    tally: Mutex<Tally>,
}

/// With `--each`, the rows of every feature. Without, only the cells of `whole`.
pub(super) fn run<R: Rule>(
    area: &Area,
    rule: &R,
    whole: Option<Shape>,
    format: Format,
    out: Out<'_>,
) -> anyhow::Result<Tally> {
    let path = area.file.as_deref().filter(|_| area.each);
    let name = || path.map(Features::name).unwrap_or_default();
    let mut rows = path.map(|path| Rows::open(area, path)).transpose()?.flatten();
    let features = path.filter(|_| rows.is_none()).map(|path| each::Input::open(area, path, true));
    let (features, json) = features.transpose().with_context(name)?.unzip();
    let (attributes, fields) = if let Some(Rows { table, .. }) = &mut rows {
        let (columns, fields) =
            columns::of_table(&table.columns()?.fields, table.subject().column());
        (Attributes::Columns(columns), fields)
    } else {
        let json = json.unwrap_or_default();
        let fields = json.fields();
        (Attributes::Json(json), fields)
    };

    let (ids, has_geometry) =
        (Ids::or_usual(area.ids, format), format.is_parquet() || format.needs_geometry());
    let job = Job { area, rule, ids, has_geometry, attributes, fields, tally: Mutex::default() };
    let mut writer = Writer::new(out, format, job.columns())?;
    let step = |task: Task, write: WriteRows<'_>| job.write(&task, write).with_context(name);
    let mut count = 0;
    if let Some(rows) = &mut rows {
        let batches = std::iter::from_fn(|| {
            Some(rows.next()).filter(|it| !it.as_ref().is_ok_and(Vec::is_empty))
        });
        let tasks = batches.flat_map(|it| {
            it.map_or_else(|error| vec![Err(error)], |it| it.into_iter().map(Ok).collect())
        });
        writer.write_each(tasks, step)?;
        count = rows.count;
    } else if let Some(mut features) = features {
        let next = || {
            let batch = features.next_batch().with_context(name);
            count += batch.as_ref().map_or(0, |it| it.len() as u64);
            batch.map(|it| (!it.is_empty()).then_some(Task::Features(it))).transpose()
        };
        writer.write_each(std::iter::from_fn(next), step)?;
    }
    let shapes = whole.map_or_else(|| area.arguments().collect(), |it| vec![it]);
    writer.write_each(
        (count + 1..).zip(shapes).map(|(number, shape)| Ok(Task::Shape(number, shape))),
        step,
    )?;
    drop(rows.map(|it| it.progress));
    writer.finish()?.iter().for_each(Remark::print);
    Ok(job.tally.into_inner().unwrap_or_else(PoisonError::into_inner))
}

impl<R: Rule> Job<'_, R> {
    fn columns(&self) -> Columns {
        let mut columns = Columns::new([self.ids.field("cell")]);
        if self.area.each {
            columns.fields.extend([
                Field::new("interior", DataType::Boolean, false),
                Field::new("feature", DataType::Int64, false),
            ]);
            columns.fields.extend(self.fields.iter().map(|it| it.clone().with_nullable(true)));
        }
        if self.has_geometry {
            let names = Vec::from_iter(self.fields.iter().map(|it| it.name().clone()));
            columns.append(&Columns::geometry(wkb_field(&free_name("geometry", "cell_", &names))));
        }
        columns
    }

    fn write(&self, task: &Task, write: WriteRows<'_>) -> anyhow::Result<()> {
        let (features, mut tally) = (task.features(self.area)?, Tally::default());
        let nulls = |field: &Field| new_null_array(field.data_type(), features.len());
        let attributes = match (task, &self.attributes) {
            (Task::Features(_), Attributes::Json(json)) => {
                json.arrays(features.iter().map(|it| &it.1))?
            }
            (Task::Rows { columns, .. }, Attributes::Columns(indices)) => indices
                .iter()
                .zip(&self.fields)
                .map(|(index, field)| index.map_or_else(|| nulls(field), |it| columns[it].clone()))
                .collect(),
            _ => self.fields.iter().map(nulls).collect(),
        };

        // A cell, whether it is interior, and the index of its feature.
        let mut flush = |found: &mut Vec<(u64, bool, u32)>| {
            let cells = UInt64Array::from_iter_values(found.iter().map(|it| it.0));
            let mut arrays = vec![self.ids.spell(R::Cell::GRID, &cells)?];
            if self.area.each {
                arrays.push(Arc::new(BooleanArray::from_iter(found.iter().map(|it| Some(it.1)))));
                arrays.push(Arc::new(Int64Array::from_iter_values(
                    found.iter().map(|it| features[it.2 as usize].0 as i64),
                )));
                arrays.extend(take_arrays(
                    &attributes,
                    &UInt32Array::from_iter_values(found.iter().map(|it| it.2)),
                    None,
                )?);
            }
            arrays.extend(self.has_geometry.then(|| polygons(R::Cell::GRID, &cells)).transpose()?);
            found.clear();
            write(arrays)
        };
        let mut found = Vec::new();
        for (index, (_, feature)) in (0..).zip(&features) {
            tally.doubts += feature.doubts;
            tally.cells(self.rule, &feature.shape, self.area.each, |cell, is_interior| {
                found.push((cell.into(), is_interior, index));
                if found.len() < ROWS { Ok(()) } else { flush(&mut found) }
            })?;
        }
        self.tally.lock().unwrap_or_else(PoisonError::into_inner).add(tally);
        flush(&mut found)
    }
}
