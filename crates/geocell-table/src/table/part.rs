//! One open file of a table, with the columns that its path stands for.

use std::sync::Arc;

#[cfg(feature = "parquet")]
use crate::read::parquet::Parquet;
use crate::{
    error::{ENCODING, Error, ErrorKind, Result},
    input::{Content, Entry, Partition},
    log::Log,
    read::{
        batches::InMemory,
        csv::Csv,
        head::Head,
        json::Json,
        lists::List,
        request::{Key, WholeColumn},
        source::Source,
        subject::Subject,
    },
    settings::{DecimalMark, Settings},
    split::json::is_json,
    values::{geometry::Geometry, types::Types},
};

pub(super) enum Opened {
    Csv(Box<Csv>),
    Json(Box<Json>),
    #[cfg(feature = "parquet")]
    Parquet(Box<Parquet>),
    Arrays(Box<InMemory>),
}

/// Evaluates one expression for a source of any format.
macro_rules! any {
    ($opened:expr, $source:ident => $value:expr) => {
        match $opened {
            Opened::Csv($source) => $value,
            Opened::Json($source) => $value,
            #[cfg(feature = "parquet")]
            Opened::Parquet($source) => $value,
            Opened::Arrays($source) => $value,
        }
    };
}

pub(super) struct Part {
    pub(super) name: String,
    pub(super) opened: Opened,
    /// In the head, they come before the file's own columns.
    pub(super) partitions: Vec<Partition>,
    names: Vec<String>,
}

impl Part {
    pub(super) fn open<S: Subject>(
        mut entry: Entry,
        settings: &Settings,
        log: &Arc<Log>,
    ) -> Result<Self> {
        let name = entry.name.clone();
        let partitions = std::mem::take(&mut entry.partitions);
        let open = || {
            Ok(match entry.open(settings.encoding, log)? {
                Content::Text(mut text, head) => match S::list(&head, settings, log) {
                    Some(list) => Opened::Arrays(list.open(text.take(), settings)?.into()),
                    None if is_json(&head) => {
                        Opened::Json(Json::open::<S>(text, &head, settings)?.into())
                    }
                    None => Opened::Csv(Csv::open::<S>(text, settings, log)?.into()),
                },
                Content::Wkb(bytes) => Opened::Arrays(List::Wkb.open(bytes, settings)?.into()),
                Content::Arrays(schema, batches) => {
                    Opened::Arrays(InMemory::new(&schema, batches, None, settings)?.into())
                }
                #[cfg(feature = "parquet")]
                Content::Parquet(file) => Opened::Parquet(Parquet::open(file, settings)?.into()),
                #[cfg(not(feature = "parquet"))]
                Content::Parquet(_) => return Err(Error::of_data(crate::format::NO_PARQUET)),
            })
        };
        let opened = open().map_err(|error: Error| error.at(&name))?;
        let mut part = Self { name, opened, partitions, names: Vec::new() };
        let own = part.source().names().to_vec();
        part.partitions.retain(|partition| !own.contains(&partition.name));
        part.admit([]);
        if !S::named_columns(settings).is_empty()
            && S::claim_by_names(part.head(), settings).is_none()
        {
            part.admit(S::named_columns(settings));
        }
        Ok(part)
    }

    pub(super) fn source(&self) -> &dyn Source {
        any!(&self.opened, source => &**source)
    }

    pub(super) fn source_mut(&mut self) -> &mut dyn Source {
        any!(&mut self.opened, source => &mut **source)
    }

    pub(super) fn head(&self) -> &dyn Head {
        self
    }

    /// See [`Source::admit`]. The indices of the columns so far stay.
    pub(super) fn admit<'a>(&mut self, names: impl IntoIterator<Item = &'a String>) {
        for name in names {
            if self.partitions.iter().all(|partition| partition.name != *name) {
                self.source_mut().admit(name);
            }
        }
        let partitions = self.partitions.iter().map(|partition| &partition.name);
        self.names = partitions.chain(self.source().names()).cloned().collect();
    }

    /// A column's index among the file's own, or else its partition.
    fn own(&self, column: usize) -> Result<usize, &Partition> {
        column.checked_sub(self.partitions.len()).ok_or_else(|| &self.partitions[column])
    }

    /// Where a column comes from, and what to call it in a message about a row.
    pub(super) fn key(&self, column: usize) -> (Key, String) {
        match self.own(column) {
            Ok(own) => self.source().key(own),
            Err(partition) => {
                (Key::Constant(partition.value.clone()), format!("column {}", partition.name))
            }
        }
    }

    pub(super) fn partition_columns(&self) -> impl Iterator<Item = WholeColumn> {
        self.partitions.iter().map(|Partition { name, value, has_integers }| {
            let types = if *has_integers { Types::INTEGERS } else { Types::TEXT };
            WholeColumn::of_text(Key::Constant(value.clone()), name, types)
        })
    }

    /// Names the file in an error. A column may be missed because its name is in another encoding.
    pub(super) fn explain(&self, error: Error) -> Error {
        let is_garbled = self.names.iter().any(|name| name.contains(char::REPLACEMENT_CHARACTER));
        let may_be_why = is_garbled && error.kind() == ErrorKind::Columns;
        (if may_be_why { error.with(ENCODING) } else { error }).at(&self.name)
    }
}

impl Head for Part {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn sample(&self, column: usize) -> Vec<String> {
        match self.own(column) {
            Ok(own) => self.source().sample(own),
            Err(partition) => partition.value.iter().cloned().collect(),
        }
    }

    fn may_be_short(&self, column: usize) -> bool {
        self.own(column).is_ok_and(|own| self.source().may_be_short(own))
    }

    fn geometry(&self, column: usize) -> Option<&Geometry> {
        self.source().geometry(self.own(column).ok()?)
    }

    fn decimal_mark(&self, column: usize) -> Option<DecimalMark> {
        self.own(column).map_or(Some(DecimalMark::Point), |own| self.source().decimal_mark(own))
    }

    fn has_rows(&self) -> bool {
        self.source().has_rows()
    }

    fn is_list(&self) -> bool {
        self.source().is_list()
    }

    fn title(&self) -> Option<&str> {
        self.source().title()
    }

    fn is_numbered(&self) -> bool {
        self.source().is_numbered()
    }
}
