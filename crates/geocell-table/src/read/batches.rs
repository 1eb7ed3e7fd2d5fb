//! A table that is in memory already, such as a data frame, or that a list is made into.

use arrow_array::{Array, ArrayRef, cast::AsArray, types::UInt64Type};
use arrow_schema::{Field, Schema};

use super::{
    head::{Head, SAMPLE_ROWS, Style},
    request::{Key, Request, WholeColumn},
    rows::{Rows, Values},
    source::{Block, Outline, Purpose, Source, Visit, typed_columns},
};
use crate::{
    error::{Result, ensure},
    input::Batches,
    settings::Settings,
    values::geometry::{self, Geometry},
};

/// The rows that one thread takes at a time.
const BLOCK_LEN: usize = 1 << 14;

pub(crate) struct InMemory {
    fields: Vec<Field>,
    head: Head,
    /// What a list calls its items. Each of its batches has their numbers as one more array.
    noun: Option<&'static str>,
    /// The rows of the current batch that are not in a block yet.
    current: Vec<ArrayRef>,
    rest: Batches,
    /// The rows before those.
    count: usize,
}

impl InMemory {
    pub(crate) fn new(
        schema: &Schema,
        batches: Batches,
        noun: Option<&'static str>,
        settings: &Settings,
    ) -> Result<Self> {
        let mut fields = Vec::from_iter(schema.fields().iter().map(|field| Field::clone(field)));
        // PyArrow keeps GeoParquet's metadata there when it reads a file.
        let geo = geometry::parse_geo(schema.metadata().get("geo").map(String::as_str))?;
        let declared = fields.iter().map(|field| Geometry::declared(field, &geo, None)).collect();
        let geometries = geometry::settle(declared, &mut fields, settings.assume_wgs84);
        let is_empty = |arrays: &Vec<ArrayRef>| arrays.iter().all(Array::is_empty);
        let mut rest: Batches =
            Box::new(batches.filter(move |batch| !batch.as_ref().is_ok_and(is_empty)).fuse());
        let current = next_batch(&fields, &mut rest)?;
        let (sampled, first) = (fields.clone(), current.clone());
        let sample = move |key: &Key| {
            let array = first.get(key.index()).map(|all| all.slice(0, all.len().min(SAMPLE_ROWS)));
            array
                .and_then(|array| Values::sample(&sampled[key.index()], &array).ok())
                .unwrap_or_default()
        };
        let style = if noun.is_some() { Style::List } else { Style::Declared };
        let names = fields.iter().map(|field| field.name().clone());
        let head =
            Head::new(style, names, !current.is_empty(), sample).with_types(&fields, geometries);
        Ok(Self { fields, head, noun, current, rest, count: 0 })
    }
}

/// Takes a batch and checks it. At the end it has no arrays.
fn next_batch(fields: &[Field], batches: &mut Batches) -> Result<Vec<ArrayRef>> {
    let Some(arrays) = batches.next().transpose()? else { return Ok(Vec::new()) };
    let fits = |(field, array): (&Field, &ArrayRef)| {
        array.data_type() == field.data_type() && array.len() == arrays[0].len()
    };
    ensure!(
        arrays.len() >= fields.len() && fields.iter().zip(&arrays).all(fits),
        Format,
        "the columns have different lengths, or are not those of the schema"
    );
    Ok(arrays)
}

impl Source for InMemory {
    fn head(&self) -> &Head {
        &self.head
    }

    fn outline(&self) -> Outline {
        if self.head.is_list() { Outline::List } else { Outline::Arrays }
    }

    fn survey(&mut self, _: Purpose, _: &[Key]) -> Result<Vec<WholeColumn>> {
        Ok(typed_columns(&self.head, &self.fields))
    }

    fn next_block(&mut self, _: bool) -> Result<Option<Box<dyn Block>>> {
        if self.current.iter().all(Array::is_empty) {
            self.current = next_batch(&self.fields, &mut self.rest)?;
        }
        let left = self.current.first().map_or(0, Array::len);
        let len = left.min(BLOCK_LEN);
        let split = |array: &mut ArrayRef| {
            std::mem::replace(array, array.slice(len, left - len)).slice(0, len)
        };
        let arrays = self.current.iter_mut().map(split).collect();
        let slice =
            ArrayBlock { fields: self.fields.clone(), arrays, first: self.count, noun: self.noun };
        self.count += len;
        Ok((len > 0).then(|| Box::new(slice) as _))
    }
}

struct ArrayBlock {
    fields: Vec<Field>,
    arrays: Vec<ArrayRef>,
    /// The index of its first row. Data frames count from 0.
    first: usize,
    noun: Option<&'static str>,
}

impl Block for ArrayBlock {
    fn size(&self) -> usize {
        self.arrays.iter().map(|array| array.to_data().get_slice_memory_size().unwrap_or(0)).sum()
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        let Self { fields, arrays, .. } = self;
        let position = |row| match self.noun {
            Some(noun) => {
                format!("{noun} {}", arrays[fields.len()].as_primitive::<UInt64Type>().value(row))
            }
            None => format!("row {}", self.first + row),
        };
        let rows = Rows::new(request, arrays[0].len(), &position, |key| {
            Values::array(&fields[key.index()], arrays[key.index()].clone())
        })?;
        let whole = request.arrays(rows.len, |_, column| {
            column.conform(&fields[column.key.index()], &arrays[column.key.index()])
        });
        visit(&rows, whole?)
    }
}
