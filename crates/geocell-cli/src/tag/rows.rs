//! One block of rows: from fields to numbers, through the batch kernels, and back to text.

use std::{fmt, ops::AddAssign};

use anyhow::ensure;
use h3_grid::{CellIndex, Resolution};
use s2_cell::{CellId, Lat, LatLng, Level, Lng};

use crate::table::{Block, Header, Records, unquote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    S2(Level),
    H3(Resolution),
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::S2(level) => write!(f, "s2_{level}"),
            Self::H3(resolution) => write!(f, "h3_{resolution}"),
        }
    }
}

enum Cells {
    S2(Vec<CellId>),
    H3(Vec<CellIndex>),
}

impl Column {
    fn encode(self, lats: Lat<&[f64]>, lngs: Lng<&[f64]>) -> anyhow::Result<Cells> {
        Ok(match self {
            Self::S2(level) => {
                let mut cells = vec![CellId::MIN; lats.0.len()];
                s2_cell::encode_batch(lats, lngs, level, &mut cells).map(|()| Cells::S2(cells))
            }
            Self::H3(resolution) => {
                let mut cells = vec![CellIndex::MIN; lats.0.len()];
                h3_grid::encode_batch(lats, lngs, resolution, &mut cells).map(|()| Cells::H3(cells))
            }
        }?)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("line {line}{problem}")]
pub(super) struct BadRow {
    line: u64,
    problem: String,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) rows: u64,
    pub(super) empty: u64,
    pub(super) invalid: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = Self {
            rows: self.rows + other.rows,
            empty: self.empty + other.empty,
            invalid: self.invalid + other.invalid,
        };
    }
}

/// A block with its new columns or, when counting, only its cells.
#[derive(Default)]
pub(super) struct Tagged {
    pub(super) text: Vec<u8>,
    pub(super) ids: Vec<u64>,
    pub(super) tally: Tally,
}

pub(super) struct Tagger {
    pub(super) header: Header,
    pub(super) columns: Vec<Column>,
    pub(super) skip_invalid: bool,
    pub(super) is_counting: bool,
}

/// A row is written in two parts around its new fields, so that they line up with the header.
struct Row {
    /// Where the header's columns end in it, in the block.
    cut: u32,
    /// The delimiters that it lacks, or `None` for a blank line.
    missing: Option<u32>,
    has_place: bool,
}

/// How many rows go through the kernels at once.
const RUN: usize = 4096;
/// The most empty fields to add to the short rows of one block.
const MAX_MISSING: u64 = 1 << 26;

impl Tagger {
    pub(super) fn first_lines(&self) -> anyhow::Result<Vec<u8>> {
        if self.is_counting {
            return Ok(Vec::new());
        }
        let mut text = self.header.text.clone();
        for name in self.columns.iter().map(Column::to_string) {
            ensure!(!self.header.names.contains(&name), "it has a column {name} already");
            text.push(self.header.delimiter);
            text.extend(name.bytes());
        }
        Ok([&text[..], &self.header.ending].concat())
    }

    pub(super) fn tag(&self, block: &Block) -> anyhow::Result<Tagged> {
        let (mut tagged, mut line) = (Tagged::default(), block.line);
        let mut records = Records::new(&block.bytes, self.header.delimiter, true);
        let (mut rows, mut lats, mut lngs, mut missing) = (Vec::new(), Vec::new(), Vec::new(), 0);
        tagged.text.reserve(if self.is_counting { 0 } else { 2 * block.bytes.len() });
        while records.position() < block.bytes.len() {
            let first = records.position();
            while rows.len() < RUN
                && let Some((mut row, lines, place)) = self.read_row(&mut records)
            {
                tagged.tally.rows += u64::from(row.missing.is_some());
                match place {
                    Ok(Some(place)) => {
                        lats.push(place.lat());
                        lngs.push(place.lng());
                        row.has_place = true;
                    }
                    Ok(None) => tagged.tally.empty += u64::from(row.missing.is_some()),
                    Err(_) if self.skip_invalid => tagged.tally.invalid += 1,
                    Err(problem) => return Err(BadRow { line, problem }.into()),
                }
                line += lines;
                missing += u64::from(row.missing.unwrap_or(0));
                rows.push(row);
            }
            ensure!(
                missing <= MAX_MISSING || self.is_counting,
                "the rows from line {} lack more than {MAX_MISSING} fields: the header has {} columns",
                block.line,
                self.header.names.len()
            );
            let columns = self.columns.iter().map(|column| column.encode(Lat(&lats), Lng(&lngs)));
            match &columns.collect::<anyhow::Result<Vec<_>>>()?[..] {
                [Cells::S2(cells)] if self.is_counting => {
                    tagged.ids.extend(cells.iter().map(|it| it.get()));
                }
                [Cells::H3(cells)] if self.is_counting => {
                    tagged.ids.extend(cells.iter().map(|it| it.get()));
                }
                columns => {
                    let bytes = &block.bytes[..records.position()];
                    self.write_rows(bytes, first, &rows, columns, &mut tagged.text);
                }
            }
            rows.clear();
            lats.clear();
            lngs.clear();
        }
        Ok(tagged)
    }

    /// The next row, its number of lines, and its place or what is wrong with it.
    fn read_row(
        &self,
        records: &mut Records<'_>,
    ) -> Option<(Row, u64, Result<Option<LatLng>, String>)> {
        let Header { ref names, coordinates, .. } = self.header;
        let (mut fields, mut count, mut has_more) = ([&b""[..]; 2], 0, false);
        let mut cut = records.position();
        let record = records.read(
            #[inline(always)]
            |field| {
                if count == coordinates[0] {
                    fields[0] = field;
                } else if count == coordinates[1] {
                    fields[1] = field;
                }
                if count < names.len() {
                    cut += field.len() + usize::from(count > 0);
                } else {
                    has_more |= !unquote(field).is_empty();
                }
                count += 1;
            },
        )?;
        let is_blank = count == 1 && record.text.trim_ascii().iter().all(|&byte| byte == 0x1a);
        let missing = (!is_blank).then(|| names.len().saturating_sub(count) as u32);
        let row = Row { cut: cut as u32, missing, has_place: false };
        let place = match (has_more, is_blank) {
            (true, _) => Err(format!(
                " has {count} fields, and the header {}: is a delimiter in a field not quoted?",
                names.len()
            )),
            (_, true) => Ok(None),
            _ => self.place(fields.map(unquote)),
        };
        Some((row, record.lines, place))
    }

    #[inline]
    fn place(&self, fields: [&[u8]; 2]) -> Result<Option<LatLng>, String> {
        if let (Ok(lat), Ok(lng @ -360.0..=360.0)) =
            (fast_float2::parse(fields[0]), fast_float2::parse(fields[1]))
            && let Ok(place) = LatLng::new(Lat(lat), Lng(lng))
        {
            return Ok(Some(place));
        }
        self.untidy_place(fields)
    }

    #[cold]
    fn untidy_place(&self, fields: [&[u8]; 2]) -> Result<Option<LatLng>, String> {
        let problem = |axis: usize, what: &dyn fmt::Display| {
            let column = self.header.coordinates[axis];
            format!(", column {} ({}): {what}", column + 1, self.header.names[column])
        };
        let [lat, lng] = [0, 1].map(|axis| {
            let text = || String::from_utf8_lossy(&fields[axis][..fields[axis].len().min(40)]);
            degrees(fields[axis]).map_err(|()| {
                problem(axis, &format_args!("{:?} is not a number of degrees", text()))
            })
        });
        let Some((lat, lng)) = lat?.zip(lng?) else { return Ok(None) };
        if lng.abs() > 360.0 {
            return Err(problem(1, &format_args!("longitude {lng} is beyond ±360")));
        }
        LatLng::new(Lat(lat), Lng(lng)).map(Some).map_err(|error| problem(0, &error))
    }

    fn write_rows(
        &self,
        bytes: &[u8],
        mut start: usize,
        rows: &[Row],
        columns: &[Cells],
        text: &mut Vec<u8>,
    ) {
        let mut index = 0;
        for row in rows {
            text.extend_from_slice(&bytes[start..row.cut as usize]);
            if let Some(missing) = row.missing {
                text.resize(text.len() + missing as usize, self.header.delimiter);
                for cells in columns {
                    text.push(self.header.delimiter);
                    match cells {
                        _ if !row.has_place => {}
                        Cells::S2(cells) => {
                            text.extend_from_slice(cells[index].to_token().as_bytes());
                        }
                        Cells::H3(cells) => {
                            text.extend_from_slice(cells[index].to_text().as_bytes());
                        }
                    }
                }
            }
            (start, index) = (row.cut as usize, index + usize::from(row.has_place));
        }
        text.extend_from_slice(&bytes[start..]);
    }
}

/// A number, correctly rounded, or `None` for an empty field. Degrees never reach the thousands, so
/// a comma in them is a decimal comma.
fn degrees(field: &[u8]) -> Result<Option<f64>, ()> {
    let parse =
        |text: &[u8]| fast_float2::parse(text).ok().filter(|number: &f64| number.is_finite());
    let latin_1 = || field.iter().copied().map(char::from).collect();
    let text: String = str::from_utf8(field).map_or_else(|_| latin_1(), String::from);
    let text = text.trim().trim_end_matches('°').replace(',', ".").replace('−', "-");
    if text.is_empty() { Ok(None) } else { parse(text.as_bytes()).map(Some).ok_or(()) }
}
