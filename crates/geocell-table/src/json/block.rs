//! Some objects, which one thread parses.

use std::sync::Arc;

use anyhow::{Context, ensure};
use arrow_array::{ArrayRef, LargeBinaryArray, StringArray};
use arrow_schema::{DataType, Field};
use serde_json::value::RawValue;

use super::{
    JsonColumns,
    columns::{on_one_line, text},
    record::{Record, mended},
};
use crate::{
    Fields, Syntax, geometry,
    log::{Count, Log},
    rows::{Request, Rows, Values},
    source::{self, Splice, Visit},
    table::name_taken,
};

/// What a column is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Property(String),
    Geometry,
}

impl Key {
    /// Its value as text.
    pub(super) fn of(&self, record: &Record<'_>) -> Option<String> {
        match self {
            Self::Property(name) => record.properties.get(name).map(|it| text(it.get()).into()),
            Self::Geometry => record.geometry.map(String::from),
        }
    }
}

/// What the blocks share.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    /// The columns of the first objects.
    pub(super) keys: Vec<Key>,
    /// The columns of all objects, once a caller has asked for every column.
    pub(super) all: Option<Attributes>,
    pub(super) has_features: bool,
    pub(super) assumes_wgs84: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes {
    /// One column if any feature has an ID, and else none.
    pub(super) ids: JsonColumns,
    pub(super) properties: JsonColumns,
}

impl Attributes {
    pub(super) fn of(records: &[Record<'_>]) -> anyhow::Result<Self> {
        let mut all = Self::default();
        for record in records {
            record.id.map_or(Ok(()), |id| all.ids.learn("id", Some(id)))?;
            record
                .properties
                .0
                .iter()
                .try_for_each(|(name, value)| all.properties.learn(name, Some(value)))?;
        }
        Ok(all)
    }
}

pub(super) struct Block {
    pub(super) objects: Vec<Vec<u8>>,
    /// The number of the first object, from 1.
    pub(super) first: u64,
    pub(super) layout: Arc<Layout>,
}

impl Block {
    fn position(&self, row: usize) -> String {
        format!(
            "{} {}",
            if self.layout.has_features { "feature" } else { "object" },
            self.first + row as u64
        )
    }

    pub(super) fn with_records<T>(
        &self,
        log: &Log,
        job: impl FnOnce(&[Record<'_>]) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let texts = Vec::from_iter(self.objects.iter().map(|it| mended(it)));
        log.add(Count::LegacyTexts, texts.iter().filter(|it| it.1).count() as u64);
        let parse = |row: usize| {
            Record::parse(&texts[row].0, self.layout.assumes_wgs84)
                .with_context(|| self.position(row))
        };
        job(&(0..texts.len()).map(parse).collect::<anyhow::Result<Vec<_>>>()?)
    }

    fn with_rows<T>(
        &self,
        records: &[Record<'_>],
        request: Request<'_>,
        job: impl FnOnce(&Rows<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let column = |&column: &usize| {
            let texts =
                StringArray::from_iter(records.iter().map(|it| self.layout.keys[column].of(it)));
            Values::array(&Field::new("", DataType::Utf8, true), Arc::new(texts))
        };
        let columns = request.wanted.iter().map(column).collect::<anyhow::Result<_>>()?;
        job(&Rows::new(request, records.len(), columns, &|row| self.position(row)))
    }

    fn arrays(
        &self,
        all: &Attributes,
        records: &[Record<'_>],
        log: &Log,
    ) -> anyhow::Result<Vec<ArrayRef>> {
        fn members<'a>(record: &'a Record<'_>) -> impl Iterator<Item = (&'a str, &'a RawValue)> {
            record.properties.0.iter().map(|(name, value)| (name.as_str(), *value))
        }
        let mut arrays = all.ids.arrays(records.iter().map(|it| it.id.map(|id| ("id", id))))?;
        arrays.extend(all.properties.arrays(records.iter().map(members))?);
        if self.layout.has_features {
            let wkb = |(row, record): (usize, &Record<'_>)| {
                record
                    .geometry
                    .map(geometry::from_geojson)
                    .transpose()
                    .with_context(|| self.position(row))
            };
            let wkbs: anyhow::Result<LargeBinaryArray> =
                records.iter().enumerate().map(wkb).collect();
            arrays.push(Arc::new(wkbs?));
        }
        log.add(Count::ForeignMembers, records.iter().map(|it| it.foreign as u64).sum());
        Ok(arrays)
    }

    /// Each object comes after a comma and a line end, or else `on_lines`, before a line end.
    pub(super) fn splice(&self, job: &Splice<'_>, on_lines: bool) -> anyhow::Result<Vec<u8>> {
        self.with_records(job.request.log, |records| {
            let new = Fields::new(
                job.fields(),
                &self.with_rows(records, job.request, job.make)?,
                Syntax::Json,
            )?;
            let (mut out, mut more) = (Vec::new(), Vec::new());
            for (row, record) in records.iter().enumerate() {
                for name in job.fields().iter().map(Field::name) {
                    let is_free = record.properties.0.iter().all(|it| it.0 != *name);
                    ensure!(is_free, "{}: {}", self.position(row), name_taken(name));
                }
                more.clear();
                new.write(row, &mut more);
                out.extend(if on_lines { &b""[..] } else { b",\n" });
                let start = out.len();
                record.write_with(&more, &mut out);
                if on_lines {
                    let object = out.split_off(start);
                    out.extend(
                        on_one_line(&String::from_utf8_lossy(&object)).bytes().chain(*b"\n"),
                    );
                }
            }
            Ok(out)
        })
    }
}

impl source::Block for Block {
    fn size(&self) -> usize {
        self.objects.iter().map(Vec::len).sum()
    }

    fn read(&self, request: Request<'_>, visit: Visit<'_>) -> anyhow::Result<()> {
        self.with_records(request.log, |records| {
            let all = self
                .layout
                .all
                .as_ref()
                .map(|all| self.arrays(all, records, request.log))
                .transpose()?;
            self.with_rows(records, request, |rows| visit(rows, all.unwrap_or_default()))
        })
    }
}
