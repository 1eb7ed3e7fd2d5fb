//! Features or plain objects with new properties.

use std::borrow::Cow;

use super::job::Splice;
use crate::{
    error::Result,
    format::Format,
    read::{json::block::JsonBlock, source::Block, subject::Subject},
    split::json::on_one_line,
    table::{
        Table, Task,
        added::{Added, PIECE_BYTES},
        changed,
        convert::check_free,
        part::Opened,
    },
    threads::{Pass, in_order},
    values::form::Form,
    write::{
        fields::{Fields, Syntax},
        output::Out,
        text::TextSink,
    },
};

pub(super) fn run<S: Subject>(
    table: Table<S>,
    job: &Splice<'_, S>,
    format: Format,
    out: Out<'_>,
) -> Result<()> {
    let Opened::Json(first) = &table.first.part.opened else { return Err(changed()) };
    let form = if format == Format::Json { first.form } else { Form::of(format) };
    // What one collection says of itself, such as its box, is not true of several.
    let keeps_members = form == Form::Collection && first.form == form && table.rest.is_empty();
    let with_comma = |members: &[u8]| if members.is_empty() { &b""[..] } else { b"," };
    let [mut start, mut end] = form.around_all().map(<[u8]>::to_vec);
    if keeps_members {
        start = [b"{", &first.leading[..], with_comma(&first.leading), br#""features":["#].concat();
    }
    let mut sink = TextSink::new(out, &start, form.is_in_brackets())?;

    let tasks = table.tasks(Splice::<S>::prepare, |part| {
        let Opened::Json(json) = &mut part.opened else { return Err(changed()) };
        let block = json.next()?;
        if block.is_none() && keeps_members {
            end = [b"\n]", with_comma(&json.trailing()), &json.trailing(), b"}\n"].concat();
        }
        Ok(block)
    });
    let step = |task: Task<_, _, _>, pass: Pass<'_, _>| {
        json_rows(&task, job, form, pass).map_err(|error| error.at(&task.plan.name))
    };
    in_order(1, tasks, step, |text| sink.write(&text))?;
    sink.finish(&end)
}

fn json_rows<S: Subject>(
    task: &Task<S, (), JsonBlock>,
    job: &Splice<'_, S>,
    form: Form,
    pass: Pass<'_, Vec<u8>>,
) -> Result<()> {
    let Task { plan, block } = task;
    let [before, after] = form.around_each();
    block.with_records(false, |records| {
        let mut write = |added: Added| {
            let new = Fields::new(&job.new.fields, &added.arrays, Syntax::Json)?;
            let mut out = Vec::with_capacity(2 * block.size());
            let mut more = Vec::new();
            for (at, row) in added.numbered_rows() {
                more.clear();
                new.write(at, &mut more);
                out.extend(before);
                let start = out.len();
                check_free(&job.new, records[row].properties.0.iter().map(|(name, _)| name))
                    .and_then(|()| records[row].write_with(&more, &mut out))
                    .map_err(|error| error.at(block.position(row)))?;
                if !form.is_in_brackets()
                    && let Cow::Owned(line) = on_one_line(&out[start..])
                {
                    out.splice(start.., line);
                }
                out.extend(after);
                if added.rows.is_some() && out.len() > PIECE_BYTES {
                    pass(std::mem::take(&mut out))?;
                }
            }
            pass(out)
        };
        block.with_rows(records, &plan.request, |rows, all| {
            job.make(&plan.subject, rows, &all, &mut write)
        })
    })
}
