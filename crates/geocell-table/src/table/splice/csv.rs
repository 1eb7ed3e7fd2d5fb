//! Delimited text with new fields.

use super::job::Splice;
use crate::{
    error::Result,
    input::BOM,
    read::{csv::block::CsvBlock, request::Request, subject::Subject},
    table::{
        Table, Task, changed,
        names::NameMatcher,
        part::{Opened, Part},
    },
    threads::in_order,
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
    let step = |task: &Task<_, _, _>| {
        csv_rows(task, job, csv, line_end).map_err(|error| error.at(&task.plan.name))
    };
    in_order(1, tasks, |task, pass| pass(step(&task)?), |text| sink.write(&text))
}

/// The file's column for each place of the output, unless the file is the only one.
type Order = Option<Vec<Option<usize>>>;

fn csv_rows<S: Subject>(
    task: &Task<S, Order, CsvBlock>,
    job: &Splice<'_, S>,
    csv: Delimited,
    line_end: &[u8],
) -> Result<Vec<u8>> {
    let Task { plan, block } = task;
    let text = &block.text;
    let index = block.full_index()?;
    let arrays =
        block.with_rows(&index, &plan.request, |rows, all| job.arrays(&plan.subject, rows, all))?;
    let new = Fields::new(&job.new.fields, &arrays, Syntax::Csv(csv))?;
    let mut out = Vec::with_capacity(text.bytes.len() + 24 * arrays.len() * index.len());
    if let Some(order) = &plan.extra {
        for row in 0..index.len() {
            for column in order {
                out.extend_from_slice(column.map_or(&[], |column| index.field(row, column)));
                out.push(csv.delimiter);
            }
            out.pop();
            new.write(row, &mut out);
            out.extend_from_slice(index.surplus(row));
            out.extend_from_slice(line_end);
        }
        return Ok(out);
    }

    // A row is written in two parts around its new fields, so that they line up with the header.
    let mut start = 0;
    for row in 0..index.len() {
        let (cut, missing) = index.cut(row);
        append::<64>(&text.bytes, start..cut, &mut out);
        if missing > 0 {
            out.resize(out.len() + missing, csv.delimiter);
        }
        new.write(row, &mut out);
        start = cut;
    }
    out.extend_from_slice(&text.bytes[start..]);
    Ok(out)
}
