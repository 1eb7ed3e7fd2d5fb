//! GeoJSON as a table: a row for each feature, with its properties and its geometry as columns.
//!
//! The features may be in a collection, in an array, or one after the other. Plain objects are rows too.

mod block;
mod columns;
mod record;

use std::{
    io::{self, BufReader, Read},
    sync::Arc,
};

use anyhow::Context;
use geocell_shell::{JsonItem, JsonItems, Members, Scanner};
use geocell_stream::Emit;

use self::block::{Attributes, Block, Key, Layout};
pub use self::columns::{JsonColumns, on_one_line};
use crate::{
    Columns, Flags, Format, Out,
    geometry::Geometry,
    head::{Head, SAMPLE_ROWS},
    input,
    log::Log,
    rows::is_missing,
    source::{self, Source, Splice, feed, pass},
    wkb_field,
};

/// The most bytes of one object. The first objects are held several times over, while their columns are found.
const OBJECT_LIMIT: usize = 100_000_000;
const BLOCK_LEN: usize = 1 << 18;

/// How the objects are arranged in the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Collection,
    Array,
    Lines,
}

/// Takes a text apart into its objects.
struct Objects<R> {
    input: Scanner<BufReader<R>>,
    items: JsonItems,
    count: u64,
    /// The members of the first collection: those before its features, and those after.
    members: Vec<String>,
}

impl<R: Read> Objects<R> {
    fn new(input: R) -> Self {
        let input = Scanner::new(BufReader::with_capacity(1 << 16, input), OBJECT_LIMIT);
        Self { input, items: JsonItems::default(), count: 0, members: Vec::new() }
    }

    fn next(&mut self, layout: &Arc<Layout>) -> anyhow::Result<Option<Block>> {
        let (mut objects, mut len) = (Vec::new(), 0);
        while len < BLOCK_LEN
            && objects.len() < SAMPLE_ROWS
            && let Some(item) = self.items.next(&mut self.input)?
        {
            if item == JsonItem::Value {
                len += self.input.text.len();
                objects.push(self.input.text.clone());
                continue;
            }
            let (text, _) = record::mended(&self.input.text);
            let members: Members<'_> = serde_json::from_str(&text).context("not JSON")?;
            geocell_shell::check_system(&members, layout.assumes_wgs84)?;
            self.members
                .extend((self.members.len() < 2).then(|| text[1..text.len() - 1].to_owned()));
        }
        let first = self.count + 1;
        self.count += objects.len() as u64;
        Ok((len > 0).then(|| Block { objects, first, layout: layout.clone() }))
    }
}

/// A reader that keeps what it gives.
struct Recording<'a>(&'a mut dyn Read, &'a mut Vec<u8>);

impl Read for Recording<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).inspect(|&len| self.1.extend_from_slice(&bytes[..len]))
    }
}

pub(crate) struct Json {
    text: input::Text,
    /// The reader of objects, which takes over from `text` when the first block is read.
    objects: Option<Objects<Box<dyn Read>>>,
    form: Form,
    /// The members of a collection that come before its features.
    leading: String,
    names: Vec<String>,
    samples: Vec<Vec<String>>,
    geometry: Geometry,
    layout: Arc<Layout>,
}

impl Json {
    /// The columns are those of the first block, and if there are more blocks, any that are `named`.
    pub(crate) fn open<'a>(
        mut text: input::Text,
        flags: &Flags,
        named: impl Iterator<Item = &'a String>,
    ) -> anyhow::Result<Self> {
        let mut layout =
            Layout { assumes_wgs84: flags.assume_wgs84, has_features: true, ..Layout::default() };
        let (mut seen, start) = (Vec::new(), Arc::new(layout.clone()));
        let mut objects = Objects::new(Recording(&mut text.reader, &mut seen));
        let first = objects.next(&start)?.unwrap_or(Block {
            objects: Vec::new(),
            first: 1,
            layout: start.clone(),
        });
        let (leading, has_more) =
            (objects.members.first().cloned(), objects.next(&start)?.is_some());
        let is_array = seen.iter().find(|it| b"[{".contains(it)) == Some(&b'[');
        let form = if is_array {
            Form::Array
        } else if leading.is_some() {
            Form::Collection
        } else {
            Form::Lines
        };
        text.unread(seen);

        first.with_records(&Log::default(), |records| {
            let mut properties = Attributes::of(records)?.properties;
            let is_known = |name: &String, known: &JsonColumns| {
                known.names().iter().any(|it| it.eq_ignore_ascii_case(name))
            };
            for name in named.filter(|_| has_more || records.is_empty()) {
                if !is_known(name, &properties) && name != "geometry" {
                    properties.learn(name, None)?;
                }
            }
            let mut names = properties.names().to_vec();
            layout.keys = names.iter().cloned().map(Key::Property).collect();
            layout.has_features = records.first().is_none_or(|it| !it.is_plain());
            if layout.has_features {
                names.push(own_name("geometry", &properties));
                layout.keys.push(Key::Geometry);
            }
            let sample = |key: &Key| {
                records
                    .iter()
                    .filter_map(|it| key.of(it))
                    .filter(|it| !is_missing(it.as_bytes()))
                    .collect()
            };
            let (samples, leading) =
                (layout.keys.iter().map(sample).collect(), leading.unwrap_or_default());
            let geometry = Geometry::of_geojson();
            Ok(Self {
                text,
                objects: None,
                form,
                leading,
                names,
                samples,
                geometry,
                layout: Arc::new(layout),
            })
        })
    }

    fn next(&mut self) -> anyhow::Result<Option<Block>> {
        self.objects.get_or_insert_with(|| Objects::new(self.text.take())).next(&self.layout)
    }
}

/// The name for a feature's own member, beside its properties.
fn own_name(name: &str, properties: &JsonColumns) -> String {
    let mut names =
        std::iter::successors(Some(name.to_owned()), |it| Some(format!("feature_{it}")));
    names.find(|it| properties.place(it).is_none()).unwrap_or_default()
}

impl Head for Json {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn sample(&self, column: usize) -> Vec<String> {
        self.samples[column].clone()
    }

    fn geometry(&self, column: usize) -> Option<&Geometry> {
        (self.layout.keys[column] == Key::Geometry).then_some(&self.geometry)
    }

    fn assumes_wgs84(&self) -> bool {
        self.layout.assumes_wgs84
    }
}

impl Source for Json {
    fn head(&self) -> &dyn Head {
        self
    }

    fn label(&self, column: usize) -> String {
        match &self.layout.keys[column] {
            Key::Property(name) => format!("property {name}"),
            Key::Geometry => "geometry".into(),
        }
    }

    fn usual_format(&self) -> Format {
        Format::Json
    }

    fn can_splice(&self, format: Format) -> bool {
        format == Format::Json
            || format == Format::JsonLines
            || (self.layout.has_features && format.is_json())
    }

    fn take_all_columns(&mut self) -> anyhow::Result<Columns> {
        let (mut objects, mut all) = (Objects::new(self.text.duplicate()?), Attributes::default());
        let step = |block: Block, emit: Emit<'_, _>| {
            pass(emit, block.with_records(&Log::default(), Attributes::of)?)
        };
        let join = |more: Attributes| {
            all.ids.join(&more.ids).and_then(|()| all.properties.join(&more.properties))
        };
        geocell_stream::map(1, |emit| feed(|| objects.next(&self.layout), emit), || step, join)?;

        let ids =
            all.ids.fields().into_iter().map(|it| it.with_name(own_name("id", &all.properties)));
        let mut columns =
            Columns { fields: ids.chain(all.properties.fields()).collect(), geometry: None };
        if self.layout.has_features {
            columns.append(&Columns::geometry(wkb_field(&own_name("geometry", &all.properties))));
        }
        Arc::make_mut(&mut self.layout).all = Some(all);
        Ok(columns)
    }

    fn next_block(&mut self) -> anyhow::Result<Option<Box<dyn source::Block>>> {
        Ok(self.next()?.map(|it| Box::new(it) as _))
    }

    fn splice(mut self: Box<Self>, job: &Splice<'_>, out: Out<'_>) -> anyhow::Result<()> {
        let form = match job.format {
            Format::GeoJson => Form::Collection,
            Format::JsonLines | Format::GeoJsonLines => Form::Lines,
            _ => self.form,
        };
        match (form, self.form) {
            (Form::Collection, Form::Collection) if self.leading.is_empty() => {
                write!(out, r#"{{"features":["#)
            }
            (Form::Collection, Form::Collection) => {
                write!(out, r#"{{{},"features":["#, self.leading)
            }
            (Form::Collection, _) => write!(out, r#"{{"type":"FeatureCollection","features":["#),
            (Form::Array, _) => write!(out, "["),
            (Form::Lines, _) => Ok(()),
        }?;
        // The first object has no comma before it.
        let mut skip = usize::from(form != Form::Lines);
        let write = |text: Vec<u8>| Ok(out.write_all(&text[std::mem::take(&mut skip)..])?);
        job.run(|| self.next(), |block| block.splice(job, form == Form::Lines), write)?;

        let trailing = self.objects.as_ref().and_then(|it| it.members.get(1));
        Ok(match (form, trailing.filter(|it| !it.is_empty() && self.form == Form::Collection)) {
            (Form::Collection, Some(members)) => writeln!(out, "\n],{members}}}"),
            (Form::Collection, None) => writeln!(out, "\n]}}"),
            (Form::Array, _) => writeln!(out, "\n]"),
            (Form::Lines, _) => Ok(()),
        }?)
    }
}
