//! What the user hears of a table: how far the work is, and what was guessed or left out.

use std::{
    collections::BTreeMap,
    fmt,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use geocell_shell::{counted, note};

/// Something that the user should know.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    /// Whether the result may not be what was meant.
    pub is_warning: bool,
    /// One sentence, without its full stop.
    pub text: String,
}

impl Remark {
    pub(crate) const fn note(text: String) -> Self {
        Self { is_warning: false, text }
    }

    pub(crate) const fn warning(text: String) -> Self {
        Self { is_warning: true, text }
    }

    /// Prints it on standard error.
    pub fn print(&self) {
        note(if self.is_warning { "warning" } else { "note" }, &self.text);
    }
}

/// What is counted. The remarks come in this order, whichever thread was first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Count {
    Said(Remark),
    Rows,
    Empty,
    Invalid,
    Totals,
    /// Coordinates with a minus and an S or a W.
    DoubleSigns,
    /// Each of these three is of the column with this name.
    MissingNumbers(String),
    InvalidNumbers(String),
    GroupedNumbers(String),
    LegacyTexts,
    ForeignMembers,
}

/// Takes the bytes that are done, and those of the whole work, which are 0 for a pipe.
pub(crate) type Show = Box<dyn Fn(u64, u64) + Send + Sync>;

/// All threads of a table share one.
#[derive(Default)]
pub(crate) struct Log {
    counts: Mutex<BTreeMap<Count, u64>>,
    done: AtomicU64,
    total: AtomicU64,
    show: Option<Show>,
}

impl Log {
    pub(crate) fn new(show: Option<Show>) -> Self {
        Self { show, ..Self::default() }
    }

    fn counts(&self) -> MutexGuard<'_, BTreeMap<Count, u64>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn add(&self, what: Count, count: u64) {
        if count > 0 {
            *self.counts().entry(what).or_default() += count;
        }
    }

    pub(crate) fn say(&self, remark: Remark) {
        self.add(Count::Said(remark), 1);
    }

    pub(crate) fn say_all(&self, remarks: Vec<Remark>) {
        for remark in remarks {
            self.say(remark);
        }
    }

    /// Adds to the bytes that are to be read.
    pub(crate) fn expect(&self, bytes: u64) {
        self.total.fetch_add(bytes, Relaxed);
    }

    pub(crate) fn advance(&self, bytes: u64) {
        let done = self.done.fetch_add(bytes, Relaxed) + bytes;
        if let Some(show) = &self.show {
            show(done, self.total.load(Relaxed));
        }
    }

    /// Takes all that is to be said so far. `lack` ends "3 of 9 rows have empty …".
    pub(crate) fn take(&self, lack: &str) -> Vec<Remark> {
        let counts = std::mem::take(&mut *self.counts());
        let rows = counts.get(&Count::Rows).copied().unwrap_or(0);
        let remark = |(what, count)| {
            let [values, these_rows] = ["value", "row"].map(|noun| counted(count, noun));
            Some(match what {
                Count::Said(remark) => remark,
                Count::Rows => return None,
                Count::Empty => {
                    Remark::warning(format!("{count} of {rows} rows have empty {lack}"))
                }
                Count::Invalid => {
                    Remark::warning(format!("{count} of {rows} rows have invalid {lack}"))
                }
                Count::Totals => Remark::warning(format!("gave no cell to {these_rows} of totals")),
                Count::DoubleSigns => Remark::warning(format!(
                    "took {} with both a minus and S or W as south or west",
                    counted(count, "coordinate")
                )),
                Count::MissingNumbers(name) => Remark::note(format!(
                    "{name:?} is missing in {these_rows}, which its figures leave out"
                )),
                Count::InvalidNumbers(name) => Remark::warning(format!(
                    "{name:?} is invalid in {these_rows}, which its figures leave out"
                )),
                Count::GroupedNumbers(name) => Remark::warning(format!(
                    "took the mark in {values} of {name:?} as one between thousands, since other \
                     numbers have the other before their fractions: say which it is with --decimal-mark point|comma"
                )),
                Count::LegacyTexts => Remark::warning(format!(
                    "took {} as Windows-1252, for want of valid UTF-8",
                    counted(count, "text")
                )),
                Count::ForeignMembers => Remark::note(format!(
                    "left out {} of features other than id, properties, geometry and bbox",
                    counted(count, "member")
                )),
            })
        };
        counts.into_iter().filter_map(remark).collect()
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Log").field("counts", &self.counts).finish_non_exhaustive()
    }
}
