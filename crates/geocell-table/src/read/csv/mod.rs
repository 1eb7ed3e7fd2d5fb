//! Delimited text as people save it.

mod header;

use std::{borrow::Cow, collections::HashSet, io::Cursor, sync::Arc};

use arrow_array::ArrayRef;

use self::header::Header;
use super::{
    head::{Head, made_up_name},
    request::{Key, Request, WholeColumn},
    rows::{Rows, Values},
    source::{Block, Outline, Purpose, Source, Visit},
    subject::Subject,
};
use crate::{
    error::{Error, Result, ensure, excerpt},
    input::Text,
    log::{Log, Remark},
    settings::{DecimalMark, Settings},
    split::csv::{
        blocks::{self, Cutter},
        index::Index,
        record::{Records, content, unquote},
    },
    threads::{in_order, until_none},
    values::{
        names::{is_for_cells, is_label, is_missing},
        types::Types,
    },
};

/// The most empty fields to add to the short rows of one block.
const MAX_MISSING: usize = 1 << 26;

pub(crate) struct Csv {
    header: Header,
    /// The bytes before the first row of values: any title, and the header.
    start: Vec<u8>,
    text: Text,
    cutter: Cutter,
    given_mark: Option<DecimalMark>,
    log: Arc<Log>,
}

impl Csv {
    pub(crate) fn open<S: Subject>(
        mut text: Text,
        settings: &Settings,
        log: &Arc<Log>,
    ) -> Result<Self> {
        let (head, is_all) = blocks::read_head(&mut text.reader)?;
        let header = Header::find::<S>(&head, is_all, settings, log)?;
        let start = head[..header.end()].to_vec();
        text.unread(Cursor::new(head));
        let cutter =
            Cutter::new(header.delimiter(), header.end(), header.next_line(), S::ROW_LIMITS[0]);
        Ok(Self {
            header,
            start,
            text,
            cutter,
            given_mark: settings.decimal_mark,
            log: log.clone(),
        })
    }

    pub(crate) fn next(&mut self) -> Result<Option<CsvBlock>> {
        let text = self.cutter.next(&mut self.text.reader)?;
        Ok(text.map(|text| CsvBlock {
            text,
            delimiter: self.header.delimiter(),
            width: self.header.width(),
        }))
    }

    /// The bytes before the first row of values: those up to the end of the names, and those after it.
    pub(crate) fn start(&self) -> (&[u8], &[u8]) {
        self.start.split_at(self.header.span().map_or(self.start.len(), |span| span.end))
    }

    /// The names as they are written, with any quotes.
    pub(crate) fn written_names(&self) -> Vec<Vec<u8>> {
        let Some(span) = self.header.span() else {
            return self.head().names.iter().map(|name| name.clone().into()).collect();
        };
        let row = &self.start[span];
        let mut names = Vec::new();
        let mut from = 0;
        Records::new(row, self.header.delimiter(), true).read(|end| {
            names.push(row[std::mem::replace(&mut from, end + 1)..end].to_vec());
        });
        names
    }

    pub(crate) fn note_lost_title(&self) {
        let title = &self.head().title;
        if !title.is_empty() {
            self.log.say(Remark::note(format!("left out the title {:?}", excerpt(title.trim()))));
        }
    }

    /// Narrows each column's types to those that hold all its values, on all cores.
    fn learn_types(&mut self, columns: &mut [WholeColumn]) -> Result<()> {
        let delimiter = self.header.delimiter();
        let width = columns.len();
        let start = Vec::from_iter(columns.iter().map(|column| (column.types, column.mark)));
        let mut input = self.text.duplicate()?;
        let mut cutter = self.cutter.clone();
        in_order(
            1,
            until_none(|| cutter.next(&mut input)),
            |text, pass| {
                let block = CsvBlock { text, delimiter, width };
                let index = block.full_index()?;
                let of_column = |(column, &(mut types, mark)): (usize, &(Types, _))| {
                    let mut values =
                        index.fields(column).map(unquote).filter(|text| !is_missing(text));
                    while types != Types::TEXT
                        && let Some(value) = values.next()
                    {
                        types &= Types::of(value, mark).or_text();
                    }
                    types
                };
                pass(Vec::from_iter(start.iter().enumerate().map(of_column)))
            },
            |types| {
                columns.iter_mut().zip(types).for_each(|(column, types)| column.types &= types);
                Ok(())
            },
        )
    }
}

impl Source for Csv {
    fn head(&self) -> &Head {
        &self.header.head
    }

    fn outline(&self) -> Outline {
        let has_decimal_commas =
            self.given_mark.or(self.head().common_mark) == Some(DecimalMark::Comma);
        Outline::Csv { delimiter: self.header.delimiter(), has_decimal_commas }
    }

    fn survey(&mut self, purpose: Purpose) -> Result<Vec<WholeColumn>> {
        self.written_names().iter().try_for_each(|name| decode(name.into()).map(drop))?;
        self.note_lost_title();
        let common_mark = self.head().common_mark.unwrap_or(DecimalMark::Point);
        let mut columns = Vec::new();
        let mut taken = HashSet::new();
        for (index, name) in self.head().names.iter().enumerate() {
            let number = index + 1;
            let sample = self.head().sample(index);
            // An S2 token may be all digits.
            let may_be_tokens = is_for_cells(name) && sample.iter().all(|text| text.len() <= 16);
            let types = if may_be_tokens || purpose.stays_text { Types::TEXT } else { Types::ANY };
            let mut name = if name.is_empty() { made_up_name(number) } else { name.clone() };
            while !taken.insert(name.clone()) {
                name = format!("{name}_{number}");
                self.log.say(Remark::note(format!(
                    "named column {number} {name:?}, as another has its name"
                )));
            }
            let mark = self.given_mark.or(DecimalMark::shown_by(&sample)).unwrap_or(common_mark);
            columns.push(WholeColumn {
                mark,
                ..WholeColumn::of_text(Key::Index(index), &name, types)
            });
        }
        if !purpose.stays_text {
            self.learn_types(&mut columns)?;
            for column in &mut columns {
                column.field = column.types.field(column.field.name());
            }
        }
        Ok(columns)
    }

    fn next_block(&mut self, _: bool) -> Result<Option<Box<dyn Block>>> {
        Ok(self.next()?.map(|block| Box::new(block) as _))
    }
}

fn decode(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>> {
    match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes)
            .map(Cow::from)
            .map_err(|_| Error::not_utf8(&String::from_utf8_lossy(bytes))),
        Cow::Owned(bytes) => decode(Cow::from(&bytes)).map(|text| text.into_owned().into()),
    }
}

pub(crate) struct CsvBlock {
    pub(crate) text: blocks::Chunk,
    pub(crate) delimiter: u8,
    width: usize,
}

impl CsvBlock {
    /// The index, for work that gives each row a value in each column.
    pub(crate) fn full_index(&self) -> Result<Index<'_>> {
        let Self { ref text, delimiter, width } = *self;
        let index = Index::new(text, delimiter, width);
        ensure!(
            index.len() * width <= MAX_MISSING + text.bytes.len(),
            Limit,
            "the rows from line {} lack more than {MAX_MISSING} fields: the header has {width} columns",
            text.line
        );
        Ok(index)
    }

    pub(crate) fn with_rows<T>(
        &self,
        index: &Index<'_>,
        request: &Request,
        job: impl FnOnce(&Rows<'_>, Vec<ArrayRef>) -> Result<T>,
    ) -> Result<T> {
        let position = |row| format!("line {}", index.line(row));
        let mut rows = Rows::new(request, index.len(), &position, |key| {
            Ok(Values::Csv(index.column(key.index())))
        })?;
        // Labels such as "Total" are sought in the first and last block only. That covers a spreadsheet
        // of ordinary size, and the grand total of a longer one.
        if self.text.is_first || self.text.is_last {
            let has_label = |&row: &usize| {
                (0..self.width.min(8)).any(|column| is_label(index.field(row, column)))
            };
            rows.labelled = (0..index.len()).filter(has_label).collect();
        }
        let whole = request.arrays(index.len(), |_, column| {
            let fields = || index.fields(column.key.index());
            // An empty text is told from a null by its quotes.
            let text = |(row, field): (usize, _)| match decode(content(field)) {
                Ok(text) => Ok(Some(text).filter(|_| !field.is_empty())),
                Err(error) => Err(error.at(position(row))),
            };
            let is_text = column.field.data_type().is_string();
            let texts =
                fields().enumerate().filter(|_| is_text).map(text).collect::<Result<Vec<_>>>()?;
            Ok(column.types.array(column.mark, fields().map(unquote), texts.into_iter()))
        })?;
        job(&Rows { broken: &index.broken, ends_a_sheet: self.text.is_last, ..rows }, whole)
    }
}

impl Block for CsvBlock {
    fn size(&self) -> usize {
        self.text.bytes.len()
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        let index = match request.whole[..] {
            [] => Index::new(&self.text, self.delimiter, self.width),
            _ => self.full_index()?,
        };
        self.with_rows(&index, request, visit)
    }
}
