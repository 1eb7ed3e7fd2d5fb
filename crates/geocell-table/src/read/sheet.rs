//! Delimited text as a spreadsheet, some of whose rows may have a label such as "Total".

use std::{collections::BTreeSet, sync::LazyLock};

use aho_corasick::{AhoCorasick, MatchKind};

use crate::{
    error::Result,
    input::Replay,
    split::csv::{blocks::Cutter, dialect::Dialect, index::Index},
    values::names::{LABELS, is_label, is_missing, may_be_name},
};

/// A label is looked for in so many columns, from the left.
const LABEL_COLUMNS: usize = 8;

/// What the blocks of one file share.
pub(crate) struct Sheet {
    /// Whether most of the first rows have a label, which is then more likely a name, such as the petrol brand Total.
    labels_are_names: bool,
    /// All the text, unless it is a long stream.
    text: Option<Replay>,
    cutter: Cutter,
}

impl Sheet {
    pub(super) fn new<'a>(
        first_rows: impl ExactSizeIterator<Item = &'a [String]>,
        text: Option<Replay>,
        cutter: Cutter,
    ) -> Self {
        let half = first_rows.len().div_ceil(2);
        let has_label =
            |row: &&[String]| row.iter().take(LABEL_COLUMNS).any(|text| is_label(text.as_bytes()));
        Self { labels_are_names: first_rows.filter(has_label).count() > half, text, cutter }
    }

    /// Shows `visit` all blocks in their order, and returns whether it could.
    pub(crate) fn read_again(
        &self,
        dialect: Dialect,
        mut visit: impl FnMut(SheetBlock<'_>) -> Result<()>,
    ) -> Result<bool> {
        let Some(text) = &self.text else { return Ok(false) };
        let mut reader = text.reader()?;
        let mut cutter = self.cutter.clone();
        while let Some(chunk) = cutter.next(&mut reader)? {
            visit(SheetBlock { sheet: self, index: &Index::new(&chunk, dialect)? })?;
        }
        Ok(true)
    }
}

/// Some rows of a sheet.
#[derive(Clone, Copy)]
pub(crate) struct SheetBlock<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(crate) index: &'a Index<'a>,
}

impl SheetBlock<'_> {
    /// Where a row starts in the file, below the header.
    pub(crate) fn offset(self, row: usize) -> u64 {
        self.index.text.offset + self.index.start(row) as u64
    }

    fn has_label(self, row: usize) -> bool {
        (0..LABEL_COLUMNS).any(|column| is_label(self.index.field(row, column)))
    }

    /// Whether a row without a valid subject is a row of totals.
    pub(super) fn may_be_total(self, row: usize) -> bool {
        !self.sheet.labels_are_names && self.has_label(row)
    }

    /// Whether a row's label may be a name, and stands beside other text, where a row of totals has only numbers.
    /// Most long lists of towns have such a row, and would be read twice for it.
    fn is_like_a_town(self, row: usize) -> bool {
        let fields =
            (0..LABEL_COLUMNS).map(|column| self.index.dialect.bare(self.index.field(row, column)));
        let is_text = |field: &&[u8]| !is_missing(field) && field[0].is_ascii_alphabetic();
        let (labels, others): (Vec<_>, Vec<_>) = fields.partition(|field| is_label(field));
        labels.into_iter().all(may_be_name) && others.iter().any(is_text)
    }

    /// Returns the rows that have a label. Few do, so the words are first sought in the whole text.
    pub(crate) fn labelled(self) -> Vec<usize> {
        static WORDS: LazyLock<AhoCorasick> = LazyLock::new(|| {
            // The search is several times as fast for a few exact words as for all words in any case.
            let has_another =
                |label: &str| LABELS.iter().any(|&own| own != label && label.contains(own));
            let spellings =
                LABELS.into_iter().filter(|label| !has_another(label)).flat_map(|label| {
                    let (initial, rest) = label.split_at(label.ceil_char_boundary(1));
                    [label.into(), initial.to_ascii_uppercase() + rest, label.to_ascii_uppercase()]
                });
            let mut builder = AhoCorasick::builder();
            let words =
                builder.match_kind(MatchKind::LeftmostFirst).build(BTreeSet::from_iter(spellings));
            words.expect("a few short words make an automaton")
        });
        let found = WORDS.find_iter(&self.index.text.bytes);
        let mut rows = Vec::from_iter(found.filter_map(|word| self.index.row_at(word.start())));
        rows.dedup();
        let is_whole_file = self.index.text.offset == 0 && self.index.text.is_last;
        rows.retain(|&row| self.has_label(row) && (is_whole_file || !self.is_like_a_town(row)));
        rows
    }
}
