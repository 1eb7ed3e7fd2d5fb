//! Delimited text as people save it.

pub(crate) mod block;
mod header;
mod types;

use std::{collections::HashSet, io::Cursor, sync::Arc};

use self::{
    block::{CsvBlock, decode},
    header::Header,
};
use super::{
    head::{Head, made_up_name},
    request::{Key, WholeColumn},
    sheet::Sheet,
    source::{Block, Outline, Purpose, Source},
    subject::Subject,
};
use crate::{
    error::{Result, excerpt},
    input::Text,
    log::{Log, Remark},
    settings::{DecimalMark, Settings},
    split::csv::{
        blocks::{self, Cutter},
        dialect::Dialect,
        record::Records,
    },
    values::{names::may_hold_tokens, types::Types},
};

pub(crate) struct Csv {
    header: Header,
    /// The bytes before the first row of values: any title, and the header.
    start: Vec<u8>,
    text: Text,
    pub(crate) dialect: Dialect,
    cutter: Cutter,
    sheet: Arc<Sheet>,
    settings: Settings,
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
        let dialect = Dialect {
            delimiter: header.delimiter(),
            quotes: settings.quotes,
            width: header.width(),
            limit: S::ROW_LIMITS[0],
        };
        let cutter = Cutter::new(dialect, header.end(), header.next_line());
        let replay = if S::HAS_TOTALS { text.replay()? } else { None };
        let sheet = Sheet::new(header.first_rows(), replay, cutter.clone()).into();
        Ok(Self {
            header,
            start,
            text,
            dialect,
            cutter,
            sheet,
            settings: settings.clone(),
            log: log.clone(),
        })
    }

    pub(crate) fn next(&mut self) -> Result<Option<CsvBlock>> {
        let text = self.cutter.next(&mut self.text.reader)?;
        Ok(text.map(|text| CsvBlock { text, dialect: self.dialect, sheet: self.sheet.clone() }))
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
        Records::new(row, Dialect { width: 0, ..self.dialect }, true).read(|end| {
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
}

impl Source for Csv {
    fn head(&self) -> &Head {
        &self.header.head
    }

    fn outline(&self) -> Outline {
        let has_decimal_commas =
            self.settings.decimal_mark.or(self.head().common_mark) == Some(DecimalMark::Comma);
        Outline::Csv { delimiter: self.header.delimiter(), has_decimal_commas }
    }

    fn survey(&mut self, purpose: Purpose, subject: &[Key]) -> Result<Vec<WholeColumn>> {
        self.written_names().iter().try_for_each(|name| decode(name.into()).map(drop))?;
        self.note_lost_title();
        let common_mark = self.head().common_mark.unwrap_or(DecimalMark::Point);
        let mut columns = Vec::new();
        let mut taken = HashSet::new();
        for (index, name) in self.head().names.iter().enumerate() {
            let number = index + 1;
            let sample = self.head().sample(index);
            // An S2 token may be all digits.
            let may_be_tokens = may_hold_tokens(name) && sample.iter().all(|text| text.len() <= 16);
            let types = if may_be_tokens || purpose.stays_text { Types::TEXT } else { Types::ANY };
            let mut name = if name.is_empty() { made_up_name(number) } else { name.clone() };
            while !taken.insert(name.clone()) {
                name = format!("{name}_{number}");
                self.log.say(Remark::note(format!(
                    "named column {number} {name:?}, as another has its name"
                )));
            }
            let mark = self
                .settings
                .decimal_mark
                .or(DecimalMark::shown_by(&sample))
                .unwrap_or(common_mark);
            columns.push(WholeColumn {
                mark,
                ..WholeColumn::of_text(Key::Index(index), &name, types)
            });
        }
        if !purpose.stays_text {
            self.learn_types(&mut columns, subject)?;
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
