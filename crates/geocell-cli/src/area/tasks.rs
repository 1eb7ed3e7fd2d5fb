//! Shapes in portions for one thread: from GeoParquet, from text, or from the arguments.

use std::path::Path;

use anyhow::Context;
use geocell_arrow::arrow_array::{Array, ArrayRef, LargeBinaryArray};
use geocell_shape::Conventions;
use geocell_shell::{Feature, Features, Key};
use geocell_table::{Flags, Input, Shapes, Table};
use s2_region::Shape;

use super::{Area, Tally, each};
use crate::progress::Progress;

/// The rows of GeoParquet.
pub(super) struct Rows {
    pub(super) table: Table<Shapes>,
    pub(super) progress: Progress,
    pub(super) count: u64,
}

impl Rows {
    pub(super) fn open(area: &Area, path: &Path) -> anyhow::Result<Option<Self>> {
        if !Input::is_parquet(path) {
            return Ok(None);
        }
        let flags = Flags { assume_wgs84: area.reading.assumes_wgs84(), ..Flags::default() };
        let (input, progress) = Progress::of(path, area.destination.is_terminal())?;
        let table = Table::open(input, &flags, &())?;
        progress.say(&table.remarks());
        Ok(Some(Self { table, progress, count: 0 }))
    }

    /// The next rows, in tasks. There are none at the end.
    pub(super) fn next(&mut self) -> anyhow::Result<Vec<Task>> {
        let mut tasks = Vec::new();
        let stated = self.table.subject().conventions();
        self.table.next_rows(|shapes, columns| {
            for start in (0..shapes.len()).step_by(each::BATCH_LEN) {
                let len = each::BATCH_LEN.min(shapes.len() - start);
                let columns = columns.iter().map(|it| it.slice(start, len)).collect();
                tasks.push(Task::Rows {
                    first: self.count + 1,
                    shapes: shapes.slice(start, len),
                    stated,
                    columns,
                });
                self.count += len as u64;
            }
        })?;
        Ok(tasks)
    }

    /// All that they draw.
    pub(super) fn shape(
        mut self,
        area: &Area,
        path: &Path,
        tally: &mut Tally,
    ) -> anyhow::Result<Shape> {
        let mut shape = Shape::default();
        while let tasks @ [_, ..] = &self.next()?[..] {
            for task in tasks {
                for (_, feature) in task.features(area).with_context(|| Features::name(path))? {
                    tally.doubts += feature.doubts;
                    shape.extend([feature.shape]);
                }
            }
        }
        Ok(shape)
    }
}

/// Some shapes, and what is said of them.
pub(super) enum Task {
    Rows { first: u64, shapes: LargeBinaryArray, stated: Conventions, columns: Vec<ArrayRef> },
    Features(Vec<(Key, Vec<u8>)>),
    Shape(u64, Shape),
}

impl Task {
    /// Each with its number.
    pub(super) fn features(&self, area: &Area) -> anyhow::Result<Vec<(u64, Feature)>> {
        match self {
            Self::Rows { first, shapes, stated, .. } => (*first..)
                .zip(shapes)
                .map(|(number, wkb)| Ok((number, area.reading.row(number, wkb, *stated)?)))
                .collect(),
            Self::Features(all) => all
                .iter()
                .map(|(key, bytes)| Ok((key.number, area.reading.feature(*key, bytes)?)))
                .collect(),
            Self::Shape(number, shape) => {
                Ok(vec![(*number, Feature { shape: shape.clone(), ..Feature::default() })])
            }
        }
    }
}
