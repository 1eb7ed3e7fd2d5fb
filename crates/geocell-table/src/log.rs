//! What the user hears of a table: how far the work is, and what was guessed or left out.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use crate::hint::{Hint, hint};

/// Something that the user should know. It is displayed as one sentence, without its full stop.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Remark {
    /// What it is about.
    pub topic: Topic,
    /// Whether the result may not be what was meant.
    pub is_warning: bool,
    text: String,
    /// How many rows or values it concerns, if they were counted.
    pub count: Option<u64>,
    /// The settings that overrule it.
    pub hint: Option<Hint>,
}

/// What a [`Remark`] is about. Remarks come in this order, whichever thread was first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Topic {
    /// How the table was understood, where that was open.
    Reading,
    /// Rows without a place or a cell.
    EmptyRows,
    /// Features without a shape.
    EmptyShapes,
    /// Rows whose place, cell or shape was invalid, and was skipped.
    InvalidRows,
    /// Rows of totals, which are no places.
    Totals,
    /// Places with a label such as "Total" in a stream that is too long to be checked against them.
    UncheckedLabels,
    /// Coordinates with both a minus and an S or a W.
    DoubleSigns,
    /// Missing values in this column of numbers.
    MissingNumbers(String),
    /// Invalid values in it, which were skipped.
    InvalidNumbers(String),
    /// Values in it such as `1,234`, whose mark was taken as one between thousands.
    GroupedNumbers(String),
    /// Members of features that have no column.
    ForeignMembers,
    /// Texts that a spreadsheet would have run, and that got an apostrophe.
    Formulas,
    /// Shapes that got no cell.
    NoCells,
    /// Places that are in no zone.
    NoZone,
    /// Places that are near no site.
    NoSite,
}

impl Remark {
    pub(crate) const fn note(text: String) -> Self {
        Self { topic: Topic::Reading, is_warning: false, text, count: None, hint: None }
    }

    pub(crate) fn warning(text: String) -> Self {
        Self { is_warning: true, ..Self::note(text) }
    }

    pub(crate) fn with(self, hint: Hint) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// Rewords the remarks that speak of cells or of features left out, as neither is true of a join.
    pub(crate) fn of_a_join(mut remarks: Vec<Self>) -> Vec<Self> {
        for remark in &mut remarks {
            let many = |noun| counted(remark.count.unwrap_or(0), noun);
            match remark.topic {
                Topic::EmptyShapes => {
                    remark.text = format!("no row can match {} without a shape", many("feature"));
                }
                Topic::Totals => {
                    remark.text = format!("gave no match to {} of totals", many("row"));
                }
                _ => {}
            }
        }
        remarks
    }

    /// `lack` ends "3 of 9 rows have empty …".
    fn counting(topic: Topic, count: u64, rows: u64, lack: &str) -> Self {
        let many = |noun| counted(count, noun);
        let remark = match &topic {
            Topic::Reading | Topic::EmptyRows => {
                Self::warning(format!("{count} of {rows} rows have empty {lack}"))
            }
            Topic::EmptyShapes => {
                Self::note(format!("left out {} without a shape", many("feature")))
            }
            Topic::InvalidRows => {
                Self::warning(format!("{count} of {rows} rows have invalid {lack}"))
            }
            Topic::Totals => Self::warning(format!("gave no cell to {} of totals", many("row"))),
            Topic::UncheckedLabels => Self::warning(format!(
                "took {} with a label such as \"Total\" as places: save the stream as a file to have totals found",
                many("row")
            )),
            Topic::DoubleSigns => Self::warning(format!(
                "took {} with both a minus and S or W as south or west",
                many("coordinate")
            )),
            Topic::MissingNumbers(name) => Self::note(format!(
                "{name:?} is missing in {}, which its figures leave out",
                many("row")
            )),
            Topic::InvalidNumbers(name) => Self::warning(format!(
                "{name:?} is invalid in {}, which its figures leave out",
                many("row")
            )),
            Topic::GroupedNumbers(name) => Self::warning(format!(
                "took the mark in {} of {name:?} as one between thousands, since other numbers have the other \
                 before their fractions",
                many("value")
            ))
            .with(hint!("say which it is with {}", DecimalMark)),
            Topic::ForeignMembers => Self::note(format!(
                "left out {} of features other than id, properties, geometry and bbox",
                many("member")
            )),
            Topic::Formulas => {
                Self::note(format!("put ' before {} that a spreadsheet would run", many("text")))
                    .with(hint!("pass {} if a program is to read them", NoFormulaGuard))
            }
            Topic::NoCells => Self::note(format!("{} got no cell", many("feature"))),
            Topic::NoZone => Self::note(format!("{count} of {rows} rows are in no zone")),
            Topic::NoSite => Self::note(format!("{count} of {rows} rows are near no site")),
        };
        Self { topic, count: Some(count), ..remark }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A number with its noun, such as `1 row` or `2 rows`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Takes the bytes that are done, and those of the whole work, which are 0 for a pipe.
pub(crate) type Show = Box<dyn Fn(u64, u64) + Send + Sync>;

/// All threads of a table share one.
#[derive(Default)]
pub(crate) struct Log {
    said: Mutex<BTreeSet<Remark>>,
    counts: Mutex<BTreeMap<Topic, u64>>,
    rows: AtomicU64,
    done: AtomicU64,
    total: AtomicU64,
    show: Option<Show>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Log {
    pub(crate) fn new(show: Option<Show>) -> Self {
        Self { show, ..Self::default() }
    }

    pub(crate) fn add(&self, topic: Topic, count: u64) {
        if count > 0 {
            *lock(&self.counts).entry(topic).or_default() += count;
        }
    }

    pub(crate) fn add_rows(&self, count: usize) {
        self.rows.fetch_add(count as u64, Relaxed);
    }

    pub(crate) fn say(&self, remark: Remark) {
        lock(&self.said).insert(remark);
    }

    /// Adds to the bytes that are to be read.
    pub(crate) fn expect(&self, bytes: u64) {
        self.total.fetch_add(bytes, Relaxed);
    }

    /// Runs a job whose bytes will be read once more, and so are not all the work.
    pub(crate) fn read_twice<T>(&self, job: impl FnOnce() -> T) -> T {
        let before = self.done.load(Relaxed);
        let result = job();
        self.expect(self.done.load(Relaxed) - before);
        result
    }

    pub(crate) fn advance(&self, bytes: u64) {
        let done = self.done.fetch_add(bytes, Relaxed) + bytes;
        if let Some(show) = &self.show {
            show(done, self.total.load(Relaxed));
        }
    }

    /// Takes all that is to be said so far.
    pub(crate) fn take(&self, lack: &str) -> Vec<Remark> {
        let rows = self.rows.load(Relaxed);
        let counts = std::mem::take(&mut *lock(&self.counts)).into_iter();
        let counts = counts.map(|(topic, count)| Remark::counting(topic, count, rows, lack));
        std::mem::take(&mut *lock(&self.said)).into_iter().chain(counts).collect()
    }
}
