//! A table that is in memory already, such as a data frame, or that a list is made into.

use std::iter::Peekable;

use arrow_array::{Array, ArrayRef, cast::AsArray, types::UInt64Type};
use arrow_schema::{Field, Schema};

use super::{
    head::{Head, SAMPLE_ROWS},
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
    names: Vec<String>,
    geometries: Vec<Option<Geometry>>,
    /// What a list calls its items. Each of its batches has their numbers as one more array.
    noun: Option<&'static str>,
    /// The rows of the current batch that are not in a block yet.
    current: Vec<ArrayRef>,
    rest: Peekable<Batches>,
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
        let names = fields.iter().map(|field| field.name().clone()).collect();
        let mut table = Self {
            fields,
            names,
            geometries,
            noun,
            current: Vec::new(),
            rest: batches.peekable(),
            count: 0,
        };
        table.refill().map(|_| table)
    }

    /// Returns the number of current rows, which is 0 only at the end.
    fn refill(&mut self) -> Result<usize> {
        loop {
            match self.current.first().map(Array::len) {
                Some(len @ 1..) => return Ok(len),
                _ if self.rest.peek().is_none() => return Ok(0),
                _ => self.current = self.rest.next().transpose()?.unwrap_or_default(),
            }
            let fits = |(field, array): (&Field, &ArrayRef)| {
                array.data_type() == field.data_type() && array.len() == self.current[0].len()
            };
            ensure!(
                self.current.len() >= self.fields.len()
                    && self.fields.iter().zip(&self.current).all(fits),
                Format,
                "the columns have different lengths, or are not those of the schema"
            );
        }
    }
}

impl Head for InMemory {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn sample(&self, column: usize) -> Vec<String> {
        let array = self.current.get(column).map(|it| it.slice(0, it.len().min(SAMPLE_ROWS)));
        array.and_then(|it| Values::sample(&self.fields[column], &it).ok()).unwrap_or_default()
    }

    fn geometry(&self, column: usize) -> Option<&Geometry> {
        self.geometries[column].as_ref()
    }

    fn has_rows(&self) -> bool {
        self.current.first().is_some_and(|array| !array.is_empty())
    }

    fn is_list(&self) -> bool {
        self.noun.is_some()
    }
}

impl Source for InMemory {
    fn outline(&self) -> Outline {
        if self.is_list() { Outline::List } else { Outline::Arrays }
    }

    fn key(&self, column: usize) -> (Key, String) {
        let label = (!self.is_list()).then(|| format!("column {}", self.names[column]));
        (Key::Index(column), label.unwrap_or_default())
    }

    fn survey(&mut self, _: Purpose) -> Result<Vec<WholeColumn>> {
        Ok(typed_columns(self, &self.fields))
    }

    fn next_block(&mut self, _: bool) -> Result<Option<Box<dyn Block>>> {
        let left = self.refill()?;
        let len = left.min(BLOCK_LEN);
        let split = |array: &mut ArrayRef| {
            std::mem::replace(array, array.slice(len, left - len)).slice(0, len)
        };
        let arrays = self.current.iter_mut().map(split).collect();
        let slice =
            Slice { fields: self.fields.clone(), arrays, first: self.count, noun: self.noun };
        self.count += len;
        Ok((len > 0).then(|| Box::new(slice) as _))
    }
}

struct Slice {
    fields: Vec<Field>,
    arrays: Vec<ArrayRef>,
    /// The index of its first row. Data frames count from 0.
    first: usize,
    noun: Option<&'static str>,
}

impl Block for Slice {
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
