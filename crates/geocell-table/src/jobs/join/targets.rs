//! The side of a join that is held in memory.

use std::{num::NonZero, sync::Arc};

use arrow_array::{ArrayRef, Int64Array};
use arrow_schema::{DataType, Field};
use geocell_join::{Lat, LatLng, Lng, Sites, Zones};

use super::{Join, LACK};
use crate::{
    columns::{places::PlaceColumns, shapes::to_plain_wkb},
    error::{Error, Result, ensure, error},
    jobs::{places::Places, shapes::Shapes},
    log::Remark,
    read::subject::Subject,
    table::held::{Held, Wanted, concatenated},
    values::{geometry::wkb_field, names::free_name, print::spell, size::row_bytes},
    write::output::Output,
};

/// Zones or sites in memory, with their index and the columns that a [`Join`] wants of them.
#[derive(Debug)]
pub struct Targets {
    pub(super) index: Index,
    pub(super) join: Join,
    columns: Vec<(Field, ArrayRef)>,
    /// About the bytes of each one's values in those columns.
    pub(super) sizes: Vec<usize>,
    /// Their shapes as WKB, for figures in a format that has geometries.
    pub(super) shapes: Option<(Field, ArrayRef)>,
    /// What was guessed or left out on the way.
    pub remarks: Vec<Remark>,
}

#[derive(Debug)]
pub(super) enum Index {
    Zones(Zones),
    Sites(Sites),
}

impl Join {
    /// Figures have all of a target's columns, unless some are named.
    fn wanted(&self) -> Wanted<'_> {
        if self.take.is_empty() && self.figures.is_some() {
            Wanted::Attributes
        } else {
            Wanted::Named(&self.take)
        }
    }

    fn has_shapes(&self, output: &Output<'_>) -> bool {
        self.figures.is_some() && (output.format.needs_geometry() || output.format.is_parquet())
    }
}

impl Targets {
    /// Reads a table of polygons, for a join that is to be written to `output`. A row without a shape keeps its
    /// position, and holds nothing. A line or a point is an error.
    pub fn zones(shapes: Shapes, join: Join, output: &Output<'_>) -> Result<Self, Error> {
        ensure!(
            join.within.is_none(),
            Settings,
            "a greatest distance is for sites, and not for zones"
        );
        let (Some(table), []) = (shapes.table, &shapes.more[..]) else {
            return Err(error!(Settings, "zones are the rows of a table"));
        };
        let name = table.name().to_owned();
        let field = table.subject().wkb_field("");
        let Held { subjects, columns, source, remarks } =
            table.hold(&join.wanted(), join.has_shapes(output), output)?;
        let cores = NonZero::new(geocell_stream::cores()).unwrap_or(NonZero::<usize>::MIN);
        let zones = Zones::with_threads(subjects.into_iter().flatten(), cores)
            .map_err(|cause| Error::from(cause).at(name))?;
        let shapes = source.map(|(own, array)| to_plain_wkb(&own, &array)).transpose()?;
        let shapes = shapes.map(|wkb| (field, Arc::new(wkb) as ArrayRef));
        Ok(Self::new(Index::Zones(zones), join, columns, shapes, remarks))
    }

    /// Reads a table of places, as [`zones`](Self::zones) reads one of polygons.
    pub fn sites(mut places: Places, join: Join, output: &Output<'_>) -> Result<Self, Error> {
        ensure!(
            !join.all || join.within.is_some(),
            Settings,
            "all sites of a row need a greatest distance"
        );
        places.0.lack = LACK;
        let Held { subjects, columns, remarks, .. } =
            places.0.hold(&join.wanted(), false, output)?;
        let degrees = subjects
            .iter()
            .flat_map(|points| points.lats.values().iter().zip(points.lngs.values()));
        let sites = Sites::new(degrees.map(|(&lat, &lng)| LatLng::new(Lat(lat), Lng(lng)).ok()))?;
        let field = wkb_field("");
        let points =
            || concatenated(&field, subjects.iter().filter_map(PlaceColumns::to_wkb).collect());
        let shapes = join.has_shapes(output).then(points).transpose()?.map(|wkb| (field, wkb));
        Ok(Self::new(Index::Sites(sites), join, columns, shapes, remarks))
    }

    fn new(
        index: Index,
        join: Join,
        columns: Vec<(Field, ArrayRef)>,
        shapes: Option<(Field, ArrayRef)>,
        remarks: Vec<Remark>,
    ) -> Self {
        let remarks = Remark::of_a_join(remarks);
        let mut targets = Self { index, join, columns, sizes: Vec::new(), shapes, remarks };
        if targets.join.take.is_empty() {
            let names =
                Vec::from_iter(targets.columns.iter().map(|(field, _)| field.name().clone()));
            let field = Field::new(
                free_name(targets.noun(), "position_of_", &names),
                DataType::Int64,
                true,
            );
            let positions = Int64Array::from_iter_values(1..=targets.len() as i64);
            targets.columns.insert(0, (field, Arc::new(positions)));
        }
        let arrays = targets.arrays();
        targets.sizes = (0..targets.len()).map(|row| row_bytes(&arrays, row)).collect();
        targets
    }

    pub(super) const fn len(&self) -> usize {
        match &self.index {
            Index::Zones(zones) => zones.len(),
            Index::Sites(sites) => sites.len(),
        }
    }

    pub(super) const fn has_metres(&self) -> bool {
        matches!(self.index, Index::Sites(_))
    }

    pub(super) const fn noun(&self) -> &'static str {
        if self.has_metres() { "site" } else { "zone" }
    }

    pub(super) fn fields(&self, prefix: &str) -> Vec<Field> {
        let prefixed = |field: &Field| field.clone().with_name([prefix, field.name()].concat());
        self.columns.iter().map(|(field, _)| prefixed(field)).collect()
    }

    pub(super) fn arrays(&self) -> Vec<ArrayRef> {
        self.columns.iter().map(|(_, array)| array.clone()).collect()
    }

    /// Whether a name or a value is beyond ASCII as delimited text.
    pub(super) fn has_unicode(&self, output: &Output<'_>) -> bool {
        let is_ascii = |(field, array): &(Field, ArrayRef)| {
            field.name().is_ascii()
                && spell(field, array, false).is_ok_and(|texts| texts.value_data().is_ascii())
        };
        output.format.is_delimited() && !self.columns.iter().all(is_ascii)
    }
}
