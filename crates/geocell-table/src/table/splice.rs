//! A table with new columns. Where the output has the input's format, the old ones are copied and never decoded.

use std::collections::BTreeSet;

use arrow_array::ArrayRef;

use super::{
    Table, Task, changed,
    convert::{Make, NameMatcher, check_free},
    part::{Opened, Part},
};
use crate::{
    error::Result,
    format::Format,
    input::BOM,
    log::Remark,
    read::{
        csv::CsvBlock,
        json::{Form, block::JsonBlock},
        request::Request,
        rows::Rows,
        source::Outline,
        subject::Subject,
    },
    split::{csv::record::unquote, json::on_one_line},
    threads::in_order,
    values::columns::Columns,
    write::{
        fields::{Fields, Syntax, append},
        output::Output,
        text::{ARRAY, COLLECTION, TextSink},
    },
};

/// The columns to put beside the old bytes.
pub(super) struct Splice<'a, S: Subject> {
    /// Those that a folder's paths stand for, and then those that are made.
    pub(super) new: Columns,
    make: Make<'a, S>,
}

impl<S: Subject> Splice<'_, S> {
    #[expect(clippy::unnecessary_wraps, reason = "it is made for `Table::tasks`")]
    pub(super) fn prepare(_: usize, part: &mut Part, request: &mut Request) -> Result<()> {
        request.whole.extend(part.partition_columns());
        Ok(())
    }

    pub(super) fn arrays(
        &self,
        subject: &S,
        rows: &Rows<'_>,
        mut arrays: Vec<ArrayRef>,
    ) -> Result<Vec<ArrayRef>> {
        arrays.extend((self.make)(&subject.read(rows)?)?);
        Ok(arrays)
    }
}

impl<S: Subject> Table<S> {
    /// Writes the table with new columns, on all cores. `name` gives those, for the names that are taken.
    pub(crate) fn extend(
        mut self,
        output: Output<'_>,
        name: impl FnOnce(&[String]) -> Columns,
        make: Make<'_, S>,
    ) -> Result<Vec<Remark>> {
        let mut names = BTreeSet::new();
        let mut has_geometry = true;
        let mut kinds = self.visit(|part, _| {
            names.extend(part.head().names().iter().cloned());
            has_geometry &= part.head().primary_geometry().is_some();
            Ok((
                part.source().outline(),
                Vec::from_iter(part.partition_columns().map(|column| column.field)),
            ))
        })?;
        kinds.dedup();
        let names = Vec::from_iter(names);
        let new = name(&names);
        check_free(&new, &names).map_err(|error| error.at(self.name()))?;

        let (log, format) = (self.opener.log.clone(), output.format);
        let mut job = Splice { new: Columns::new(kinds[0].1.clone()), make };
        job.new.append(&new);
        match kinds[..] {
            [(Outline::Csv { delimiter }, _)]
                if format == Format::Csv || (format == Format::Tsv && delimiter == b'\t') =>
            {
                self.splice_csv(&job, delimiter, output)
            }
            // A feature has one geometry, so a new one replaces the old.
            [(Outline::Json { has_features }, _)]
                if format.is_json()
                    && new.geometry.is_none()
                    && (has_features || !format.needs_geometry()) =>
            {
                self.splice_json(&job, output)
            }
            #[cfg(feature = "parquet")]
            [(Outline::Parquet(_), _)]
                if format == Format::Parquet
                    || (format.is_parquet() && (has_geometry || new.geometry.is_some())) =>
            {
                super::splice_parquet::run(self, &job, output)
            }
            _ => self.convert(output, &new, make),
        }?;
        Ok(log.take(S::LACK))
    }

    fn splice_csv(mut self, job: &Splice<'_, S>, delimiter: u8, output: Output<'_>) -> Result<()> {
        let Opened::Csv(first) = &self.first.part.opened else { return Err(changed()) };
        let (mut start, ending) = (first.start().0.to_vec(), first.start().1.to_vec());
        let has_header = !self.first.part.head().is_numbered();

        // Several files get one header, and each row's fields in its order.
        let (mut matcher, mut names) = (NameMatcher::default(), Vec::new());
        let is_one_file = self.rest.is_empty();
        let places = self.visit(|part, _| {
            let Opened::Csv(csv) = &part.opened else { return Err(changed()) };
            let own = csv.written_names();
            let places = matcher.places(own.iter().map(|name| unquote(name)));
            for (&place, name) in places.iter().zip(own) {
                names.extend((place == names.len()).then_some(name));
            }
            (!is_one_file).then(|| csv.note_lost_title());
            Ok(places)
        })?;
        if !is_one_file {
            start.truncate(if start.starts_with(BOM) { BOM.len() } else { 0 });
            start.extend(has_header.then(|| names.join(&delimiter)).unwrap_or_default());
        }
        if has_header {
            Fields::header(&job.new.fields, delimiter, &mut start);
        }
        let mut sink = TextSink::new(output.out, &[&start[..], &ending].concat(), false)?;

        let line_end: &[u8] = if ending.is_empty() { b"\n" } else { &ending };
        let prepare = |index: usize, part: &mut Part, request: &mut Request| {
            let mut order = vec![None; names.len()];
            for (column, &place) in places.get(index).ok_or_else(changed)?.iter().enumerate() {
                order[place] = Some(column);
            }
            Splice::<S>::prepare(index, part, request).map(|()| (!is_one_file).then_some(order))
        };
        let tasks = self.tasks(prepare, |part| match &mut part.opened {
            Opened::Csv(csv) => csv.next(),
            _ => Err(changed()),
        });
        let step = |task: &Task<_, _, _>| {
            csv_rows(task, job, line_end).map_err(|error| error.at(&task.plan.name))
        };
        in_order(1, tasks, |task, pass| pass(step(&task)?), |text| sink.write(&text))
    }

    fn splice_json(self, job: &Splice<'_, S>, output: Output<'_>) -> Result<()> {
        let Opened::Json(first) = &self.first.part.opened else { return Err(changed()) };
        let form = match output.format {
            Format::GeoJson => Form::Collection,
            Format::JsonLines | Format::GeoJsonLines => Form::Lines,
            _ => first.form,
        };
        // What one collection says of itself, such as its box, is not true of several.
        let keeps_members = form == Form::Collection && first.form == form && self.rest.is_empty();
        let with_comma = |members: &[u8]| if members.is_empty() { &b""[..] } else { b"," };
        let [mut start, mut end] = match form {
            Form::Collection => COLLECTION,
            Form::Array => ARRAY,
            Form::Lines => Default::default(),
        }
        .map(<[u8]>::to_vec);
        if keeps_members {
            start =
                [b"{", &first.leading[..], with_comma(&first.leading), br#""features":["#].concat();
        }
        let mut sink = TextSink::new(output.out, &start, form != Form::Lines)?;

        let tasks = self.tasks(Splice::<S>::prepare, |part| {
            let Opened::Json(json) = &mut part.opened else { return Err(changed()) };
            let block = json.next()?;
            if block.is_none() && keeps_members {
                end = [b"\n]", with_comma(&json.trailing()), &json.trailing(), b"}\n"].concat();
            }
            Ok(block)
        });
        let step = |task: &Task<_, _, _>| {
            json_rows(task, job, form).map_err(|error| error.at(&task.plan.name))
        };
        in_order(1, tasks, |task, pass| pass(step(&task)?), |text| sink.write(&text))?;
        sink.finish(&end)
    }
}

/// The file's column for each place of the output, unless the file is the only one.
type Order = Option<Vec<Option<usize>>>;

fn csv_rows<S: Subject>(
    task: &Task<S, Order, CsvBlock>,
    job: &Splice<'_, S>,
    line_end: &[u8],
) -> Result<Vec<u8>> {
    let Task { plan, block } = task;
    let CsvBlock { ref text, delimiter, .. } = *block;
    let index = block.full_index()?;
    let arrays =
        block.with_rows(&index, &plan.request, |rows, all| job.arrays(&plan.subject, rows, all))?;
    let new = Fields::new(&job.new.fields, &arrays, Syntax::Csv(delimiter))?;
    let mut out = Vec::with_capacity(text.bytes.len() + 24 * arrays.len() * index.len());
    if let Some(order) = &plan.extra {
        for row in 0..index.len() {
            for column in order {
                out.extend_from_slice(column.map_or(&[], |column| index.field(row, column)));
                out.push(delimiter);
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
            out.resize(out.len() + missing, delimiter);
        }
        new.write(row, &mut out);
        start = cut;
    }
    out.extend_from_slice(&text.bytes[start..]);
    Ok(out)
}

/// Each object comes after a comma and a line end, or as a line by itself.
fn json_rows<S: Subject>(
    task: &Task<S, (), JsonBlock>,
    job: &Splice<'_, S>,
    form: Form,
) -> Result<Vec<u8>> {
    let Task { plan, block } = task;
    block.with_records(false, |records| {
        let arrays = block
            .with_rows(records, &plan.request, |rows, all| job.arrays(&plan.subject, rows, all))?;
        let new = Fields::new(&job.new.fields, &arrays, Syntax::Json)?;
        let (mut out, mut more) = (Vec::new(), Vec::new());
        for (row, record) in records.iter().enumerate() {
            more.clear();
            new.write(row, &mut more);
            out.extend(if form == Form::Lines { &b""[..] } else { b",\n" });
            let start = out.len();
            check_free(&job.new, record.properties.0.iter().map(|(name, _)| name))
                .and_then(|()| record.write_with(&more, &mut out))
                .map_err(|error| error.at(block.position(row)))?;
            if form == Form::Lines {
                let object = out.split_off(start);
                out.extend(on_one_line(&object).chain(*b"\n"));
            }
        }
        Ok(out)
    })
}
