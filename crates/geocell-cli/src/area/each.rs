//! The cells of each feature, found on all cores and printed in the order of the file.

use std::{
    ops::ControlFlow,
    path::Path,
    sync::{Mutex, PoisonError},
    vec,
};

use anyhow::Context;
use geocell_shell::{Feature, Features, Key};
use geocell_stream::Parts;
use geocell_table::Out;

use super::{Area, Rule, Tally, columns::Columns, rows::Rows};
use crate::output::Format;

/// Few enough features for a small file to keep several cores busy.
pub(super) const BATCH_LEN: usize = 16;

/// How much of a pipe is read for the names of its properties, before the header is printed.
const LOOK_AHEAD: usize = 64 << 20;

/// The sink is gone, so a feature's other cells are not needed.
#[derive(Debug, thiserror::Error)]
#[error("the output has ended")]
struct Stopped;

pub(super) fn run(
    area: &Area,
    rule: &impl Rule,
    format: Format,
    out: Out<'_>,
) -> anyhow::Result<Tally> {
    let name = || area.file.as_deref().map(Features::name).unwrap_or_default();
    let has_header = matches!(format, Format::Text | Format::Csv);
    let input = area.file.as_deref().map(|path| Input::open(area, path, has_header));
    let (input, columns) = input.transpose().with_context(name)?.unzip();
    let (rows, mut tally) = (Rows::new(format, columns.unwrap_or_default()), Tally::default());
    out.write_all(&rows.start(&mut tally))?;

    // Each row of JSON starts with a comma, which the first must not have.
    let mut skip = usize::from(!has_header);
    let mut print = |bytes: &[u8]| match bytes {
        [] => Ok(()),
        _ => out.write_all(&bytes[std::mem::take(&mut skip)..]),
    };
    let mut number = 0;
    if let Some(input) = input {
        let shared = Mutex::new(Tally::default());
        let step = |key: Key, bytes: &[u8], parts: &mut Parts<'_, Key>| {
            let (feature, mut tally) =
                (area.reading.feature(key, bytes).with_context(name)?, Tally::default());
            let result = rows.of(key.number, &feature, &mut tally).and_then(|row| {
                tally.cells(rule, &feature.shape, true, |cell, is_interior| {
                    row.write(cell, is_interior, parts.bytes())?;
                    anyhow::ensure!(!parts.is_full() || parts.end(key).is_continue(), Stopped);
                    Ok(())
                })
            });
            tally.doubts = feature.doubts;
            shared.lock().unwrap_or_else(PoisonError::into_inner).add(tally);
            result.context(key).with_context(name).map(|()| parts.end(key))
        };
        let read = |feed: &mut dyn FnMut(Key, &[u8]) -> ControlFlow<()>| {
            input
                .feed(|key, bytes| {
                    number = key.number;
                    feed(key, bytes)
                })
                .with_context(name)
        };
        geocell_stream::run_in_parts(BATCH_LEN, read, || &step, |_, bytes| Ok(print(bytes)?))?;
        tally.add(shared.into_inner().unwrap_or_else(PoisonError::into_inner));
    }

    for (number, shape) in (number + 1..).zip(area.arguments()) {
        let (row, mut bytes) = (rows.of(number, &Feature::default(), &mut tally)?, Vec::new());
        tally.cells(rule, &shape, true, |cell, is_interior| {
            bytes.clear();
            row.write(cell, is_interior, &mut bytes)?;
            Ok(print(&bytes)?)
        })?;
    }
    out.write_all(format.ending())?;
    Ok(tally)
}

/// The features of a file, some of which may have been read already.
pub(super) struct Input {
    seen: vec::IntoIter<(Key, Vec<u8>)>,
    rest: Option<Features>,
}

impl Input {
    /// If `needs_columns`, a file is read twice, and the start of a pipe is kept in memory.
    pub(super) fn open(
        area: &Area,
        path: &Path,
        needs_columns: bool,
    ) -> anyhow::Result<(Self, Columns)> {
        let (mut features, mut columns) = (area.reading.features(path)?, Columns::default());
        let (is_pipe, mut seen, mut len) = (path == "-" || !path.is_file(), Vec::new(), 0);
        while needs_columns && len < LOOK_AHEAD {
            let Some((key, bytes)) = features.next_feature()? else {
                let rest = (!is_pipe).then(|| area.reading.features(path)).transpose()?;
                return Ok((Self { seen: seen.into_iter(), rest }, columns));
            };
            columns.learn(&area.reading.attributes(key, bytes)?).context(key)?;
            if is_pipe {
                len += bytes.len() + size_of::<(Key, Vec<u8>)>();
                seen.push((key, bytes.to_vec()));
            }
        }
        Ok((Self { seen: seen.into_iter(), rest: Some(features) }, columns))
    }

    /// The next features. There are none at the end.
    pub(super) fn next_batch(&mut self) -> anyhow::Result<Vec<(Key, Vec<u8>)>> {
        let mut batch = Vec::from_iter(self.seen.by_ref().take(BATCH_LEN));
        while batch.len() < BATCH_LEN
            && let Some(rest) = &mut self.rest
        {
            match rest.next_feature()? {
                Some((key, bytes)) => batch.push((key, bytes.to_vec())),
                None => self.rest = None,
            }
        }
        Ok(batch)
    }

    fn feed(mut self, mut feed: impl FnMut(Key, &[u8]) -> ControlFlow<()>) -> anyhow::Result<()> {
        let goes_on = self.seen.all(|(key, bytes)| feed(key, &bytes).is_continue());
        let Some(mut rest) = self.rest.filter(|_| goes_on) else { return Ok(()) };
        while rest.next_feature()?.is_some_and(|(key, bytes)| feed(key, bytes).is_continue()) {}
        Ok(())
    }
}
