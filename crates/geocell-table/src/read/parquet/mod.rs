//! A file of Parquet or GeoParquet.

pub(crate) mod block;
pub(crate) mod file;
pub(crate) mod guard;
mod lengths;
mod schema;
mod stored;

use std::{fs::File, sync::Arc};

use self::{block::ParquetBlock, file::ParquetFile};
use super::{
    head::{Head, SAMPLE_ROWS, Style},
    request::{Key, WholeColumn},
    rows::Values,
    source::{Block, Outline, ParquetOutline, Purpose, Source, typed_columns},
};
use crate::{
    error::Result,
    settings::Settings,
    values::{
        footer::pandas,
        geometry::{self, Geometry},
        names::free_name,
    },
};

pub(crate) struct Parquet {
    pub(crate) file: Arc<ParquetFile>,
    /// The row group of the next rows, and where they start in it.
    next: (usize, usize),
    head: Head,
}

impl Parquet {
    pub(crate) fn open(file: File, settings: &Settings) -> Result<Self> {
        let mut file = ParquetFile::open(file)?;
        let declared =
            file.metadata.geometries(file.footer.metadata().file_metadata(), &file.fields)?;
        let geometries = geometry::settle(declared, &mut file.fields, settings.assume_wgs84);
        let file = Arc::new(file);
        let names = file.fields.iter().map(|field| field.name().clone());
        let sampled = file.clone();
        let sample = move |key: &Key| sample(&sampled, key.index()).unwrap_or_default();
        let mut head = Head::new(Style::Declared, names, file.rows() > 0, sample)
            .with_types(&file.fields, geometries);
        for (column, facts) in head.facts.iter_mut().enumerate() {
            facts.may_be_short = file.fields[column].data_type().is_string()
                && file.stored_bytes(column) <= 1024 + (file.rows() as i64).saturating_mul(16);
        }
        Ok(Self { file, next: (0, 0), head })
    }

    /// The next rows of one row group. `most` gets the group's remaining rows, and returns how many to take.
    pub(crate) fn next(&mut self, most: impl Fn(&ParquetBlock) -> usize) -> Option<ParquetBlock> {
        loop {
            let (group, start) = self.next;
            let len = self.file.groups().get(group)?.num_rows() as usize;
            let mut block = ParquetBlock { file: self.file.clone(), group, rows: start..len };
            block.rows.end = len.min(start.saturating_add(most(&block)));
            self.next =
                if block.rows.end == len { (group + 1, 0) } else { (group, block.rows.end) };
            if !block.rows.is_empty() {
                return Some(block);
            }
        }
    }
}

/// Takes one batch, which has fewer rows if they are long. Damage is left for the reading to report, in case the
/// column is needed at all.
fn sample(file: &Arc<ParquetFile>, column: usize) -> Option<Vec<String>> {
    let group = file.groups().iter().position(|group| group.num_rows() > 0)?;
    let rows = 0..SAMPLE_ROWS.min(file.groups()[group].num_rows() as usize);
    let batch =
        ParquetBlock { file: file.clone(), group, rows }.decode(&[column]).ok()?.next()?.ok()?;
    Values::sample(&file.fields[column], batch.column(0)).ok()
}

impl Source for Parquet {
    fn head(&self) -> &Head {
        &self.head
    }

    fn outline(&self) -> Outline {
        let ParquetFile { footer, metadata, fields, range_index, .. } = &*self.file;
        let stored = footer.parquet_schema().root_schema().get_fields();
        // Two writers spell one coordinate system in their own ways.
        let meanings =
            fields.iter().zip(&self.head.facts).map(|(field, facts)| match &facts.geometry {
                Some(own @ Geometry { is_primary, .. }) => {
                    format!("{is_primary} {:?}", own.meaning())
                }
                None => format!("{field:?}"),
            });
        let by_writer =
            (metadata.arrow_fields(), metadata.old_calendar(), metadata.types_of_spark_alone());
        Outline::Parquet(ParquetOutline {
            columns: format!("{stored:?} {:?} {by_writer:?}", Vec::from_iter(meanings)),
            has_range_index: range_index.is_some(),
            is_interleaved: fields.iter().any(geometry::is_interleaved),
        })
    }

    fn survey(&mut self, purpose: Purpose, _: &[Key]) -> Result<Vec<WholeColumn>> {
        let file = &*self.file;
        let mut columns = typed_columns(&self.head, &file.fields);
        for (index, column) in columns.iter_mut().enumerate() {
            file.check_type(index).and_then(|()| file.check_times(index))?;
            column.is_empty = file.is_all_null(index);
        }
        if let Some(index) = &file.range_index {
            let name = free_name(index.field.name(), "index_", &self.head.names);
            columns.push(WholeColumn::of_arrow(
                Key::RangeIndex,
                index.field.clone().with_name(name),
                false,
            ));
        }
        for column in columns.iter_mut().filter(|_| purpose.is_for_features) {
            pandas::as_plain_column(&mut column.field);
        }
        Ok(columns)
    }

    fn next_block(&mut self, is_whole: bool) -> Result<Option<Box<dyn Block>>> {
        // A large row group is shared among threads, and the rows that wait for their turn stay few.
        let most = |rest: &ParquetBlock| {
            if is_whole {
                16 * rest.usual_batch_len(0..rest.file.fields.len()).max(16)
            } else {
                1 << 20
            }
        };
        Ok(self.next(most).map(|block| Box::new(block) as _))
    }
}
