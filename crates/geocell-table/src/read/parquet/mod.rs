//! A file of Parquet or GeoParquet.

pub(crate) mod file;
pub(crate) mod guard;

use std::{fs::File, sync::Arc};

use arrow_schema::DataType;

use self::file::{ParquetBlock, ParquetFile};
use super::{
    head::{Head, SAMPLE_ROWS, Style},
    request::{Key, WholeColumn},
    rows::Values,
    source::{Block, Outline, Purpose, Source, typed_columns},
};
use crate::{
    error::{Result, error},
    settings::Settings,
    values::{footer::Metadata, geometry},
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
        let footer = file.footer.metadata().file_metadata();
        let declared = Metadata::of(footer).geometries(footer, &file.fields)?;
        let geometries = geometry::settle(declared, &mut file.fields, settings.assume_wgs84);
        let file = Arc::new(file);
        let names = file.fields.iter().map(|field| field.name().clone());
        let sampled = file.clone();
        let sample = move |key: &Key| sample(&sampled, key.index());
        let mut head =
            Head::new(Style::Declared, names, file.rows() > 0, sample).with_geometries(geometries);
        for (column, facts) in head.facts.iter_mut().enumerate() {
            let data_type = file.fields[column].data_type();
            facts.may_be_short = (data_type.is_string()
                || matches!(data_type, DataType::Dictionary(..)))
                && file.bytes_of(&[column]) <= 1024 + file.rows().saturating_mul(16);
        }
        Ok(Self { file, next: (0, 0), head })
    }

    /// The next rows of one row group, up to so many.
    pub(crate) fn next(&mut self, most: usize) -> Option<ParquetBlock> {
        loop {
            let (group, start) = self.next;
            let len = self.file.footer.metadata().row_groups().get(group)?.num_rows() as usize;
            let rows = start..len.min(start.saturating_add(most));
            self.next = if rows.end == len { (group + 1, 0) } else { (group, rows.end) };
            if !rows.is_empty() {
                return Some(ParquetBlock { file: self.file.clone(), group, rows });
            }
        }
    }
}

/// Damage is left for the reading to report, in case the column is needed at all.
fn sample(file: &Arc<ParquetFile>, column: usize) -> Vec<String> {
    let mut sample = Vec::new();
    let groups = file.footer.metadata().row_groups();
    if let Some(group) = groups.iter().position(|group| group.num_rows() > 0) {
        let rows = 0..SAMPLE_ROWS.min(groups[group].num_rows() as usize);
        let _ =
            ParquetBlock { file: file.clone(), group, rows }.decode(&[column], &mut |batch, _| {
                sample.extend(Values::sample(&file.fields[column], batch.column(0))?);
                Ok(())
            });
    }
    sample
}

impl Source for Parquet {
    fn head(&self) -> &Head {
        &self.head
    }

    fn outline(&self) -> Outline {
        let schema = self.file.footer.parquet_schema().root_schema().get_fields();
        let geometries =
            self.head.facts.iter().map(|facts| facts.geometry.clone().unwrap_or_default());
        let meanings = Vec::from_iter(geometries.map(|own| (own.meaning(), own.is_primary)));
        Outline::Parquet(format!("{schema:?} {meanings:?}"))
    }

    fn survey(&mut self, _: Purpose, _: &[Key]) -> Result<Vec<WholeColumn>> {
        let fields = &self.file.fields;
        // The `parquet` crate drops the months of an interval when it decodes one.
        match fields.iter().find(|field| matches!(field.data_type(), DataType::Interval(_))) {
            Some(field) => Err(error!(
                Format,
                "{:?} has intervals, which are kept only where columns are added from Parquet to Parquet",
                field.name()
            )),
            None => Ok(typed_columns(&self.head, fields)),
        }
    }

    fn next_block(&mut self, is_whole: bool) -> Result<Option<Box<dyn Block>>> {
        // A large row group is shared among threads, and the rows that wait for their turn stay few.
        let most = if is_whole { 16 * self.file.whole_batch_len() } else { 1 << 20 };
        Ok(self.next(most).map(|slice| Box::new(slice) as _))
    }
}
