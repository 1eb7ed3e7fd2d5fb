//! The files of one table, each with its subject found, as one stream of blocks.
//!
//! Each file is understood by itself, since people save each in its own way. Only the first stays open: a folder
//! may have thousands.

pub(crate) mod added;
mod convert;
pub(crate) mod held;
mod names;
mod part;
mod scan;
mod schema;
mod splice;

use std::{fmt, sync::Arc};

use arrow_array::ArrayRef;

use self::part::Part;
use crate::{
    error::{Error, ErrorKind, Result, error},
    format::Format,
    input::{Entry, Input},
    log::{Log, Remark},
    read::{
        request::Request,
        source::{Block, Outline},
        subject::Subject,
    },
    settings::{Settings, Weight},
    threads::until_none,
};

/// A table whose first file is open.
pub(crate) struct Table<S> {
    first: Found<S>,
    rest: Vec<Waiting<S>>,
    pub(crate) opener: Opener<S>,
    /// The column that says how many points a row stands for.
    pub(crate) weight: Option<String>,
    /// The end of "3 of 9 rows have empty …", which a job may word in its own way.
    pub(crate) lack: &'static str,
}

/// A file, and where it has its subject.
struct Found<S> {
    part: Part,
    subject: Arc<S>,
}

enum Waiting<S> {
    Closed(Entry),
    /// A stream cannot be opened twice.
    Open(Found<S>),
}

pub(crate) struct Opener<S> {
    pub(crate) settings: Settings,
    pub(crate) log: Arc<Log>,
    /// The first file's outline, names and subject.
    model: Option<(Outline, Vec<String>, Arc<S>)>,
}

impl<S: Subject> Opener<S> {
    /// Opens a file. One without rows has nothing to find a subject by, and is passed over if it `may_skip`.
    fn open(&self, waiting: Waiting<S>, may_skip: bool) -> Result<Option<Found<S>>> {
        let part = match waiting {
            Waiting::Open(found) => return Ok(Some(found)),
            Waiting::Closed(entry) => Part::open::<S>(entry, &self.settings, &self.log)?,
        };
        let head = &part.head;
        let twin = self.model.as_ref().filter(|(_, names, _)| head.names == *names);
        // The one line of some text may be no header, but a row that would be lost.
        let is_header = || {
            twin.is_some()
                || !matches!(part.outline(), Outline::Csv { .. })
                || S::claim_by_names(head, &self.settings).is_some()
                || head.names.iter().any(|name| S::is_usual_name(name))
        };
        let subject = match twin {
            _ if may_skip && !head.has_rows && is_header() => return Ok(None),
            // The parts of Parquet are of one table, and one part's first rows may not show its subject.
            Some((outline @ Outline::Parquet(_), _, subject)) if part.outline() == *outline => {
                subject.clone()
            }
            _ => {
                let subject = S::find(head, &self.settings, &self.log).and_then(|subject| {
                    self.model
                        .iter()
                        .try_for_each(|(.., first)| subject.check_beside(first))
                        .map(|()| subject)
                });
                subject.map_err(|error| part.explain(error))?.into()
            }
        };
        Ok(Some(Found { part, subject }))
    }
}

/// What the blocks of one file share. `X` is what a job keeps for each file.
pub(crate) struct Plan<S, X = ()> {
    pub(crate) name: String,
    /// Its number among the files that have rows.
    index: usize,
    pub(crate) subject: Arc<S>,
    request: Request,
    extra: X,
}

/// Some rows, for one thread.
pub(crate) struct Task<S, X = (), B = Box<dyn Block>> {
    pub(crate) plan: Arc<Plan<S, X>>,
    pub(crate) block: B,
}

impl<S: Subject, X> Task<S, X> {
    /// Shows `visit` the subject of its rows and their whole columns, in one batch or in several.
    pub(crate) fn read(
        &self,
        mut visit: impl FnMut(S::Values, Vec<ArrayRef>) -> Result<()>,
    ) -> Result<()> {
        let Plan { name, subject, request, .. } = &*self.plan;
        let read = self.block.read(request, &mut |rows, whole| visit(subject.read(rows)?, whole));
        read.map_err(|error| error.at(name))
    }
}

impl<S: Subject> Table<S> {
    pub(crate) fn open(input: Input, settings: &Settings) -> Result<Self> {
        let (entries, log) = input.list()?;
        let mut opener = Opener::<S> { settings: settings.clone(), log, model: None };
        let mut rest = entries.into_iter().map(Waiting::Closed);
        let first = loop {
            let next = rest.next().ok_or_else(|| error!(Settings, "a table needs a file"))?;
            if let Some(first) = opener.open(next, rest.len() > 0)? {
                break first;
            }
        };
        let Found { part, subject } = &first;
        opener.model = Some((part.outline(), part.head.names.clone(), subject.clone()));
        Ok(Self { first, rest: rest.collect(), opener, weight: None, lack: S::LACK })
    }

    /// Settles the column of weights.
    pub(crate) fn weighed(mut self) -> Result<Self> {
        self.weight = match (self.opener.settings.weight.clone(), S::USUAL_WEIGHT) {
            (Weight::Column(name), _) => self.require(&name).map(Some)?,
            (Weight::Usual, Some(name)) => self.find(name)?,
            _ => None,
        };
        Ok(self)
    }

    /// A column's name as the first file that has it spells it.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<String>> {
        let own = |part: &Part| {
            part.head.named(name).first().map(|&column| part.head.names[column].clone())
        };
        if let found @ Some(_) = own(&self.first.part) {
            return Ok(found);
        }
        Ok(self.visit(|part, _| Ok(own(part)))?.into_iter().flatten().next())
    }

    /// The same for a name that the user has given, which some file must have.
    fn require(&mut self, name: &str) -> Result<String> {
        self.first.part.head.admit([name]);
        let found = self.find(name)?;
        let first = &self.first.part;
        found
            .map_or_else(|| first.head.column(name).map(|_| name.into()), Ok)
            .map_err(|error| first.explain(error))
    }

    pub(crate) fn subject(&self) -> &S {
        &self.first.subject
    }

    pub(crate) fn name(&self) -> &str {
        &self.first.part.name
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.first.part.head.has_rows
    }

    /// The format of the first file, for an output whose name does not say.
    pub(crate) fn format(&self) -> Format {
        match self.first.part.outline() {
            Outline::Csv { .. } | Outline::List => Format::Csv,
            Outline::Json { .. } => Format::Json,
            Outline::Parquet(_) | Outline::Arrays => Format::Parquet,
        }
    }

    /// Takes what there is to say so far.
    pub(crate) fn remarks(&self) -> Vec<Remark> {
        self.opener.log.take(self.lack)
    }

    /// Returns what `job` makes of each file that has rows, in the order that [`Self::tasks`] numbers them in.
    fn visit<T>(&mut self, mut job: impl FnMut(&mut Part, &S) -> Result<T>) -> Result<Vec<T>> {
        let mut results = Vec::new();
        let mut visit = |Found { part, subject }: &mut Found<S>| {
            job(part, subject)
                .map(|result| results.push(result))
                .map_err(|error| part.explain(error))
        };
        visit(&mut self.first)?;
        for waiting in std::mem::take(&mut self.rest) {
            let again = if let Waiting::Closed(entry) = &waiting { entry.again() } else { None };
            let Some(mut found) = self.opener.log.read_twice(|| self.opener.open(waiting, true))?
            else {
                continue;
            };
            visit(&mut found)?;
            self.rest.push(again.map_or(Waiting::Open(found), Waiting::Closed));
        }
        Ok(results)
    }

    /// All blocks. `prepare` adds to what is asked of each file, and `next` takes a block of one.
    fn tasks<X, B>(
        self,
        mut prepare: impl FnMut(usize, &mut Part, &mut Request) -> Result<X>,
        mut next: impl FnMut(&mut Part) -> Result<Option<B>>,
    ) -> impl Iterator<Item = Result<Task<S, X, B>>> {
        let Self { first, rest, opener, .. } = self;
        let mut waiting = [Waiting::Open(first)].into_iter().chain(rest);
        let mut current: Option<(Part, Arc<Plan<S, X>>)> = None;
        let mut count = 0;
        until_none(move || {
            loop {
                if let Some((part, plan)) = &mut current
                    && let Some(block) = next(part).map_err(|error| part.explain(error))?
                {
                    return Ok(Some(Task { plan: plan.clone(), block }));
                }
                current = None;
                let Some(file) = waiting.next() else { return Ok(None) };
                let Some(Found { mut part, subject }) = opener.open(file, true)? else { continue };
                let mut request = Request {
                    wanted: subject
                        .columns()
                        .into_iter()
                        .map(|column| part.head.key(column))
                        .collect(),
                    whole: Vec::new(),
                    merges_ids: false,
                    skips_invalid: opener.settings.skip_invalid,
                    log: opener.log.clone(),
                };
                let extra =
                    prepare(count, &mut part, &mut request).map_err(|error| part.explain(error))?;
                let plan = Plan { name: part.name.clone(), index: count, subject, request, extra };
                current = Some((part, Arc::new(plan)));
                count += 1;
            }
        })
    }

    /// All blocks, with nothing but their subject.
    pub(crate) fn subjects(self) -> impl Iterator<Item = Result<Task<S>>> {
        self.tasks(|_, _, _| Ok(()), |part| part.source().next_block(false))
    }
}

impl<S> fmt::Debug for Table<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("name", &self.first.part.name).finish_non_exhaustive()
    }
}

/// A file is opened once to plan the work, and once to do it.
fn changed() -> Error {
    Error::new(ErrorKind::Format, "it has changed while the table was read")
}
