//! Delimited text with new fields.

use super::job::Splice;
use crate::{
    error::Result,
    input::BOM,
    read::{
        csv::block::{CsvBlock, decode},
        request::Request,
        subject::Subject,
    },
    split::csv::index::Index,
    table::{
        Table, Task,
        added::{Added, PIECE_BYTES},
        changed,
        names::NameMatcher,
        part::{Opened, Part},
    },
    threads::{Pass, in_order},
    write::{
        fields::{Delimited, Fields, Syntax, append},
        output::Out,
        text::TextSink,
    },
};

pub(super) fn run<S: Subject>(
    mut table: Table<S>,
    job: &Splice<'_, S>,
    csv: Delimited,
    out: Out<'_>,
) -> Result<()> {
    let Opened::Csv(first) = &table.first.part.opened else { return Err(changed()) };
    let (mut start, ending) = (first.start().0.to_vec(), first.start().1.to_vec());
    let has_header = !table.first.part.head.is_numbered();

    // Several files get one header, and each row's fields in its order.
    let mut matcher = NameMatcher::default();
    let mut names = Vec::new();
    let is_one_file = table.rest.is_empty();
    let places = table.visit(|part, _| {
        let Opened::Csv(file) = &part.opened else { return Err(changed()) };
        let own = file.written_names();
        let places = matcher.places(own.iter().map(|name| file.dialect.bare(name)));
        for (&place, name) in places.iter().zip(own) {
            names.extend((place == names.len()).then_some(name));
        }
        (!is_one_file).then(|| file.note_lost_title());
        Ok(places)
    })?;
    if !is_one_file {
        start.truncate(if start.starts_with(BOM) { BOM.len() } else { 0 });
        start.extend(names.join(&csv.delimiter).into_iter().filter(|_| has_header));
    }
    if job.maker.adds_unicode {
        decode(start[..].into()).map_err(|error| error.at(table.name()))?;
    }
    if has_header {
        Fields::header(&job.new.fields, csv, &mut start);
    }
    let mut sink = TextSink::new(out, &[&start[..], &ending].concat(), false)?;

    let line_end: &[u8] = if ending.is_empty() { b"\n" } else { &ending };
    let prepare = |index: usize, part: &mut Part, request: &mut Request| {
        let mut order = vec![None; names.len()];
        for (column, &place) in places.get(index).ok_or_else(changed)?.iter().enumerate() {
            order[place] = Some(column);
        }
        Splice::<S>::prepare(index, part, request).map(|()| (!is_one_file).then_some(order))
    };
    let tasks = table.tasks(prepare, |part| match &mut part.opened {
        Opened::Csv(file) => file.next(),
        _ => Err(changed()),
    });
    let step = |Task { plan, block }: Task<S, Order, CsvBlock>, pass: Pass<'_, _>| {
        let mut splice = || {
            let index = block.full_index()?;
            if job.maker.adds_unicode {
                decode(block.text.bytes[..].into())?;
            }
            let mut write = |added: Added| {
                let new = Fields::new(&job.new.fields, &added.arrays, Syntax::Csv(csv))?;
                match (&plan.extra, &added.rows) {
                    (None, None) => pass(in_place(&index, &new, csv)),
                    (order, _) => field_by_field(&index, order, &added, &new, line_end, pass),
                }
            };
            block.with_rows(&index, &plan.request, |rows, all| {
                job.make(&plan.subject, rows, &all, &mut write)
            })
        };
        splice().map_err(|error| error.at(&plan.name))
    };
    in_order(1, tasks, step, |text| sink.write(&text))
}

/// The file's column for each place of the output, unless the file is the only one.
type Order = Option<Vec<Option<usize>>>;

/// Writes each row in two parts around its new fields, so that they line up with the header.
fn in_place(index: &Index<'_>, new: &Fields<'_>, csv: Delimited) -> Vec<u8> {
    let text = &index.text.bytes;
    let mut out = Vec::with_capacity(text.len() + 24 * new.len() * index.len());
    let mut start = 0;
    for row in 0..index.len() {
        let (cut, missing) = index.cut(row);
        append::<64>(text, start..cut, &mut out);
        if missing > 0 {
            out.resize(out.len() + missing, csv.delimiter);
        }
        new.write(row, &mut out);
        start = cut;
    }
    out.extend_from_slice(&text[start..]);
    out
}

/// Writes any rows, with their old fields in any order.
fn field_by_field(
    index: &Index<'_>,
    order: &Order,
    added: &Added,
    new: &Fields<'_>,
    line_end: &[u8],
    pass: Pass<'_, Vec<u8>>,
) -> Result<()> {
    let order = order.clone().unwrap_or_else(|| (0..index.dialect.width).map(Some).collect());
    let mut out = Vec::with_capacity(index.text.bytes.len());
    for (at, row) in added.numbered_rows() {
        for column in &order {
            out.extend_from_slice(column.map_or(&[], |column| index.field(row, column)));
            out.push(index.dialect.delimiter);
        }
        out.pop();
        new.write(at, &mut out);
        out.extend_from_slice(index.surplus(row));
        out.extend_from_slice(line_end);
        if added.rows.is_some() && out.len() > PIECE_BYTES {
            pass(std::mem::take(&mut out))?;
        }
    }
    pass(out)
}
