//! GeoJSON as a table: a row for each feature, with its properties and its geometry as columns.
//!
//! The features may be in a collection, in an array, or one after the other. Plain objects are rows too.

pub(crate) mod block;
mod record;
mod survey;

use std::{
    collections::HashMap,
    io::{self, BufReader, Read, Seek, Write},
};

use geocell_shape::geojson::{Members, check_object};
use tempfile::SpooledTempFile;

use self::{block::JsonBlock, record::Record, survey::Survey};
use super::{
    head::{Facts, Head, SAMPLE_ROWS, Style},
    request::{Key, WholeColumn},
    source::{Block, Outline, Purpose, Source},
    subject::Subject,
};
use crate::{
    error::Result,
    input::Text,
    settings::Settings,
    split::{
        json::{JsonItem, JsonItems, mended},
        scanner::Scanner,
    },
    threads::{in_order, until_none},
    values::{
        form::Form,
        geometry::{Geometry, wkb_field},
        marks::members_field,
        names::is_missing,
        types::Types,
    },
};

const BLOCK_LEN: usize = 1 << 18;

/// What a text's objects are read with.
#[derive(Clone, Copy)]
struct Manner {
    limit: usize,
    are_plain: bool,
    assumes_wgs84: bool,
}

/// Takes a text apart into its objects.
struct Objects<R> {
    input: Scanner<BufReader<R>>,
    items: JsonItems,
    manner: Manner,
    count: u64,
    /// The members of the first collection: those before its features, and those after.
    members: Vec<Vec<u8>>,
}

impl<R: Read> Objects<R> {
    fn new(input: R, manner: Manner) -> Self {
        let input = Scanner::new(BufReader::with_capacity(1 << 16, input), manner.limit);
        Self { input, items: JsonItems::default(), manner, count: 0, members: Vec::new() }
    }

    fn next(&mut self) -> Result<Option<JsonBlock>> {
        let Manner { are_plain, assumes_wgs84, .. } = self.manner;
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
            let object = mended(&self.input.text);
            check_object(&Members::parse(&String::from_utf8_lossy(&object))?, assumes_wgs84)?;
            self.members
                .extend((self.members.len() < 2).then(|| object[1..object.len() - 1].to_vec()));
        }
        let first = self.count;
        self.count += objects.len() as u64;
        Ok((len > 0).then_some(JsonBlock { objects, first, are_plain, assumes_wgs84 }))
    }
}

/// A reader that keeps what it gives: in memory, or once that is much, on disk.
struct Recording<'a>(&'a mut dyn Read, &'a mut SpooledTempFile);

impl Read for Recording<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(bytes)?;
        self.1.write_all(&bytes[..len]).map(|()| len)
    }
}

pub(crate) struct Json {
    text: Text,
    manner: Manner,
    /// The reader of objects, which takes over from `text` when the first block is read.
    objects: Option<Objects<Box<dyn Read>>>,
    pub(crate) form: Form,
    /// The members of a collection that come before its features.
    pub(crate) leading: Vec<u8>,
    /// The columns of the first block.
    head: Head,
}

impl Json {
    pub(crate) fn open<S: Subject>(
        mut text: Text,
        start: &[u8],
        settings: &Settings,
    ) -> Result<Self> {
        let mut manner = Manner {
            limit: S::ROW_LIMITS[1],
            are_plain: false,
            assumes_wgs84: settings.assume_wgs84,
        };
        let mut seen = SpooledTempFile::new(8 << 20);
        let mut objects = Objects::new(Recording(&mut text.reader, &mut seen), manner);
        let first = objects.next()?;
        let leading = objects.members.first().cloned();
        let has_rows = first.is_some();
        let has_more = objects.next()?.is_some();
        let form = match start.iter().find(|byte| b"[{\x1e".contains(byte)) {
            Some(b'[') => Form::Array,
            _ if leading.is_some() => Form::Collection,
            Some(0x1e) => Form::Sequence,
            _ => Form::Lines,
        };
        drop(objects);
        seen.rewind()?;
        text.unread(seen);

        let style = if has_rows && !has_more { Style::Declared } else { Style::Open };
        let mut head = first.unwrap_or_default().with_records(false, |records| {
            manner.are_plain = records.first().is_some_and(Record::is_plain);
            Ok(head_of(records, style, manner.are_plain))
        })?;
        head.admit(S::USUAL_NAME.filter(|_| !has_rows));
        Ok(Self { text, manner, objects: None, form, leading: leading.unwrap_or_default(), head })
    }

    pub(crate) fn next(&mut self) -> Result<Option<JsonBlock>> {
        self.objects.get_or_insert_with(|| Objects::new(self.text.take(), self.manner)).next()
    }

    /// The members of a collection that come after its features, once those are read.
    pub(crate) fn trailing(&self) -> Vec<u8> {
        self.objects
            .as_ref()
            .and_then(|objects| objects.members.get(1).cloned())
            .unwrap_or_default()
    }

    /// Reads all objects, on all cores.
    fn read_through(&mut self, merges_ids: bool) -> Result<Survey> {
        let mut objects = Objects::new(self.text.duplicate()?, self.manner);
        let mut all = Survey::default();
        let survey = |block: &JsonBlock| {
            block.with_records(merges_ids, |records| {
                block.check_utf8(records).map(|()| Survey::of(records))
            })
        };
        in_order(
            1,
            until_none(|| objects.next()),
            |block, pass| pass(survey(&block)?),
            |more| all.join(more),
        )?;
        Ok(all)
    }
}

/// A column for each property of some records, and one for their geometry.
fn head_of(records: &[Record<'_>], style: Style, are_plain: bool) -> Head {
    let survey = Survey::of(records);
    let property = |(name, _): &(String, _)| (name.clone(), Key::Property(name.clone()));
    let geometry = (!are_plain).then(|| (survey.own_name("geometry"), Key::Geometry));
    let columns = Vec::from_iter(survey.properties.iter().map(property).chain(geometry));
    let sample = |(_, key): &(_, Key)| {
        let texts = records.iter().filter_map(|record| record.value(key));
        (key.clone(), texts.filter(|text| !is_missing(text.as_bytes())).map(String::from).collect())
    };
    let samples = HashMap::<_, Vec<_>>::from_iter(columns.iter().map(sample));
    let sample = move |key: &Key| samples.get(key).cloned().unwrap_or_default();
    let mut head = Head::new(style, [], !records.is_empty(), sample);
    for (column, (name, key)) in columns.into_iter().enumerate() {
        let geometry = (key == Key::Geometry).then(Geometry::of_geojson);
        head.insert(column, &name, Facts { geometry, ..Facts::of(key) });
    }
    head
}

impl Source for Json {
    fn head(&self) -> &Head {
        &self.head
    }

    fn outline(&self) -> Outline {
        Outline::Json { has_features: !self.manner.are_plain }
    }

    fn survey(&mut self, purpose: Purpose, _: &[Key]) -> Result<Vec<WholeColumn>> {
        let column = |key, name: &str, types| {
            let written = if purpose.stays_json { Types::JSON } else { types };
            WholeColumn::of_text(key, name, if purpose.stays_text { Types::TEXT } else { written })
        };
        let mut columns = Vec::new();
        let mut survey = Survey::default();
        if purpose.stays_json && purpose.is_for_features {
            // Each feature keeps its own properties, so there is no need to know them all.
            columns.push(column(Key::Id, "id", Types::JSON));
            columns.push(WholeColumn::of_arrow(Key::Members, members_field(), false));
        } else {
            survey = self.read_through(purpose.is_for_features)?;
            columns.extend(survey.id.map(|types| column(Key::Id, &survey.own_name("id"), types)));
            let property =
                |(name, types): &(String, _)| column(Key::Property(name.clone()), name, *types);
            columns.extend(survey.properties.iter().map(property));
        }
        if !self.manner.are_plain {
            columns.push(WholeColumn::of_arrow(
                Key::Geometry,
                wkb_field(&survey.own_name("geometry")),
                true,
            ));
        }
        Ok(columns)
    }

    fn next_block(&mut self, _: bool) -> Result<Option<Box<dyn Block>>> {
        Ok(self.next()?.map(|block| Box::new(block) as _))
    }
}
