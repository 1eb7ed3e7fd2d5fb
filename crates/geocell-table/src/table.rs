//! An open table, and the things to do with one.

use std::{fmt, sync::Arc};

use anyhow::{Context, ensure};
use arrow_array::ArrayRef;
use arrow_schema::{Field, Schema};
use geocell_stream::Emit;

use crate::{
    Batches, Columns, Flags, Format, Input, Out, Remark, Subject, Writer,
    batches::InMemory,
    csv, free_name,
    input::Opened,
    json,
    log::Log,
    numbers::NumberColumn,
    rows::{Request, Rows},
    source::{Block, Source, Splice, feed},
    wkb_field,
};

/// A table whose columns of `S` have been found.
pub struct Table<S> {
    source: Box<dyn Source>,
    plan: Plan<S>,
}

/// The part of a table that its threads share.
struct Plan<S> {
    name: String,
    subject: S,
    numbers: Vec<NumberColumn>,
    weights: Option<NumberColumn>,
    wanted: Vec<usize>,
    labels: Vec<String>,
    skips_invalid: bool,
    log: Arc<Log>,
}

impl<S: Subject> Plan<S> {
    fn request(&self) -> Request<'_> {
        Request {
            wanted: &self.wanted,
            labels: &self.labels,
            skips_invalid: self.skips_invalid,
            log: &self.log,
        }
    }

    fn named<T>(&self, result: anyhow::Result<T>) -> anyhow::Result<T> {
        result.with_context(|| self.name.clone())
    }
}

impl<S: Subject> Table<S> {
    /// Reads the start of a table.
    pub fn open(input: Input, flags: &Flags, own: &S::Flags) -> anyhow::Result<Self> {
        let name = input.name.clone();
        let open = || {
            let (opened, log) = input.open()?;
            let source: Box<dyn Source> = match opened {
                Opened::Csv(text) => Box::new(csv::Csv::open::<S>(text, flags, own, &log)?),
                Opened::Json(text) => {
                    let named = S::named_columns(own).into_iter().chain(&flags.numbers);
                    Box::new(json::Json::open(text, flags, named)?)
                }
                #[cfg(feature = "parquet")]
                Opened::Parquet(input) => {
                    Box::new(crate::parquet::Parquet::open(input, flags, &log)?)
                }
                #[cfg(not(feature = "parquet"))]
                Opened::Parquet(_) => anyhow::bail!(crate::output::NO_PARQUET),
            };
            Self::new(name.clone(), source, flags, own, log)
        };
        open().with_context(|| name.clone())
    }

    /// Takes Arrow arrays as a table.
    pub fn in_memory(
        schema: &Schema,
        batches: Batches,
        flags: &Flags,
        own: &S::Flags,
    ) -> anyhow::Result<Self> {
        const NAME: &str = "the table";
        let source = InMemory::new(schema, batches, flags).context(NAME)?;
        Self::new(NAME.into(), Box::new(source), flags, own, Arc::default()).context(NAME)
    }

    fn new(
        name: String,
        source: Box<dyn Source>,
        flags: &Flags,
        own: &S::Flags,
        log: Arc<Log>,
    ) -> anyhow::Result<Self> {
        let (head, mut remarks) = (source.head(), Vec::new());
        let subject = S::find(head, own, &mut remarks)?;
        log.say_all(remarks);
        let numbers = flags.numbers.iter().map(|name| NumberColumn::find(head, name, flags));
        let numbers = numbers.collect::<anyhow::Result<Vec<_>>>()?;
        let wanted =
            Vec::from_iter(subject.columns().into_iter().chain(numbers.iter().map(|it| it.column)));
        let labels = wanted.iter().map(|&column| source.label(column)).collect();
        let skips_invalid = flags.skip_invalid;
        Ok(Self {
            source,
            plan: Plan {
                name,
                subject,
                numbers,
                weights: None,
                wanted,
                labels,
                skips_invalid,
                log,
            },
        })
    }

    /// Settles which column says how many points a row stands for, and returns its name. [`scan`](Self::scan)
    /// then gives it after the other numbers. `given` is a column's name, or `none`. Without it, the
    /// subject's usual column is taken, if the table has that.
    pub fn weigh(&mut self, given: Option<&str>, flags: &Flags) -> anyhow::Result<Option<String>> {
        let (head, plan) = (self.source.head(), &mut self.plan);
        let usual = S::USUAL_WEIGHT.filter(|name| !head.named(name).is_empty());
        let Some(name) = given.or(usual).filter(|&name| name != "none") else { return Ok(None) };
        let weights = plan.named(NumberColumn::find(head, name, flags))?;
        plan.wanted.push(weights.column);
        plan.labels.push(self.source.label(weights.column));
        Ok(Some(plan.weights.insert(weights).name.clone()))
    }

    /// Returns where the subject is.
    pub const fn subject(&self) -> &S {
        &self.plan.subject
    }

    /// Returns the names of the columns.
    pub fn names(&self) -> &[String] {
        self.source.head().names()
    }

    /// Takes what there is to say so far.
    pub fn remarks(&self) -> Vec<Remark> {
        self.plan.log.take(S::LACK)
    }

    /// Returns the format for an output whose name does not say.
    pub fn usual_format(&self) -> Format {
        self.source.usual_format()
    }

    /// Shows `visit` the subject and the [numbers](Flags::numbers) of all rows, on all cores and in
    /// any order. No other column is read.
    pub fn scan(
        self,
        visit: impl Fn(S::Values, Vec<ArrayRef>) -> anyhow::Result<()> + Sync,
    ) -> anyhow::Result<Vec<Remark>> {
        let Self { mut source, plan } = self;
        let step = |block: Box<dyn Block>, _: Emit<'_, ()>| {
            block.read(plan.request(), &mut |rows, _| {
                let values = plan.subject.read(rows)?;
                let counts = &|row| S::is_in(&values, row);
                let first = plan.wanted.len() - plan.numbers.len() - plan.weights.iter().len();
                let numbers = plan
                    .numbers
                    .iter()
                    .zip(first..)
                    .map(|(column, at)| column.read(rows, at, counts));
                let weights = plan
                    .weights
                    .iter()
                    .map(|column| column.read_weights(rows, plan.wanted.len() - 1, counts));
                let numbers = numbers.chain(weights).collect::<anyhow::Result<_>>()?;
                visit(values, numbers)
            })
        };
        plan.named(geocell_stream::map(
            1,
            |emit| feed(|| source.next_block(), emit),
            || &step,
            Ok,
        ))?;
        Ok(plan.log.take(S::LACK))
    }

    /// Writes the table with the `new` columns, which `make` gives, on all cores.
    pub fn extend(
        self,
        out: Out<'_>,
        format: Format,
        new: &Columns,
        make: impl Fn(&S::Values) -> anyhow::Result<Vec<ArrayRef>> + Sync,
    ) -> anyhow::Result<Vec<Remark>> {
        let Self { source, plan } = self;
        plan.named(new.check_beside(source.head().names()))?;
        let has_geometry = new.geometry.is_some() || source.head().primary_geometry().is_some();
        // A GeoJSON feature has one geometry, so a new one replaces the old and cannot be spliced in.
        let replaces = new.geometry.is_some() && format.is_json();
        if source.can_splice(format) && !replaces && (has_geometry || format != Format::GeoParquet)
        {
            let make = &|rows: &Rows<'_>| make(&plan.subject.read(rows)?);
            source.splice(
                &Splice { name: &plan.name, format, request: plan.request(), new, make },
                out,
            )?;
        } else {
            plan.convert(source, out, format, new, &make)?;
        }
        Ok(plan.log.take(S::LACK))
    }

    /// Returns all columns, which [`next_rows`](Self::next_rows) then gives.
    pub fn columns(&mut self) -> anyhow::Result<Columns> {
        self.plan.named(self.source.take_all_columns())
    }

    /// Shows `visit` the subject and the columns of the next rows. Returns whether there were any.
    pub fn next_rows(
        &mut self,
        mut visit: impl FnMut(S::Values, Vec<ArrayRef>),
    ) -> anyhow::Result<bool> {
        let plan = &self.plan;
        let Some(block) = plan.named(self.source.next_block())? else { return Ok(false) };
        let visit =
            &mut |rows: &Rows<'_>, all| plan.subject.read(rows).map(|values| visit(values, all));
        plan.named(block.read(plan.request(), visit)).map(|()| true)
    }
}

impl<S: Subject> Plan<S> {
    fn convert(
        &self,
        mut source: Box<dyn Source>,
        out: Out<'_>,
        format: Format,
        new: &Columns,
        make: &(dyn Fn(&S::Values) -> anyhow::Result<Vec<ArrayRef>> + Sync),
    ) -> anyhow::Result<()> {
        let format = match format {
            Format::Json => Format::GeoJson,
            Format::JsonLines => Format::GeoJsonLines,
            other => other,
        };
        let mut columns = self.named(source.take_all_columns())?;
        self.named(new.check_beside(&columns.names()))?;
        columns.append(new);
        let lacks_geometry = columns.geometry.is_none() && format.needs_geometry();
        if lacks_geometry {
            columns.append(&Columns::geometry(wkb_field(&free_name(
                "geometry",
                "point_",
                &columns.names(),
            ))));
        }

        let mut writer = Writer::new(out, format, columns)?;
        // A task becomes a row group, which should not be small.
        let least = if format.is_parquet() { 8 << 20 } else { 1 };
        let mut next_task = || {
            let (mut blocks, mut size) = (Vec::new(), 0);
            while size < least
                && let Some(block) = self.named(source.next_block())?
            {
                size += block.size().max(1);
                blocks.push(block);
            }
            anyhow::Ok(Some(blocks).filter(|_| size > 0))
        };
        writer.write_each(std::iter::from_fn(|| next_task().transpose()), |blocks, write| {
            let visit = &mut |rows: &Rows<'_>, mut all: Vec<ArrayRef>| {
                let values = self.subject.read(rows)?;
                all.extend(make(&values)?);
                all.extend(lacks_geometry.then(|| S::to_wkb(&values)).flatten());
                write(all)
            };
            self.named(blocks.iter().try_for_each(|block| block.read(self.request(), visit)))
        })?;
        self.log.say_all(writer.finish()?);
        Ok(())
    }
}

impl Columns {
    fn check_beside(&self, names: &[String]) -> anyhow::Result<()> {
        for name in self.fields.iter().map(Field::name) {
            ensure!(!names.contains(name), name_taken(name));
        }
        Ok(())
    }
}

pub(crate) fn name_taken(name: &str) -> String {
    format!("it has a column {name} already: pass --prefix to name the new one otherwise")
}

impl<S> fmt::Debug for Table<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("name", &self.plan.name).finish_non_exhaustive()
    }
}
