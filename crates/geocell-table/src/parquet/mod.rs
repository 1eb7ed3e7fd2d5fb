//! Parquet and GeoParquet, in one file or in a folder of parts.

mod file;
mod folder;
mod guard;
mod metadata;
mod part;
mod splice;
mod write;

use std::{fs::File, sync::Arc, vec};

use anyhow::{Context, bail};
use arrow_schema::DataType;

pub(crate) use self::write::{Pending, Writer};
use self::{
    metadata::Metadata,
    part::{Layout, Part, Slice},
};
use crate::{
    Columns, Flags, Format, Out,
    geometry::{self, Geometry},
    head::{Head, SAMPLE_ROWS},
    input,
    log::Log,
    rows::Values,
    source::{Block, Source, Splice},
};

pub(crate) struct Parquet {
    first: Arc<Part>,
    /// The next rows: their part, their row group, and where they start in that.
    next: (Arc<Part>, usize, usize),
    /// The parts after that one, which are opened in their turn.
    rest: vec::IntoIter<folder::Part>,
    layout: Arc<Layout>,
    names: Vec<String>,
    geometries: Vec<Option<Geometry>>,
    assumes_wgs84: bool,
}

impl Parquet {
    pub(crate) fn open(
        input: input::Parquet,
        flags: &Flags,
        log: &Arc<Log>,
    ) -> anyhow::Result<Self> {
        let (first, rest, partition) = match input {
            input::Parquet::File(file) => {
                log.expect(file.metadata()?.len());
                (Part::open(file, None)?, Vec::new().into_iter(), Vec::new())
            }
            input::Parquet::Folder(path) => {
                let parts = folder::parts(&path, log)?;
                log.expect(
                    parts.iter().filter_map(|it| it.path.metadata().ok()).map(|it| it.len()).sum(),
                );
                let partition = Vec::from_iter(
                    (0..parts[0].partition.len()).map(|it| folder::field(&parts, it)),
                );
                let mut rest = parts.into_iter();
                // Spark may start with a part without rows, which would give no sample.
                let mut first = open(&rest.next().context("no parts")?)?;
                while first.footer.metadata().file_metadata().num_rows() == 0
                    && let Some(next) = rest.next()
                {
                    first = open(&next)?;
                }
                (first, rest, partition)
            }
        };

        let (mut fields, stored) = (first.fields(), first.footer.schema().fields().len());
        let partition = Vec::from_iter(
            partition.into_iter().filter(|it| fields.iter().all(|own| own.name() != it.name())),
        );
        fields.extend(partition);
        let file = first.footer.metadata().file_metadata();
        let declared = Metadata::of(file).geometries(file, &fields)?;
        let geometries = geometry::settle(declared, &mut fields, flags.assume_wgs84);
        let (first, names) = (Arc::new(first), fields.iter().map(|it| it.name().clone()).collect());
        let layout = Arc::new(Layout { fields, stored, takes_all: false });
        let assumes_wgs84 = flags.assume_wgs84;
        let table = Self {
            next: (first.clone(), 0, 0),
            first,
            rest,
            layout,
            names,
            geometries,
            assumes_wgs84,
        };
        table.rest.as_slice().iter().try_for_each(|part| table.check_alike(&open(part)?))?;
        Ok(table)
    }

    /// The next rows of one row group, up to so many.
    fn next(&mut self, most: usize) -> anyhow::Result<Option<Slice>> {
        loop {
            let (part, group, start) = &mut self.next;
            let Some(len) =
                part.footer.metadata().row_groups().get(*group).map(|it| it.num_rows() as usize)
            else {
                let Some(next) = self.rest.next() else { return Ok(None) };
                self.next = (Arc::new(open(&next)?), 0, 0);
                continue;
            };
            let rows = *start..len.min(start.saturating_add(most));
            let slice = Slice {
                part: part.clone(),
                group: *group,
                rows: rows.clone(),
                layout: self.layout.clone(),
            };
            (*group, *start) = if rows.end == len { (*group + 1, 0) } else { (*group, rows.end) };
            if !rows.is_empty() {
                return Ok(Some(slice));
            }
        }
    }

    fn check_alike(&self, part: &Part) -> anyhow::Result<()> {
        let [first, file] = [&*self.first, part].map(|it| it.footer.metadata().file_metadata());
        let [expected, found] = [first, file].map(|it| it.schema().get_fields());
        let meanings = |file| {
            let geometries = Metadata::of(file).geometries(file, &self.first.fields()).ok()?;
            let meaning = |geometry: Option<Geometry>| {
                let metadata = geometry.unwrap_or_default().metadata;
                (
                    metadata.check_system().err().filter(|_| !self.assumes_wgs84),
                    metadata.conventions(),
                )
            };
            Some(Vec::from_iter(geometries.into_iter().map(meaning)))
        };
        let odd =
            (0..expected.len().max(found.len())).find(|&it| expected.get(it) != found.get(it));
        let cause = match odd.and_then(|it| expected.get(it).or(found.get(it))) {
            Some(field) => format!("their columns, from {:?} on", field.name()),
            None if meanings(first) != meanings(file) => {
                "their coordinate systems, edges or orientation".into()
            }
            None => return Ok(()),
        };
        bail!("the parts {} and {} differ in {cause}", self.first.name(), part.name())
    }
}

fn open(part: &folder::Part) -> anyhow::Result<Part> {
    let open = || Part::open(File::open(&part.path)?, Some(part.clone()));
    open().with_context(|| part.name.clone())
}

impl Head for Parquet {
    fn names(&self) -> &[String] {
        &self.names
    }

    /// Damage is left for the reading to report, in case the column is needed at all.
    fn sample(&self, column: usize) -> Vec<String> {
        let groups = self.first.footer.metadata().row_groups();
        let Some(group) = groups.iter().position(|it| it.num_rows() > 0) else { return Vec::new() };
        let rows = 0..SAMPLE_ROWS.min(groups[group].num_rows() as usize);
        let (slice, mut sample) = (
            Slice { part: self.first.clone(), group, rows, layout: self.layout.clone() },
            Vec::new(),
        );
        let _ = slice.decode(&[column], &mut |arrays, _| {
            sample.extend(Values::sample(&self.layout.fields[column], &arrays[0])?);
            Ok(())
        });
        sample
    }

    fn may_be_short(&self, column: usize) -> bool {
        let is_text = |it: &DataType| it.is_string() || matches!(it, DataType::Dictionary(..));
        let rows = self.first.footer.metadata().file_metadata().num_rows() as usize;
        is_text(self.layout.fields[column].data_type())
            && self.first.bytes_of(&[column]) <= 1024 + rows.saturating_mul(16)
    }

    fn geometry(&self, column: usize) -> Option<&Geometry> {
        self.geometries[column].as_ref()
    }

    fn assumes_wgs84(&self) -> bool {
        self.assumes_wgs84
    }
}

impl Source for Parquet {
    fn head(&self) -> &dyn Head {
        self
    }

    fn usual_format(&self) -> Format {
        Format::Parquet
    }

    fn can_splice(&self, format: Format) -> bool {
        format.is_parquet()
    }

    fn take_all_columns(&mut self) -> anyhow::Result<Columns> {
        // The `parquet` crate drops the months of an interval when it decodes one.
        if let Some(field) =
            self.layout.fields.iter().find(|it| matches!(it.data_type(), DataType::Interval(_)))
        {
            bail!(
                "{:?} has intervals, which are kept only by `tag` and `polygons` from Parquet to Parquet",
                field.name()
            );
        }
        Arc::make_mut(&mut self.layout).takes_all = true;
        Ok(Columns { fields: self.layout.fields.clone(), geometry: self.head().wgs84_geometry() })
    }

    fn next_block(&mut self) -> anyhow::Result<Option<Box<dyn Block>>> {
        // A large row group is shared among threads, and the rows that wait for their turn stay few.
        let all = Vec::from_iter(0..self.layout.stored);
        let most = if self.layout.takes_all { 16 * self.next.0.batch_len(&all) } else { 1 << 20 };
        Ok(self.next(most)?.map(|it| Box::new(it) as _))
    }

    fn splice(self: Box<Self>, job: &Splice<'_>, out: Out<'_>) -> anyhow::Result<()> {
        splice::run(*self, job, out)
    }
}
