//! Finding the delimiter and the header among the first lines.
//!
//! Each of the first rows is tried as the header, under each delimiter. The subject says which of them
//! name its columns. Of those, the header is the last one above the first row of values, since a title
//! can have the same words.

use std::{cmp::Reverse, ops::Range, rc::Rc};

use crate::{
    error::{Result, ensure, error},
    hint::{Hint, hint},
    input::BOM,
    log::{Log, Remark, counted},
    read::{
        head::{Head, SAMPLE_ROWS, Style, made_up_name},
        subject::{Claim, Subject},
    },
    settings::{DecimalMark, Settings},
    split::csv::{dialect::Dialect, record::Records},
    values::names::{is_identifier, is_missing},
};

const NO_HEADER: Hint = hint!("pass {}, and give the columns by their numbers", NoHeader);
const MAX_TITLE_ROWS: usize = 100;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// One of the first rows.
struct Row {
    fields: Vec<String>,
    /// Where it is in the text, without its line ending.
    span: Range<usize>,
    next: usize,
    next_line: u64,
}

/// The first rows, under one delimiter.
struct Sheet {
    delimiter: u8,
    rows: Vec<Row>,
    /// Whether the text ends within the part that was read.
    is_all: bool,
}

impl Sheet {
    fn read(bytes: &[u8], dialect: Dialect, is_all: bool) -> Self {
        let first = if bytes.starts_with(BOM) { BOM.len() } else { 0 };
        let mut records = Records::new(&bytes[first..], dialect, is_all);
        let mut next_line = 1;
        let next = || {
            let start = first + records.position();
            let (mut fields, mut from) = (Vec::new(), start);
            let record = records.read(|end| {
                let field = dialect.content(&bytes[from..first + end]);
                fields.push(String::from_utf8_lossy(&field).trim().to_owned());
                from = first + end + 1;
            })?;
            next_line += record.lines;
            let span = start..start + record.text.len();
            Some(Row { fields, next: span.end + record.ending.len(), span, next_line })
        };
        let rows = std::iter::from_fn(next).take(MAX_TITLE_ROWS + SAMPLE_ROWS).collect();
        Self { delimiter: dialect.delimiter, rows, is_all }
    }

    fn below(&self, header: Option<usize>) -> &[Row] {
        &self.rows[header.map_or(0, |at| at + 1)..]
    }

    /// The commonest number of fields in rows that are not blank; a tie goes to the larger. Rows of one
    /// field may be notes, so any other width wins over them if more than a quarter of the rows have it.
    fn usual_width(&self) -> usize {
        let rows = self.rows.iter().filter(|row| row.fields != [""]);
        let mut widths = Vec::from_iter(rows.map(|row| row.fields.len()));
        widths.sort_unstable();
        let runs = widths.chunk_by(|a, b| a == b);
        let commonest =
            runs.max_by_key(|run| (run[0] > 1 && 4 * run.len() > widths.len(), run.len()));
        commonest.map_or(1, |run| run[0])
    }
}

/// One way to read the start of a table: a delimiter, and a row as its header.
pub(super) struct Header {
    sheet: Rc<Sheet>,
    /// The index of the header among the rows, unless there is none.
    at: Option<usize>,
    pub(super) head: Head,
    claim: Claim,
}

impl Header {
    fn new(sheet: &Rc<Sheet>, at: Option<usize>) -> Self {
        let (style, names) = match at {
            Some(at) => (Style::Header, sheet.rows[at].fields.clone()),
            None => (Style::Numbered, (1..=sheet.usual_width()).map(made_up_name).collect()),
        };
        let has_rows = !sheet.is_all || sheet.below(at).iter().any(|row| !row.span.is_empty());
        let sampled = sheet.clone();
        let head = Head::new(style, names, has_rows, move |key| {
            let fields = sampled.below(at).iter().filter_map(|row| row.fields.get(key.index()));
            fields.filter(|field| !is_missing(field.as_bytes())).cloned().collect()
        });
        let claim = Claim { columns: Vec::new(), is_value: |_| false };
        Self { sheet: sheet.clone(), at, head, claim }
    }

    pub(super) fn find<S: Subject>(
        bytes: &[u8],
        is_all: bool,
        settings: &Settings,
        log: &Log,
    ) -> Result<Self> {
        let is_blank = bytes.strip_prefix(BOM).unwrap_or(bytes).trim_ascii().is_empty();
        ensure!(!is_blank, Format, "it is empty");
        let sheets = DELIMITERS.map(|delimiter| {
            // With a smaller limit than the bytes at hand, a stray quote does not hide the rows below it.
            let dialect = Dialect { delimiter, quotes: settings.quotes, width: 0, limit: 1 << 18 };
            Rc::new(Sheet::read(bytes, dialect, is_all))
        });
        let tried = if settings.no_header { 1 } else { MAX_TITLE_ROWS + 1 };
        let all = || {
            sheets.iter().flat_map(|sheet| {
                let rows = 0..sheet.rows.len().min(tried);
                rows.map(|at| Self::new(sheet, Some(at).filter(|_| !settings.no_header)))
            })
        };
        let claimed = |claim: fn(&Head, &Settings) -> Option<Claim>| {
            let with_claim =
                |header: Self| Some(Self { claim: claim(&header.head, settings)?, ..header });
            let is_whole = |header: &Self| !header.hides_fields(header.at.unwrap_or(0));
            let mut claimed = Vec::from_iter(all().filter(is_whole).filter_map(with_claim));
            if !settings.no_header {
                claimed.sort_by_key(|header| (header.end(), Reverse(header.width())));
            }
            claimed
        };
        let chosen = if settings.no_header {
            without_header(claimed(S::claim_by_names))
                .or_else(|| without_header(claimed(S::claim_by_values)))
        } else {
            last_above_values(claimed(S::claim_by_names))
                .or_else(|| most_like_names::<S>(claimed(S::claim_by_values)))
        };
        // If no row names the columns, the subject will fail on the widest, and say which are missing.
        let widest = || {
            let widest = all().min_by_key(|header| (Reverse(header.width()), header.end()));
            let too_long =
                error!(Limit, "line 1 is longer than 512 KiB, or a quote is never closed");
            widest.ok_or(too_long)?.checked_alone::<S>()
        };
        let mut header = chosen.map_or_else(widest, |own| own.checked(bytes, settings, log))?;
        header.head.common_mark = DecimalMark::shown_by(header.first_rows().flatten());
        Ok(header)
    }

    /// Checks that the header has no values, and adds the title. A row of values is taken for a title only if
    /// invalid rows are to be skipped.
    fn checked(mut self, bytes: &[u8], settings: &Settings, log: &Log) -> Result<Self> {
        let Some(at) = self.at else { return Ok(self) };
        let (above, own) = (&self.sheet.rows[..at], &self.sheet.rows[at]);
        // pandas names the columns of an array by their indices.
        let mut names = own.fields.iter().skip_while(|name| name.is_empty()).enumerate();
        let is_indices = at == 0 && names.all(|(index, name)| *name == index.to_string());
        ensure!(
            is_indices || !self.has_values(own),
            error!(Columns, "{} are values, not names", self.head.list(&self.claim.columns))
                .with(NO_HEADER)
        );
        let is_lost = |row: &&Row| row.fields.len() == self.width() && self.has_values(row);
        if let lost @ 1.. = above.iter().filter(is_lost).count() {
            let rows = counted(lost as u64, "row");
            let hint = hint!(
                "move the header to the top, or pass {} to take them for a title",
                SkipInvalid
            );
            let error = error!(Value, "it has {rows} with values above its header");
            ensure!(settings.skip_invalid, error.with(hint));
            let text = format!("took {rows} with values for a title, as the header is below");
            log.say(Remark::warning(text));
        }
        let title = String::from_utf8_lossy(&bytes[self.sheet.rows[0].span.start..own.span.start]);
        if title.contains(char::is_alphanumeric) {
            self.head.title = title.into();
        }
        Ok(self)
    }

    /// Checks that a row without the subject's columns can be a header at all.
    fn checked_alone<S: Subject>(self) -> Result<Self> {
        let has_values = self.head.names.iter().any(|name| S::is_value(name) && name.len() > 4);
        let error = error!(Columns, "it has no header that names its columns");
        ensure!(self.at.is_none() || !has_values, error.with(NO_HEADER));
        // If every row seen has one field, they may all be titles, with the table below the part searched.
        let is_cut_off = !self.sheet.is_all || self.sheet.rows.len() > MAX_TITLE_ROWS;
        ensure!(
            self.at.is_none() || self.width() > 1 || !is_cut_off,
            Limit,
            "no header: at most {MAX_TITLE_ROWS} title rows and 512 KiB may lie above it"
        );
        Ok(self)
    }

    /// Whether the table has one column only because the delimiter is wrong, as the row at this index shows.
    /// Split at semicolons, `price,weight` is one name, and `12.5,3.2` below it looks like a point.
    fn hides_fields(&self, row: usize) -> bool {
        let is_other = |byte: u8| byte != self.delimiter() && DELIMITERS.contains(&byte);
        self.width() == 1 && self.sheet.rows[row].fields[0].bytes().any(is_other)
    }

    fn has_values(&self, row: &Row) -> bool {
        let Claim { columns, is_value } = &self.claim;
        columns.iter().all(|&column| row.fields.get(column).is_some_and(|text| is_value(text)))
    }

    /// The name of the first column that is claimed.
    fn name(&self) -> &str {
        &self.head.names[self.claim.columns[0]]
    }

    /// Whether it is one field and then empty ones, as a spreadsheet saves a title.
    fn is_padded(&self) -> bool {
        self.width() > 1 && self.head.names[1..].iter().all(String::is_empty)
    }

    /// Whether `later`, another candidate for the header, may just be a row of this table with a bad value,
    /// such as `7,NO_GEOMETRY` below `id,wkt`. It may if it is as wide, and no more like a header than this.
    fn may_have_as_row(&self, later: &Self) -> bool {
        let likeness = |header: &Self| (!header.is_padded(), is_identifier(header.name()));
        self.claim.columns.len() == 1
            && (self.delimiter(), self.width()) == (later.delimiter(), later.width())
            && likeness(later) <= likeness(self)
    }

    fn row(&self) -> Option<&Row> {
        Some(&self.sheet.rows[self.at?])
    }

    fn below(&self) -> &[Row] {
        self.sheet.below(self.at)
    }

    /// The fields of the first rows below it.
    pub(super) fn first_rows(&self) -> impl ExactSizeIterator<Item = &[String]> {
        self.below().iter().map(|row| &row.fields[..])
    }

    pub(super) const fn width(&self) -> usize {
        self.head.names.len()
    }

    pub(super) fn delimiter(&self) -> u8 {
        self.sheet.delimiter
    }

    /// Where the names are, if there are any.
    pub(super) fn span(&self) -> Option<Range<usize>> {
        self.row().map(|row| row.span.clone())
    }

    /// Where the first row of values starts.
    pub(super) fn end(&self) -> usize {
        self.row().map_or(self.sheet.rows[0].span.start, |row| row.next)
    }

    pub(super) fn next_line(&self) -> u64 {
        self.row().map_or(1, |row| row.next_line)
    }
}

/// The delimiter under which most rows have values. Commas stand within values too, so they come last.
fn without_header(claimed: Vec<Header>) -> Option<Header> {
    claimed.into_iter().max_by_key(|header| {
        let rows = header.below().iter().filter(|row| header.has_values(row)).count();
        (rows, header.width() > 1, header.delimiter() != b',')
    })
}

/// Picks the header where a column was claimed by its values, which any row above them could do. The
/// header is as wide as the rows and has a name in that column. Of such rows, one with a usual name such as
/// `the_geom` is best, then one that is not a padded title. A tie goes to the first, so that no row is lost.
fn most_like_names<S: Subject>(mut claimed: Vec<Header>) -> Option<Header> {
    claimed.retain(|header| {
        let rows = &header.sheet.rows;
        let own = header.at.unwrap_or(0);
        let fits = |first: usize| {
            own <= first
                && rows[first].fields.len() == header.width()
                && !(own..first).any(|row| header.hides_fields(row))
        };
        rows.iter().position(|row| header.has_values(row)).is_some_and(fits)
            && !is_missing(header.name().as_bytes())
    });
    let likeness = |header: &&Header| {
        (S::is_usual_name(header.name()) && is_identifier(header.name()), !header.is_padded())
    };
    let end = claimed.iter().min_by_key(|header| Reverse(likeness(header)))?.end();
    claimed.into_iter().find(|header| header.end() == end)
}

/// Picks the header among rows that name the subject's columns. That is the first of them, unless a
/// later one lies above its first values, has values of its own, and cannot be one of its rows: then the
/// first was a title.
fn last_above_values(claimed: Vec<Header>) -> Option<Header> {
    let first_values = |header: &Header| {
        header.below().iter().find(|row| header.has_values(row)).map(|row| row.span.start)
    };
    claimed.into_iter().reduce(|best, later| {
        let gives_way = match first_values(&best) {
            Some(start) => {
                best.end() < later.end() && later.end() <= start && !best.may_have_as_row(&later)
            }
            None => true,
        };
        if gives_way && first_values(&later).is_some() { later } else { best }
    })
}
