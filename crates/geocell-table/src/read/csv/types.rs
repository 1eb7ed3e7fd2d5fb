//! Reading the text once through, for the type of each column.
//!
//! `1.10` is a price that a float holds well, but beside `1.1` it is a version or a code, and a float would make one
//! value of the two. That takes a fraction with a zero at its end, and fractions of different lengths. Few columns
//! have both, and only those are read once more, and their numbers sorted.

use geocell_sort::Sorter;

use super::{Csv, block::CsvBlock};
use crate::{
    error::Result,
    log::Remark,
    read::request::{Key, WholeColumn},
    settings::DecimalMark,
    split::csv::index::Index,
    threads::{in_order, until_none},
    values::{
        names::is_missing,
        types::{Types, float},
    },
};

/// What some values of one column have shown.
#[derive(Clone, Copy)]
struct Seen {
    types: Types,
    /// A bit for each length of a fraction.
    lengths: u64,
    has_final_zero: bool,
}

impl Seen {
    const fn new(types: Types) -> Self {
        Self { types, lengths: 0, has_final_zero: false }
    }

    fn of(index: &Index<'_>, column: &WholeColumn) -> Self {
        let mut seen = Self::new(column.types);
        let mut values = values(index, column);
        while seen.types != Types::TEXT
            && let Some(value) = values.next()
        {
            seen.types &= Types::of(value, column.mark).or_text();
            if let Some(digits) = fraction(value, column.mark) {
                seen.lengths |= 1 << digits.len().min(63);
                seen.has_final_zero |= digits.ends_with(b"0");
            }
        }
        seen
    }

    fn join(&mut self, other: Self) {
        self.types &= other.types;
        self.lengths |= other.lengths;
        self.has_final_zero |= other.has_final_zero;
    }

    fn may_have_twins(self) -> bool {
        self.types != Types::TEXT && self.has_final_zero && self.lengths.count_ones() > 1
    }
}

fn values<'a>(index: &Index<'a>, column: &WholeColumn) -> impl Iterator<Item = &'a [u8]> {
    let fields = index.fields(column.key.index());
    fields.map(|field| index.dialect.bare(field)).filter(|text| !is_missing(text))
}

/// The digits after a number's mark. Those of `1.0` do not count, as programs write it for `1`.
fn fraction(number: &[u8], mark: DecimalMark) -> Option<&[u8]> {
    let last_other = number.iter().rposition(|byte| !byte.is_ascii_digit())?;
    let digits = &number[last_other + 1..];
    let is_fraction = char::from(number[last_other]) == mark.char();
    (is_fraction && digits.iter().any(|&digit| digit != b'0')).then_some(digits)
}

impl Csv {
    /// Narrows each column's types to those that hold all its values. The `subject` is read as numbers anyway.
    pub(super) fn learn_types(
        &mut self,
        columns: &mut [WholeColumn],
        subject: &[Key],
    ) -> Result<()> {
        let mut all = Vec::from_iter(columns.iter().map(|column| Seen::new(column.types)));
        self.read_through(
            |index| Vec::from_iter(columns.iter().map(|column| Seen::of(index, column))),
            |more| {
                all.iter_mut().zip(more).for_each(|(seen, more)| seen.join(more));
                Ok(())
            },
        )?;
        let mut doubtful = Vec::new();
        for (column, seen) in columns.iter_mut().zip(all) {
            column.types = seen.types;
            if seen.may_have_twins() && !subject.contains(&column.key) {
                doubtful.push(column);
            }
        }
        if doubtful.is_empty() { Ok(()) } else { self.keep_twins_apart(&mut doubtful) }
    }

    /// Makes text of each column that spells one number in two ways.
    fn keep_twins_apart(&mut self, columns: &mut [&mut WholeColumn]) -> Result<()> {
        // Each number's column, its bits, and the length of its fraction.
        let mut sorter = Sorter::<(u32, u64, u32)>::new(&self.settings.budget().scratch(8));
        let spellings = |index: &Index<'_>| {
            let mut spellings = Vec::new();
            for (at, column) in (0..).zip(&*columns) {
                spellings.extend(values(index, column).filter_map(|value| {
                    let len = fraction(value, column.mark)?.len() as u32;
                    Some((at, float(value, column.mark)?.to_bits(), len))
                }));
            }
            spellings.sort_unstable();
            spellings.dedup();
            spellings
        };
        self.read_through(spellings, |more| {
            Ok(more.into_iter().try_for_each(|one| sorter.push(one))?)
        })?;

        let mut last = None;
        for spelling in sorter.finish()?.iter() {
            let (at, bits, len) = spelling?;
            let column = &mut *columns[at as usize];
            if let Some((number, shorter)) = last.replace(((at, bits), len))
                && number == (at, bits)
                && shorter < len
                && column.types != Types::TEXT
            {
                column.types = Types::TEXT;
                let twins =
                    [shorter, len].map(|len| format!("{:.*}", len as usize, f64::from_bits(bits)));
                let (name, twins) = (column.field.name(), twins.join(" and "));
                self.log
                    .say(Remark::note(format!("kept {name:?} as text, as it has both {twins}")));
            }
        }
        Ok(())
    }

    /// Takes each block through `step` on any core, and the results to `sink`.
    fn read_through<T: Send>(
        &mut self,
        step: impl Fn(&Index<'_>) -> T + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let mut input = self.text.duplicate()?;
        let mut cutter = self.cutter.clone();
        let (dialect, sheet) = (self.dialect, &self.sheet);
        let blocks = until_none(|| cutter.next(&mut input));
        let block = |text| CsvBlock { text, dialect, sheet: sheet.clone() };
        in_order(1, blocks, |text, pass| pass(step(&block(text).full_index()?)), sink)
    }
}
