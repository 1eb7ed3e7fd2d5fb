//! The geometries of a table.

use anyhow::Context;
use arrow_array::{Array, LargeBinaryArray};
use arrow_schema::Field;
use geocell_shape::Conventions;

use crate::{
    Remark, Subject,
    geometry::{self, Geometry},
    head::Head,
    rows::Rows,
};

/// The primary geometry column of GeoParquet.
#[derive(Debug)]
pub struct Shapes {
    column: usize,
    geometry: Geometry,
}

impl Shapes {
    /// Returns its index among the table's columns.
    pub const fn column(&self) -> usize {
        self.column
    }

    /// Returns what the table says of its edges and rings.
    pub fn conventions(&self) -> Conventions {
        self.geometry.metadata.conventions()
    }
}

impl Subject for Shapes {
    type Flags = ();
    type Values = LargeBinaryArray;

    const LACK: &str = "geometries";

    fn named_columns((): &()) -> Vec<&String> {
        Vec::new()
    }

    fn claim_by_names(_: &dyn Head, (): &()) -> Option<Vec<usize>> {
        None
    }

    fn is_value(_: &str) -> bool {
        false
    }

    fn find(head: &dyn Head, (): &(), remarks: &mut Vec<Remark>) -> anyhow::Result<Self> {
        let (column, geometry) = head.primary_geometry().with_context(|| {
            format!(
                "it is not GeoParquet: none of {} is marked as a geometry",
                head.list(head.columns())
            )
        })?;
        geometry.check_system(remarks)?;
        Ok(Self { column, geometry: geometry.clone() })
    }

    fn columns(&self) -> Vec<usize> {
        vec![self.column]
    }

    fn read(&self, rows: &Rows<'_>) -> anyhow::Result<LargeBinaryArray> {
        let array = rows.columns[0].as_array().context("its geometries are text")?;
        let field = self.geometry.mark(Field::new("", array.data_type().clone(), true));
        geometry::to_wkb(&field, array)
    }

    fn is_in(values: &LargeBinaryArray, row: usize) -> bool {
        values.is_valid(row)
    }
}
