//! Rows that are made of cells alone.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, LargeBinaryArray, StringArray, UInt8Array, UInt64Array};
use arrow_schema::{DataType, Field};
use geocell_arrow::{
    CellId, CellIndex,
    grid::{Cell, Grid},
};
use geocell_shape::{Polygon, flat, well_known};
use h3_grid::LatLng;

use crate::{
    error::{Error, Result},
    log::Log,
    values::{
        columns::Columns,
        geometry::{point_wkb, wkb_field},
        marks::json_field,
        names::free_name,
    },
    write::{
        output::{Ids, Output},
        write_table,
    },
};

/// What a row says of its cell. In GeoJSON, it also has the cell's polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Nothing more.
    None,
    /// Its `id`, its `resolution` or `level`, the `lat` and `lon` of its centre, and its `area_m2`. The ID is text
    /// in JSON, most of whose readers would round a number.
    Facts,
    /// The same, with its centre in place of its polygon.
    Center,
    /// The same, with its corners as the `boundary` where there is no polygon.
    Boundary,
}

/// The columns of a table of cells: the cell, any details, those of a job, and any geometry.
pub(crate) struct CellRows {
    grid: Grid,
    detail: Detail,
    ids: Ids,
    is_json: bool,
    has_geometry: bool,
}

impl CellRows {
    /// How many are encoded at a time.
    pub(crate) const BATCH_LEN: usize = 1 << 13;

    pub(crate) fn new(grid: Grid, detail: Detail, output: &Output<'_>, has_geometry: bool) -> Self {
        Self { grid, detail, ids: output.ids(), is_json: output.format.is_json(), has_geometry }
    }

    /// The cells of shapes are shapes in Parquet too.
    pub(crate) fn of_shapes(grid: Grid, detail: Detail, output: &Output<'_>) -> Self {
        Self::new(
            grid,
            detail,
            output,
            output.format.needs_geometry() || output.format.is_parquet(),
        )
    }

    fn has_corners(&self) -> bool {
        self.detail == Detail::Boundary && !self.has_geometry
    }

    /// `name` is that of the cells, if they come without details.
    pub(crate) fn columns(&self, name: &str, more: impl IntoIterator<Item = Field>) -> Columns {
        let field = |name, data_type| Field::new(name, data_type, true);
        let mut columns =
            Columns::new([self.ids.field(if self.detail == Detail::None { name } else { "cell" })]);
        if self.detail != Detail::None {
            columns
                .fields
                .push(field("id", if self.is_json { DataType::Utf8 } else { DataType::UInt64 }));
            columns.fields.push(field(self.grid.size_name(), DataType::UInt8));
            columns
                .fields
                .extend(["lat", "lon", "area_m2"].map(|name| field(name, DataType::Float64)));
        }
        if self.has_corners() {
            columns.fields.push(if self.is_json {
                json_field("boundary")
            } else {
                field("boundary", DataType::Utf8)
            });
        }
        columns.fields.extend(more);
        if self.has_geometry {
            columns.append(&Columns::geometry(wkb_field(&free_name(
                "geometry",
                "cell_",
                &columns.names(),
            ))));
        }
        columns
    }

    pub(crate) fn arrays(
        &self,
        cells: Vec<u64>,
        more: impl IntoIterator<Item = ArrayRef>,
    ) -> Result<Vec<ArrayRef>> {
        let ids = UInt64Array::from(cells);
        let mut arrays = vec![self.grid.spell(&ids, self.ids.cell_type())?];
        let centers = match (self.detail, self.grid) {
            (Detail::None, _) => Vec::new(),
            (_, Grid::H3) => self.add_details::<CellIndex>(&ids, &mut arrays),
            (_, Grid::S2) => self.add_details::<CellId>(&ids, &mut arrays),
        };
        arrays.extend(more);
        if self.has_geometry && self.detail == Detail::Center {
            let points = centers.iter().map(|center| point_wkb(center.lng(), center.lat()));
            arrays.push(Arc::new(LargeBinaryArray::from_iter_values(points)));
        } else if self.has_geometry {
            arrays.push(self.grid.polygons(&ids)?);
        }
        Ok(arrays)
    }

    /// Returns the centres. The IDs have been checked.
    fn add_details<C: Cell>(&self, ids: &UInt64Array, arrays: &mut Vec<ArrayRef>) -> Vec<LatLng> {
        let cells = Vec::from_iter(ids.values().iter().filter_map(|&id| C::try_from(id).ok()));
        let centers = Vec::from_iter(cells.iter().map(|cell| cell.center()));
        let id_texts = || StringArray::from_iter_values(ids.values().iter().map(u64::to_string));
        arrays.extend::<[ArrayRef; _]>([
            if self.is_json { Arc::new(id_texts()) } else { Arc::new(ids.clone()) },
            Arc::new(UInt8Array::from_iter_values(cells.iter().map(|cell| cell.size().into()))),
            Arc::new(Float64Array::from_iter_values(centers.iter().map(|center| center.lat()))),
            Arc::new(Float64Array::from_iter_values(centers.iter().map(|center| center.lng()))),
            Arc::new(Float64Array::from_iter_values(cells.iter().map(|cell| cell.area_m2()))),
        ]);
        let corners = |cell: &C| {
            let object =
                |place: &LatLng| format!(r#"{{"lat":{},"lon":{}}}"#, place.lat(), place.lng());
            let corners = cell.corners();
            if self.is_json {
                format!("[{}]", Vec::from_iter(corners.as_ref().iter().map(object)).join(","))
            } else {
                Vec::from_iter(corners.as_ref().iter().map(LatLng::to_string)).join(" ")
            }
        };
        if self.has_corners() {
            arrays.push(Arc::new(StringArray::from_iter_values(cells.iter().map(corners))));
        }
        centers
    }
}

impl Output<'_> {
    /// Writes a row for each cell, on all cores. Parquet has the cells' polygons too.
    ///
    /// ```
    /// # use geocell_table::{CellId, Detail, Error, Format, Output};
    /// let mut csv = Vec::new();
    /// let face: CellId = "1".parse()?;
    /// Output::new(&mut csv, Format::Csv).write_cells(Detail::Facts, [Ok::<_, Error>(face)].into_iter())?;
    /// assert!(csv.starts_with(b"cell,id,level,lat,lon,area_m2\n1,1152921504606846976,0,0.0,0.0,"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_cells<C: Cell, E: From<Error> + Send>(
        self,
        detail: Detail,
        mut cells: impl Iterator<Item = Result<C, E>>,
    ) -> Result<(), E> {
        let rows = CellRows::of_shapes(C::GRID, detail, &self);
        // A task becomes a row group, which should not be small.
        let task_len = CellRows::BATCH_LEN * if self.format.is_parquet() { 32 } else { 1 };
        let mut next = || {
            cells
                .by_ref()
                .take(task_len)
                .map(|cell| cell.map(C::into))
                .collect::<Result<Vec<u64>, E>>()
        };
        // An error among the first cells leaves the output empty.
        let first = next()?;
        let tasks = [Ok(first)].into_iter().chain(std::iter::repeat_with(next));
        let tasks = tasks.take_while(|task| !task.as_ref().is_ok_and(Vec::is_empty));
        write_table(self, rows.columns("cell", []), &Log::default(), tasks, |task, write| {
            let mut batches = task.chunks(CellRows::BATCH_LEN);
            Ok(batches.try_for_each(|cells| write(rows.arrays(cells.to_vec(), [])?.into()))?)
        })
    }

    /// Writes one row, whose geometry is some polygons as they are drawn on the flat map.
    pub fn write_outline(self, polygons: &[Polygon]) -> Result<(), Error> {
        let mut wkb = Vec::new();
        well_known::append_polygons(&flat::draw_outline(polygons), &mut wkb);
        let columns = Columns::geometry(wkb_field("geometry"));
        write_table(self, columns, &Log::default(), [Ok(wkb)].into_iter(), |wkb, write| {
            write(vec![Arc::new(LargeBinaryArray::from_iter_values([wkb])) as ArrayRef].into())
        })
    }
}
