//! Some rows, which one thread parses.

use std::{borrow::Cow, sync::Arc};

use arrow_array::ArrayRef;

use crate::{
    error::{Error, Result, ensure},
    read::{
        request::Request,
        rows::{Rows, Values},
        sheet::{Sheet, SheetBlock},
        source::{Block, Visit},
    },
    split::csv::{blocks::Chunk, dialect::Dialect, index::Index},
};

/// The most empty fields to add to the short rows of one block.
const MAX_MISSING: usize = 1 << 26;

pub(crate) struct CsvBlock {
    pub(crate) text: Chunk,
    pub(crate) dialect: Dialect,
    pub(super) sheet: Arc<Sheet>,
}

impl CsvBlock {
    /// The index, for work that gives each row a value in each column.
    pub(crate) fn full_index(&self) -> Result<Index<'_>> {
        let Self { text, dialect, .. } = self;
        let index = Index::new(text, *dialect)?;
        ensure!(
            index.len() * dialect.width <= MAX_MISSING + text.bytes.len(),
            Limit,
            "the rows from line {} lack more than {MAX_MISSING} fields: the header has {} columns",
            text.line,
            dialect.width
        );
        Ok(index)
    }

    pub(crate) fn with_rows<T>(
        &self,
        index: &Index<'_>,
        request: &Request,
        job: impl FnOnce(&Rows<'_>, Vec<ArrayRef>) -> Result<T>,
    ) -> Result<T> {
        with_rows(SheetBlock { sheet: &self.sheet, index }, request, job)
    }
}

pub(crate) fn with_rows<T>(
    block: SheetBlock<'_>,
    request: &Request,
    job: impl FnOnce(&Rows<'_>, Vec<ArrayRef>) -> Result<T>,
) -> Result<T> {
    let index = block.index;
    let position = |row| format!("line {}", index.line(row));
    let rows = Rows::new(request, index.len(), &position, |key| {
        Ok(Values::Csv(index.column(key.index())))
    })?;
    let whole = request.arrays(index.len(), |_, column| {
        let fields = || index.fields(column.key.index());
        // An empty text is told from a null by its quotes.
        let text = |(row, field): (usize, _)| match decode(index.dialect.content(field)) {
            Ok(text) => Ok(Some(text).filter(|_| !field.is_empty())),
            Err(error) => Err(error.at(position(row))),
        };
        let is_text = column.field.data_type().is_string();
        let texts =
            fields().take_while(|_| is_text).enumerate().map(text).collect::<Result<Vec<_>>>()?;
        let bare = fields().map(|field| index.dialect.bare(field));
        Ok(column.types.array(column.mark, bare, texts.into_iter()))
    })?;
    let ends_a_sheet = index.text.is_last;
    job(&Rows { broken: &index.broken, sheet: Some(block), ends_a_sheet, ..rows }, whole)
}

impl Block for CsvBlock {
    fn size(&self) -> usize {
        self.text.bytes.len()
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        let index = match request.whole[..] {
            [] => Index::new(&self.text, self.dialect),
            _ => self.full_index(),
        };
        self.with_rows(&index?, request, visit)
    }
}

pub(crate) fn decode(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>> {
    match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes)
            .map(Cow::from)
            .map_err(|_| Error::not_utf8(&String::from_utf8_lossy(bytes))),
        Cow::Owned(bytes) => decode(Cow::from(&bytes)).map(|text| text.into_owned().into()),
    }
}
