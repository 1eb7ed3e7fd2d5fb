use std::{
    panic::resume_unwind,
    sync::{Arc, mpsc},
    thread,
};

use arrow_array::{Array, ArrayRef, BooleanArray, Int64Array, UInt32Array, new_null_array};
use arrow_schema::{DataType, Field};
use geocell_arrow::grid::Covering;
use geocell_shape::Shape;

use super::describe::{CellRows, Detail};
use crate::{
    columns::shapes::ShapeColumn,
    error::{Error, Result, ensure, error},
    format::Format,
    input::Input,
    log::{Log, Remark, Topic},
    read::{lists::SHAPE_LIMIT, subject::Subject},
    settings::Settings,
    table::{Table, Task},
    threads::{Pass, in_order},
    values::names::FEATURE_COLUMNS,
    write::{batch::Batch, output::Output, write_table},
};

/// Few enough features for a small file to keep several cores busy.
const GROUP_LEN: usize = 16;

/// About the most bytes of the rows that are encoded at a time.
const BATCH_BYTES: usize = 1 << 19;

/// A table whose rows are shapes, or a plain list of geometries in WKT or WKB. The default has no rows.
#[derive(Debug, Default)]
pub struct Shapes {
    pub(super) table: Option<Table<ShapeColumn>>,
    pub(super) more: Vec<Shape>,
}

/// Some features, for one thread.
struct Features {
    /// The file's name, and the number of the first feature.
    file: Option<String>,
    first: i64,
    shapes: Vec<Shape>,
    /// Their IDs and properties.
    attributes: Vec<ArrayRef>,
}

impl Shapes {
    /// Reads the start of a table, and finds the column of its shapes.
    pub fn open(input: impl Into<Input>, settings: &Settings) -> Result<Self, Error> {
        let table = Table::open(input.into(), settings)?;
        let may_be_empty = table.format() == Format::Parquet;
        ensure!(
            table.has_rows() || may_be_empty,
            Format,
            "{}: there are no shapes in it",
            table.name()
        );
        Ok(Self { table: Some(table), more: Vec::new() })
    }

    /// Adds shapes without properties, after the table's own.
    pub fn and(mut self, shapes: impl IntoIterator<Item = Shape>) -> Self {
        self.more.extend(shapes);
        self
    }

    /// Returns all that its rows draw, as one shape. Text may have up to 500 MB.
    pub fn union(self) -> Result<(Shape, Vec<Remark>), Error> {
        let Some(table) = self.table else {
            return Ok((self.more.into_iter().collect(), Vec::new()));
        };
        let log = table.opener.log.clone();
        let limit = if table.format() == Format::Parquet { usize::MAX } else { SHAPE_LIMIT };
        let mut len = 0_usize;
        let tasks = table.subjects().map(|task| {
            let task = task?;
            len = len.saturating_add(task.block.size());
            ensure!(
                len <= limit,
                Limit,
                "{}: larger than the limit of {limit} bytes",
                task.plan.name
            );
            Ok(task)
        });
        let mut union = Shape::default();
        let add = |shapes: Vec<Shape>| {
            union.extend(shapes);
            Ok(())
        };
        in_order(1, tasks, |task, pass| task.read(|shapes, _| pass(shapes)), add)?;
        union.extend(self.more);
        Ok((union, log.take(ShapeColumn::LACK)))
    }

    /// Writes a row for each feature and each of its cells, in the table's order. It has the `cell`, whether that
    /// is wholly `interior`, the number of the `feature` from 1, its `id`, and its properties. GeoJSON and Parquet
    /// also get the cell's polygon.
    pub fn cover_each(self, covering: Covering, output: Output<'_>) -> Result<Vec<Remark>, Error> {
        let Self { mut table, more } = self;
        let log = table.as_ref().map_or_else(Arc::default, |table| table.opener.log.clone());
        let schema = table.as_mut().map(|table| table.survey(&output, true)).transpose()?;
        let [cell, interior, feature, id] = FEATURE_COLUMNS;
        let attributes = match &schema {
            Some(schema) => schema.columns().fields,
            None => vec![Field::new(id, DataType::Utf8, true)],
        };
        let own = [
            Field::new(interior, DataType::Boolean, false),
            Field::new(feature, DataType::Int64, false),
        ];
        let rows = CellRows::of_shapes(covering.grid(), Detail::None, &output);
        let columns = rows.columns(cell, own.into_iter().chain(attributes.iter().cloned()));

        // Blocks are parsed on all cores, and then their features are dealt out anew: a few may have all the cells.
        let (to_writer, groups) = mpsc::sync_channel::<Result<Features>>(2);
        thread::scope(|scope| {
            let step =
                |group: Features, write: Pass<'_, Batch>| group.cover(covering, &rows, &log, write);
            let log = &log;
            let writer =
                scope.spawn(move || write_table(output, columns, log, groups.into_iter(), step));
            let mut count = 0;
            let mut send = |mut group: Features| {
                group.first = count + 1;
                count += group.shapes.len() as i64;
                to_writer.send(Ok(group)).map_err(|_| error!(Stopped, "the output has ended"))
            };
            let tasks =
                table.zip(schema).into_iter().flat_map(|(table, schema)| table.whole_rows(schema));
            let read = in_order(1, tasks, |task, pass| Features::all_of(&task, pass), &mut send)
                .and_then(|()| {
                    more.into_iter().try_for_each(|shape| {
                        let attributes = attributes
                            .iter()
                            .map(|field| new_null_array(field.data_type(), 1))
                            .collect();
                        send(Features { file: None, first: 0, shapes: vec![shape], attributes })
                    })
                });
            // The writer fails with this error in its turn, unless it has failed before.
            drop(read.map_err(|error| to_writer.send(Err(error))));
            drop(to_writer);
            writer.join().unwrap_or_else(|panic| resume_unwind(panic))
        })?;
        Ok(log.take(ShapeColumn::LACK))
    }
}

impl Features {
    fn all_of(task: &Task<ShapeColumn>, pass: Pass<'_, Self>) -> Result<()> {
        task.read(|shapes, attributes| {
            let len = shapes.len();
            let mut shapes = shapes.into_iter();
            (0..len).step_by(GROUP_LEN).try_for_each(|start| {
                let shapes = Vec::from_iter(shapes.by_ref().take(GROUP_LEN));
                let attributes =
                    attributes.iter().map(|array| array.slice(start, shapes.len())).collect();
                pass(Self { file: Some(task.plan.name.clone()), first: 0, shapes, attributes })
            })
        })
    }

    fn cover(
        self,
        covering: Covering,
        rows: &CellRows,
        log: &Log,
        write: Pass<'_, Batch>,
    ) -> Result<()> {
        let Self { file, first, shapes, mut attributes } = self;
        let bytes: usize = attributes
            .iter()
            .filter_map(|array| array.to_data().get_slice_memory_size().ok())
            .sum();
        let batch_len = (BATCH_BYTES / (64 + bytes / shapes.len())).max(1);
        attributes
            .insert(0, Arc::new(Int64Array::from_iter_values(first..first + shapes.len() as i64)));

        // Each cell, whether it is interior, and the index of its feature.
        let mut found = (Vec::new(), Vec::new(), Vec::new());
        let mut flush = |(cells, marks, features): (Vec<u64>, Vec<bool>, Vec<u32>)| {
            let marks: ArrayRef = Arc::new(BooleanArray::from(marks));
            let arrays =
                rows.arrays(cells, [marks].into_iter().chain(attributes.iter().cloned()))?;
            write(Batch {
                arrays,
                shared: Some((2..2 + attributes.len(), UInt32Array::from(features))),
            })
        };
        for (index, shape) in (0..).zip(shapes).filter(|(_, shape)| !shape.is_empty()) {
            let locate = |cause: geocell_arrow::Error| {
                let error =
                    Error::from(cause).at(format_args!("feature {}", first + i64::from(index)));
                file.iter().fold(error, Error::at)
            };
            let shape = covering.of(shape).map_err(locate)?;
            let mut has_cells = false;
            for (cell, is_interior) in shape.cells(true).map_err(locate)? {
                has_cells = true;
                found.0.push(cell);
                found.1.push(is_interior);
                found.2.push(index);
                if found.0.len() == batch_len {
                    flush(std::mem::take(&mut found))?;
                }
            }
            log.add(Topic::NoCells, (!has_cells).into());
        }
        flush(found)
    }
}
