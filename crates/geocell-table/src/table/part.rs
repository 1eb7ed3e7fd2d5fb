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
        head::{Facts, Head},
        json::Json,
        lists::List,
        request::{Key, WholeColumn},
        source::{Outline, Source},
        subject::Subject,
    },
    settings::Settings,
    split::json::is_json,
    values::types::Types,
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
    /// The columns that its path stands for, and then the file's own.
    pub(super) head: Head,
    partitions: Vec<Partition>,
}

impl Part {
    pub(super) fn open<S: Subject>(
        mut entry: Entry,
        settings: &Settings,
        log: &Arc<Log>,
    ) -> Result<Self> {
        let name = entry.name.clone();
        let mut partitions = std::mem::take(&mut entry.partitions);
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
        let mut head = any!(&opened, source => source.head().clone());
        partitions.retain(|partition| !head.names.contains(&partition.name));
        for (column, Partition { name, value, .. }) in partitions.iter().enumerate() {
            head.insert(column, name, Facts::of(Key::Constant(value.clone())));
        }
        let named = S::named_columns(settings);
        if !named.is_empty() && S::claim_by_names(&head, settings).is_none() {
            head.admit(named);
        }
        Ok(Self { name, opened, head, partitions })
    }

    pub(super) fn outline(&self) -> Outline {
        any!(&self.opened, source => source.outline())
    }

    pub(super) fn source(&mut self) -> &mut dyn Source {
        any!(&mut self.opened, source => &mut **source)
    }

    pub(super) fn partition_columns(&self) -> impl Iterator<Item = WholeColumn> {
        self.partitions.iter().map(|Partition { name, value, has_integers }| {
            let types = if *has_integers { Types::INTEGERS } else { Types::TEXT };
            WholeColumn::of_text(Key::Constant(value.clone()), name, types)
        })
    }

    /// Names the file in an error. A column may be missed because its name is in another encoding.
    pub(super) fn explain(&self, error: Error) -> Error {
        let is_garbled =
            self.head.names.iter().any(|name| name.contains(char::REPLACEMENT_CHARACTER));
        let may_be_why = is_garbled && error.kind() == ErrorKind::Columns;
        (if may_be_why { error.with(ENCODING) } else { error }).at(&self.name)
    }
}
