//! Delimited text as people save it.
//!
//! Rows are passed on byte for byte, so this finds where fields are and never rewrites them.

mod blocks;
mod decimal;
mod header;
mod index;
mod marks;
mod record;
mod regular;

use std::{borrow::Cow, collections::HashSet, sync::Arc};

use anyhow::ensure;
use arrow_array::ArrayRef;
use geocell_shell::{excerpt, legacy_text};
use geocell_stream::Emit;

use self::{blocks::Cutter, header::Header, index::Index};
pub(crate) use self::{
    index::Column,
    record::{content, unquote},
};
use crate::{
    Columns, DecimalMark, Fields, Flags, Format, Out, Remark, Subject, Syntax,
    cells::is_for_cells,
    head::{Head, made_up_name},
    input,
    log::{Count, Log},
    output::append,
    rows::{Request, is_missing},
    source::{self, Source, Splice, Visit, feed, pass},
    types::Types,
};

/// The most empty fields to add to the short rows of one block.
const MAX_MISSING: usize = 1 << 26;

pub(crate) struct Csv {
    header: Header,
    /// The bytes before the first row of values: any title, and the header.
    start: Vec<u8>,
    text: input::Text,
    cutter: Cutter,
    layout: Arc<Layout>,
    given_mark: Option<DecimalMark>,
    log: Arc<Log>,
}

/// What the blocks share.
struct Layout {
    delimiter: u8,
    width: usize,
    /// The type of each column and the mark of its numbers, once all columns are wanted.
    types: Vec<(Types, DecimalMark)>,
}

impl Csv {
    pub(crate) fn open<S: Subject>(
        mut text: input::Text,
        flags: &Flags,
        own: &S::Flags,
        log: &Arc<Log>,
    ) -> anyhow::Result<Self> {
        let ((head, is_all), mut remarks) = (blocks::read_head(&mut text.reader)?, Vec::new());
        let header = Header::find::<S>(&head, is_all, flags, own, &mut remarks)?;
        log.say_all(remarks);
        let start = head[..header.len()].to_vec();
        text.unread(head);
        let layout = Arc::new(Layout {
            delimiter: header.delimiter(),
            width: header.names().len(),
            types: Vec::new(),
        });
        Ok(Self {
            cutter: cutter(&header),
            header,
            start,
            text,
            layout,
            given_mark: flags.decimal_mark,
            log: log.clone(),
        })
    }

    fn next(&mut self) -> anyhow::Result<Option<Block>> {
        Ok(self
            .cutter
            .next(&mut self.text.reader)?
            .map(|text| Block { text, layout: self.layout.clone() }))
    }

    /// Reads all rows, on all cores.
    fn learn_types(&mut self) -> anyhow::Result<Vec<(Types, DecimalMark)>> {
        let (header, layout, common) = (&self.header, &self.layout, self.header.common_mark());
        let start = |(column, name): (usize, &String)| {
            let sample = header.sample(column);
            let mark = self.given_mark.or(DecimalMark::shown_by(&sample)).or(common);
            // An S2 token may be all digits.
            let may_be_tokens = is_for_cells(name) && sample.iter().all(|it| it.len() <= 16);
            (
                if may_be_tokens { Types::TEXT } else { Types::ANY },
                mark.unwrap_or(DecimalMark::Point),
            )
        };
        let start = Vec::from_iter(header.names().iter().enumerate().map(start));
        let step = |text: blocks::Text, emit: Emit<'_, Vec<Types>>| {
            let index = layout.index(&text)?;
            let of_column = |(column, &(mut types, mark)): (usize, &(Types, _))| {
                let mut values = index.fields(column).map(unquote).filter(|it| !is_missing(it));
                while types != Types::TEXT
                    && let Some(value) = values.next()
                {
                    types &= Types::of(value, mark).or_text();
                }
                types
            };
            pass(emit, start.iter().enumerate().map(of_column).collect())
        };
        let (mut input, mut cutter, mut all) =
            (self.text.duplicate()?, cutter(header), start.clone());
        let narrow = |types: Vec<Types>| {
            all.iter_mut().zip(types).for_each(|(all, types)| all.0 &= types);
            Ok(())
        };
        geocell_stream::map(1, |emit| feed(|| cutter.next(&mut input), emit), || &step, narrow)?;
        Ok(all)
    }
}

fn cutter(header: &Header) -> Cutter {
    Cutter::new(header.delimiter(), header.len(), header.next_line())
}

impl Source for Csv {
    fn head(&self) -> &dyn Head {
        &self.header
    }

    fn label(&self, column: usize) -> String {
        let name =
            (!self.header.is_numbered()).then(|| format!(" ({})", self.header.names()[column]));
        format!("column {}{}", column + 1, name.unwrap_or_default())
    }

    fn usual_format(&self) -> Format {
        Format::Csv
    }

    fn can_splice(&self, format: Format) -> bool {
        format == Format::Csv || (format == Format::Tsv && self.layout.delimiter == b'\t')
    }

    fn take_all_columns(&mut self) -> anyhow::Result<Columns> {
        let (types, mut columns, mut taken) =
            (self.learn_types()?, Columns::default(), HashSet::new());
        for (number, (name, (types, _))) in (1..).zip(self.header.names().iter().zip(&types)) {
            let mut name = if name.is_empty() { made_up_name(number) } else { name.clone() };
            while !taken.insert(name.clone()) {
                name = format!("{name}_{number}");
                self.log.say(Remark::note(format!(
                    "named column {number} {name:?}, as another has its name"
                )));
            }
            columns.fields.push(types.field(&name));
        }
        if let Some(title) = self.header.title() {
            self.log.say(Remark::note(format!("left out the title {:?}", excerpt(title.trim()))));
        }
        self.layout = Arc::new(Layout { types, ..*self.layout });
        Ok(columns)
    }

    fn next_block(&mut self) -> anyhow::Result<Option<Box<dyn source::Block>>> {
        Ok(self.next()?.map(|it| Box::new(it) as _))
    }

    fn splice(mut self: Box<Self>, job: &Splice<'_>, out: Out<'_>) -> anyhow::Result<()> {
        let (names, ending) =
            self.start.split_at(self.header.end_of_names().unwrap_or(self.start.len()));
        let mut start = names.to_vec();
        if !self.header.is_numbered() {
            Fields::header(job.fields(), self.layout.delimiter, &mut start);
        }
        out.write_all(&[&start, ending].concat())?;
        job.run(|| self.next(), |block| block.splice(job), |text| Ok(out.write_all(&text)?))
    }
}

impl Layout {
    /// For work that gives each row a value in each column.
    fn index<'a>(&self, text: &'a blocks::Text) -> anyhow::Result<Index<'a>> {
        let index = Index::new(text, self.delimiter, self.width);
        ensure!(
            index.len() * self.width <= MAX_MISSING + text.bytes.len(),
            "the rows from line {} lack more than {MAX_MISSING} fields: the header has {} columns",
            text.line,
            self.width
        );
        Ok(index)
    }
}

struct Block {
    text: blocks::Text,
    layout: Arc<Layout>,
}

impl Block {
    /// A row is written in two parts around its new fields, so that they line up with the header.
    fn splice(&self, job: &Splice<'_>) -> anyhow::Result<Vec<u8>> {
        let (bytes, delimiter, index) =
            (&self.text.bytes, self.layout.delimiter, self.layout.index(&self.text)?);
        let new = Fields::new(
            job.fields(),
            &index.with_rows(job.request, job.make)?,
            Syntax::Csv(delimiter),
        )?;
        let (mut out, mut start) =
            (Vec::with_capacity(bytes.len() + 24 * job.fields().len() * index.len()), 0);
        for row in 0..index.len() {
            let (cut, missing) = index.cut(row);
            append::<64>(bytes, start..cut, &mut out);
            if missing > 0 {
                out.resize(out.len() + missing, delimiter);
            }
            new.write(row, &mut out);
            start = cut;
        }
        out.extend_from_slice(&bytes[start..]);
        Ok(out)
    }

    fn array(&self, index: &Index<'_>, column: usize, log: &Log) -> ArrayRef {
        let (types, mark) = self.layout.types[column];
        let text = |field| {
            let content = content(field);
            let text = match &content {
                Cow::Borrowed(bytes) => legacy_text(bytes),
                Cow::Owned(bytes) => legacy_text(bytes).into_owned().into(),
            };
            log.add(Count::LegacyTexts, (text.len() != content.len()).into());
            // An empty text is told from a null by its quotes.
            Some(text).filter(|_| !field.is_empty())
        };
        types.array(mark, index.fields(column).map(unquote), index.fields(column).map(text))
    }
}

impl source::Block for Block {
    fn size(&self) -> usize {
        self.text.bytes.len()
    }

    fn read(&self, request: Request<'_>, visit: Visit<'_>) -> anyhow::Result<()> {
        let index = Index::new(&self.text, self.layout.delimiter, self.layout.width);
        let all =
            (0..self.layout.types.len()).map(|column| self.array(&index, column, request.log));
        index.with_rows(request, |rows| visit(rows, all.collect()))
    }
}
