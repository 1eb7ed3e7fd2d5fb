//! A file of Parquet or GeoParquet.

pub(crate) mod file;
pub(crate) mod guard;

use std::{fs::File, sync::Arc};

use arrow_schema::DataType;

use self::file::{ParquetFile, Slice};
use super::{
    head::{Head, SAMPLE_ROWS},
    request::WholeColumn,
    rows::Values,
    source::{Block, Outline, Purpose, Source, typed_columns},
};
use crate::{
    error::{Result, error},
    settings::Settings,
    values::{
        footer::Metadata,
        geometry::{self, Geometry},
    },
};

pub(crate) struct Parquet {
    pub(crate) file: Arc<ParquetFile>,
    /// The row group of the next rows, and where they start in it.
    next: (usize, usize),
    names: Vec<String>,
    geometries: Vec<Option<Geometry>>,
}

impl Parquet {
    pub(crate) fn open(file: File, settings: &Settings) -> Result<Self> {
        let mut file = ParquetFile::open(file)?;
        let footer = file.footer.metadata().file_metadata();
        let declared = Metadata::of(footer).geometries(footer, &file.fields)?;
        let geometries = geometry::settle(declared, &mut file.fields, settings.assume_wgs84);
        let names = file.fields.iter().map(|field| field.name().clone()).collect();
        Ok(Self { file: Arc::new(file), next: (0, 0), names, geometries })
    }

    /// The next rows of one row group, up to so many.
    pub(crate) fn next(&mut self, most: usize) -> Option<Slice> {
        loop {
            let (group, start) = self.next;
            let len = self.file.footer.metadata().row_groups().get(group)?.num_rows() as usize;
            let rows = start..len.min(start.saturating_add(most));
            self.next = if rows.end == len { (group + 1, 0) } else { (group, rows.end) };
            if !rows.is_empty() {
                return Some(Slice { file: self.file.clone(), group, rows });
            }
        }
    }
}

impl Head for Parquet {
    fn names(&self) -> &[String] {
        &self.names
    }

    /// Damage is left for the reading to report, in case the column is needed at all.
    fn sample(&self, column: usize) -> Vec<String> {
        let groups = self.file.footer.metadata().row_groups();
        let Some(group) = groups.iter().position(|group| group.num_rows() > 0) else {
            return Vec::new();
        };
        let rows = 0..SAMPLE_ROWS.min(groups[group].num_rows() as usize);
        let mut sample = Vec::new();
        let _ =
            Slice { file: self.file.clone(), group, rows }.decode(&[column], &mut |batch, _| {
                sample.extend(Values::sample(&self.file.fields[column], batch.column(0))?);
                Ok(())
            });
        sample
    }

    fn may_be_short(&self, column: usize) -> bool {
        let data_type = self.file.fields[column].data_type();
        (data_type.is_string() || matches!(data_type, DataType::Dictionary(..)))
            && self.file.bytes_of(&[column]) <= 1024 + self.file.rows().saturating_mul(16)
    }

    fn geometry(&self, column: usize) -> Option<&Geometry> {
        self.geometries[column].as_ref()
    }

    fn has_rows(&self) -> bool {
        self.file.rows() > 0
    }
}

impl Source for Parquet {
    fn outline(&self) -> Outline {
        let schema = self.file.footer.parquet_schema().root_schema().get_fields();
        let meanings = Vec::from_iter(
            self.geometries.iter().map(|own| own.clone().unwrap_or_default().meaning()),
        );
        let primary = (self as &dyn Head).primary_geometry().map(|(column, _)| column);
        Outline::Parquet(format!("{schema:?} {meanings:?} {primary:?}"))
    }

    fn survey(&mut self, _: Purpose) -> Result<Vec<WholeColumn>> {
        // The `parquet` crate drops the months of an interval when it decodes one.
        match self
            .file
            .fields
            .iter()
            .find(|field| matches!(field.data_type(), DataType::Interval(_)))
        {
            Some(field) => Err(error!(
                Format,
                "{:?} has intervals, which are kept only where columns are added from Parquet to Parquet",
                field.name()
            )),
            None => Ok(typed_columns(self, &self.file.fields)),
        }
    }

    fn next_block(&mut self, is_whole: bool) -> Result<Option<Box<dyn Block>>> {
        // A large row group is shared among threads, and the rows that wait for their turn stay few.
        let most = if is_whole { 16 * self.file.whole_batch_len() } else { 1 << 20 };
        Ok(self.next(most).map(|slice| Box::new(slice) as _))
    }
}
