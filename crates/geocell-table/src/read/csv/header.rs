//! Finding the delimiter and the header among the first lines.
//!
//! Each of the first rows is tried as the header, under each delimiter. The subject says which of them
//! name its columns. Of those, the header is the last one above the first row of values, since a title
//! can have the same words.

use std::{ops::Range, rc::Rc};

use crate::{
    error::{Result, ensure, error},
    hint::{Hint, hint},
    input::BOM,
    log::{Log, Remark, counted},
    read::{
        head::{Head, SAMPLE_ROWS, made_up_name},
        subject::Subject,
    },
    settings::{DecimalMark, Settings},
    split::csv::record::{Records, content},
    values::names::is_missing,
};

const NO_HEADER: Hint = hint!("pass {}, and give the columns by their numbers", NoHeader);
const MAX_TITLE_ROWS: usize = 100;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// The columns that a subject would have under a header.
type Claim = Vec<usize>;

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
}

impl Sheet {
    fn read(bytes: &[u8], delimiter: u8, is_all: bool) -> Self {
        let first = if bytes.starts_with(BOM) { BOM.len() } else { 0 };
        let (mut records, mut next_line) = (Records::new(&bytes[first..], delimiter, is_all), 1);
        let next = || {
            let start = first + records.position();
            let (mut fields, mut from) = (Vec::new(), start);
            let record = records.read(|end| {
                fields.push(
                    String::from_utf8_lossy(&content(&bytes[from..first + end])).trim().to_owned(),
                );
                from = first + end + 1;
            })?;
            next_line += record.lines;
            let span = start..start + record.text.len();
            Some(Row { fields, next: span.end + record.ending.len(), span, next_line })
        };
        Self {
            delimiter,
            rows: std::iter::from_fn(next).take(MAX_TITLE_ROWS + SAMPLE_ROWS).collect(),
        }
    }
}

/// One way to read the start of a table: a delimiter, and a row as its header.
pub(super) struct Header {
    sheet: Rc<Sheet>,
    /// The index of the header among the rows, unless there is none.
    at: Option<usize>,
    /// The names of the columns, if the table has no header.
    made_up: Vec<String>,
    title: String,
    /// Whether the rows that were seen are all.
    is_all: bool,
}

impl Header {
    pub(super) fn find<S: Subject>(
        bytes: &[u8],
        is_all: bool,
        settings: &Settings,
        log: &Log,
    ) -> Result<Self> {
        ensure!(
            !bytes.strip_prefix(BOM).unwrap_or(bytes).trim_ascii().is_empty(),
            Format,
            "it is empty"
        );
        let sheets = DELIMITERS.map(|it| Rc::new(Sheet::read(bytes, it, is_all)));
        let reading = |sheet: &Rc<Sheet>, at: Option<usize>| {
            let widths = sheet.rows.iter().map(|row| row.fields.len());
            let width = if at.is_none() { usual(widths) } else { 0 };
            let made_up = (1..=width).map(made_up_name).collect();
            Self { sheet: sheet.clone(), at, made_up, title: String::new(), is_all }
        };
        let readings = |sheet| {
            let sheet: &Rc<Sheet> = sheet;
            let rows =
                0..sheet.rows.len().min(if settings.no_header { 1 } else { MAX_TITLE_ROWS + 1 });
            rows.map(move |at| reading(sheet, Some(at).filter(|_| !settings.no_header)))
        };
        let all = || sheets.iter().flat_map(readings);
        let claimed = |claim: fn(&dyn Head, &Settings) -> Option<Claim>| {
            Vec::from_iter(
                all()
                    .filter(|it| !it.hides_fields())
                    .filter_map(|it| Some((claim(&it, settings)?, it))),
            )
        };
        let chosen = if settings.no_header {
            without_header::<S>(claimed(S::claim_by_names))
                .or_else(|| without_header::<S>(claimed(S::claim_by_values)))
        } else {
            last_above_values::<S>(claimed(S::claim_by_names))
                .or_else(|| most_like_names::<S>(claimed(S::claim_by_values)))
        };
        let Some((claim, mut header)) = chosen else {
            let widest = all().min_by_key(|it| (usize::MAX - it.names().len(), it.len()));
            let widest = widest.ok_or_else(|| {
                error!(Limit, "line 1 is longer than 512 KiB, or a quote is never closed")
            })?;
            // If every row seen has one field, they may all be titles, with the table below the part
            // searched.
            let is_cut_off = !is_all || widest.sheet.rows.len() > MAX_TITLE_ROWS;
            ensure!(
                settings.no_header
                    || !widest.names().iter().filter(|it| S::is_value(it)).any(|it| it.len() > 4),
                error!(Columns, "it has no header that names its columns").with(NO_HEADER)
            );
            ensure!(
                !is_cut_off || widest.names().len() > 1 || settings.no_header,
                Limit,
                "no header: at most {MAX_TITLE_ROWS} title rows and 512 KiB may lie above it"
            );
            // No row names the columns. The subject will fail on this one, and say which are missing.
            return Ok(widest);
        };
        header.check::<S>(&claim, settings, log)?;
        header.title =
            String::from_utf8_lossy(&bytes[..header.row().map_or(0, |row| row.span.start)]).into();
        Ok(header)
    }

    /// A row of values is never taken for the header, and for a title only if invalid rows are to be skipped.
    fn check<S: Subject>(&self, claim: &Claim, settings: &Settings, log: &Log) -> Result<()> {
        let Some(at) = self.at else { return Ok(()) };
        // pandas names the columns of an array by their indices.
        let mut names = self.names().iter().skip_while(|it| it.is_empty()).enumerate();
        let is_indices = at == 0 && names.all(|(index, name)| *name == index.to_string());
        let names = || (self as &dyn Head).list(claim.clone());
        ensure!(
            is_indices || !has_values::<S>(&self.sheet.rows[at], claim),
            error!(Columns, "{} are values, not names", names()).with(NO_HEADER)
        );
        let is_lost =
            |row: &&Row| row.fields.len() == self.names().len() && has_values::<S>(row, claim);
        let lost = self.sheet.rows[..at].iter().filter(is_lost).count();
        if lost > 0 {
            let rows = counted(lost as u64, "row");
            ensure!(
                settings.skip_invalid,
                error!(Value, "it has {rows} with values above its header").with(hint!(
                    "move the header to the top, or pass {} to take them for a title",
                    SkipInvalid
                ))
            );
            log.say(Remark::warning(format!(
                "took {rows} with values for a title, as the header is below"
            )));
        }
        Ok(())
    }

    /// Under another delimiter, `lat,long_stay` is one name, and each row below it one point.
    fn hides_fields(&self) -> bool {
        let first = self.row().unwrap_or(&self.sheet.rows[0]);
        let is_other = |byte: u8| byte != self.delimiter() && DELIMITERS.contains(&byte);
        self.names().len() == 1 && first.fields[0].bytes().any(is_other)
    }

    fn row(&self) -> Option<&Row> {
        Some(&self.sheet.rows[self.at?])
    }

    fn below(&self) -> &[Row] {
        &self.sheet.rows[self.at.map_or(0, |at| at + 1)..]
    }

    pub(super) fn delimiter(&self) -> u8 {
        self.sheet.delimiter
    }

    /// Where the names are, if there are any.
    pub(super) fn span(&self) -> Option<Range<usize>> {
        self.row().map(|row| row.span.clone())
    }

    /// Where the first row of values starts.
    pub(super) fn len(&self) -> usize {
        self.row().map_or(self.sheet.rows[0].span.start, |row| row.next)
    }

    pub(super) fn next_line(&self) -> u64 {
        self.row().map_or(1, |row| row.next_line)
    }

    /// The mark that all the table's numbers agree on.
    pub(super) fn common_mark(&self) -> Option<DecimalMark> {
        DecimalMark::shown_by(self.below().iter().flat_map(|row| &row.fields))
    }
}

/// The commonest width of rows that are not blank, and the larger of two.
fn usual(widths: impl Iterator<Item = usize>) -> usize {
    let mut widths = Vec::from_iter(widths);
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b);
    runs.max_by_key(|run| (run[0] > 1 && 4 * run.len() > widths.len(), run.len()))
        .map_or(1, |run| run[0])
}

fn has_values<S: Subject>(row: &Row, claim: &Claim) -> bool {
    claim.iter().all(|&it| row.fields.get(it).is_some_and(|it| S::is_value(it)))
}

/// The delimiter under which most rows have values. Commas stand within values too, so they come last.
fn without_header<S: Subject>(claimed: Vec<(Claim, Header)>) -> Option<(Claim, Header)> {
    let score = |(claim, header): &(Claim, Header)| {
        let rows = header.below().iter().filter(|row| has_values::<S>(row, claim)).count();
        (rows, header.names().len() > 1, header.delimiter() != b',')
    };
    claimed.into_iter().max_by_key(score)
}

fn in_order(mut claimed: Vec<(Claim, Header)>) -> Vec<(Claim, Header)> {
    claimed.sort_by_key(|(_, header)| (header.len(), usize::MAX - header.names().len()));
    claimed
}

/// Picks the header where a column was claimed by its values, which any row above them could do. The
/// header is as wide as the rows and has a name in that column. The last usual name wins, or else the
/// first row.
fn most_like_names<S: Subject>(claimed: Vec<(Claim, Header)>) -> Option<(Claim, Header)> {
    let mut claimed = in_order(claimed);
    claimed.retain(|(claim, header)| {
        let first = header.sheet.rows.iter().position(|row| has_values::<S>(row, claim));
        let fits = |at: usize| {
            Some(at) >= header.at && header.sheet.rows[at].fields.len() == header.names().len()
        };
        first.is_some_and(fits) && !is_missing(header.names()[claim[0]].as_bytes())
    });
    let is_usual = |(claim, header): &(Claim, Header)| {
        S::is_usual_name(&header.names()[claim[0]]) && !S::is_value(&header.names()[claim[0]])
    };
    let len = claimed.get(claimed.iter().rposition(is_usual).unwrap_or(0))?.1.len();
    claimed.into_iter().find(|it| it.1.len() == len)
}

/// Picks the header among rows that name the subject's columns. That is the first of them, unless a
/// later one lies above its first values and has values of its own: then the first was a title.
fn last_above_values<S: Subject>(claimed: Vec<(Claim, Header)>) -> Option<(Claim, Header)> {
    let first_values = |(claim, header): &(Claim, Header)| {
        header.below().iter().find(|row| has_values::<S>(row, claim)).map(|row| row.span.start)
    };
    let mut claimed = in_order(claimed).into_iter();
    let mut best = claimed.next()?;
    for later in claimed {
        let is_title = later.1.len() > best.1.len()
            && first_values(&best).is_none_or(|start| start >= later.1.len());
        let is_wider = later.1.len() == best.1.len() && first_values(&best).is_none();
        if (is_title || is_wider) && first_values(&later).is_some() {
            best = later;
        }
    }
    Some(best)
}

impl Head for Header {
    fn names(&self) -> &[String] {
        self.row().map_or(&self.made_up, |row| &row.fields)
    }

    fn sample(&self, column: usize) -> Vec<String> {
        let fields = self.below().iter().filter_map(|row| row.fields.get(column));
        fields.filter(|it| !is_missing(it.as_bytes())).cloned().collect()
    }

    fn decimal_mark(&self, column: usize) -> Option<DecimalMark> {
        DecimalMark::shown_by(&self.sample(column)).or_else(|| self.common_mark())
    }

    fn has_rows(&self) -> bool {
        !self.is_all || self.below().iter().any(|row| !row.span.is_empty())
    }

    fn title(&self) -> Option<&str> {
        Some(self.title.trim_start_matches('\u{feff}'))
            .filter(|it| it.contains(char::is_alphanumeric))
    }

    fn is_numbered(&self) -> bool {
        self.at.is_none()
    }
}
