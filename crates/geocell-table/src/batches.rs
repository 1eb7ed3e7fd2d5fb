//! A table that is in memory already, such as a data frame.

use std::iter::Peekable;

use arrow_array::{Array, ArrayRef};
use arrow_schema::{Field, Schema};

use crate::{
    Columns, Flags, Format,
    geometry::{self, Geometry},
    head::{Head, SAMPLE_ROWS},
    rows::{Request, Rows, Values},
    source::{Block, Source, Visit},
};

/// The rows that one thread takes at a time.
const BLOCK_LEN: usize = 1 << 14;

/// Arrow arrays, one for each field, in batches of any length.
pub type Batches = Box<dyn Iterator<Item = anyhow::Result<Vec<ArrayRef>>>>;

pub(crate) struct InMemory {
    fields: Vec<Field>,
    names: Vec<String>,
    geometries: Vec<Option<Geometry>>,
    assumes_wgs84: bool,
    takes_all: bool,
    /// The rows of the current batch that are not in a block yet.
    current: Vec<ArrayRef>,
    rest: Peekable<Batches>,
    /// The rows before those.
    count: usize,
}

impl InMemory {
    pub(crate) fn new(schema: &Schema, batches: Batches, flags: &Flags) -> anyhow::Result<Self> {
        let mut fields = Vec::from_iter(schema.fields().iter().map(|field| Field::clone(field)));
        // PyArrow keeps GeoParquet's metadata there when it reads a file.
        let geo = geometry::parse_geo(schema.metadata().get("geo").map(String::as_str))?;
        let declared = fields.iter().map(|field| Geometry::declared(field, &geo, None)).collect();
        let geometries = geometry::settle(declared, &mut fields, flags.assume_wgs84);
        let (names, assumes_wgs84) =
            (fields.iter().map(|it| it.name().clone()).collect(), flags.assume_wgs84);
        let mut table = Self {
            fields,
            names,
            geometries,
            assumes_wgs84,
            takes_all: false,
            current: Vec::new(),
            rest: batches.peekable(),
            count: 0,
        };
        table.refill().map(|_| table)
    }

    /// Returns the number of current rows, which is 0 only at the end.
    fn refill(&mut self) -> anyhow::Result<usize> {
        loop {
            match self.current.first().map(Array::len) {
                Some(len @ 1..) => return Ok(len),
                _ if self.rest.peek().is_none() => return Ok(0),
                _ => self.current = self.rest.next().transpose()?.unwrap_or_default(),
            }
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

    fn assumes_wgs84(&self) -> bool {
        self.assumes_wgs84
    }
}

impl Source for InMemory {
    fn head(&self) -> &dyn Head {
        self
    }

    fn usual_format(&self) -> Format {
        Format::Parquet
    }

    fn take_all_columns(&mut self) -> anyhow::Result<Columns> {
        self.takes_all = true;
        Ok(Columns { fields: self.fields.clone(), geometry: self.head().wgs84_geometry() })
    }

    fn next_block(&mut self) -> anyhow::Result<Option<Box<dyn Block>>> {
        let (left, first) = (self.refill()?, self.count);
        let len = left.min(BLOCK_LEN);
        let split = |(field, array): (&Field, &mut ArrayRef)| {
            (field.clone(), std::mem::replace(array, array.slice(len, left - len)).slice(0, len))
        };
        let columns = self.fields.iter().zip(&mut self.current).map(split).collect();
        self.count += len;
        Ok((len > 0)
            .then(|| Box::new(Slice { columns, len, first, takes_all: self.takes_all }) as _))
    }
}

struct Slice {
    columns: Vec<(Field, ArrayRef)>,
    len: usize,
    /// The index of its first row. Data frames count from 0.
    first: usize,
    takes_all: bool,
}

impl Block for Slice {
    fn size(&self) -> usize {
        8 * self.len * self.columns.len()
    }

    fn read(&self, request: Request<'_>, visit: Visit<'_>) -> anyhow::Result<()> {
        let values = request
            .wanted
            .iter()
            .map(|&it| Values::array(&self.columns[it].0, self.columns[it].1.clone()));
        let position = |row| format!("row {}", self.first + row);
        let all = self.columns.iter().filter(|_| self.takes_all).map(|it| it.1.clone()).collect();
        visit(&Rows::new(request, self.len, values.collect::<anyhow::Result<_>>()?, &position), all)
    }
}
