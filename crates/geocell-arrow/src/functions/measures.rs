//! Areas and lengths, in the unit that is asked for.

use std::sync::LazyLock;

use arrow_array::ArrayRef;
use geocell_kernel::great_circle_distances;
use h3_grid::{DirectedEdgeIndex, EARTH_RADIUS_M, Lat, LatLng, Lng, prelude::*};

use crate::{
    Invalid, Level, Options, Reason, Resolution,
    error::Result,
    grid::batch::ColumnCell,
    invalid::Checked,
    job::Job,
    rows::Item,
    table::{Argument, Choice},
};

/// The unit of an area. Metres are on a sphere with the surface of the WGS 84 ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AreaUnit {
    /// m²
    SquareMetres,
    /// km²
    SquareKilometres,
    /// The area on the unit sphere.
    Steradians,
}

#[derive(Clone, Copy)]
pub(crate) enum LengthUnit {
    Metres,
    Kilometres,
    Radians,
}

impl LengthUnit {
    /// The Earth's.
    const fn radius(self) -> f64 {
        match self {
            Self::Metres => EARTH_RADIUS_M,
            Self::Kilometres => EARTH_RADIUS_M / 1000.0,
            Self::Radians => 1.0,
        }
    }

    pub(crate) const fn of_metres(self, metres: f64) -> f64 {
        metres / (EARTH_RADIUS_M / self.radius())
    }
}

impl AreaUnit {
    const fn side(self) -> LengthUnit {
        match self {
            Self::SquareMetres => LengthUnit::Metres,
            Self::SquareKilometres => LengthUnit::Kilometres,
            Self::Steradians => LengthUnit::Radians,
        }
    }

    pub(crate) const fn of_square_metres(self, area: f64) -> f64 {
        self.side().of_metres(self.side().of_metres(area))
    }
}

pub(crate) fn area<C: ColumnCell>(cell: C, unit: AreaUnit) -> f64 {
    cell.area_steradians() * unit.side().radius() * unit.side().radius()
}

pub(crate) fn edge_length(edge: DirectedEdgeIndex, unit: LengthUnit) -> f64 {
    edge.length_radians() * unit.radius()
}

pub(crate) fn average_hexagon_area(resolution: Resolution, unit: AreaUnit) -> f64 {
    // Each takes the areas of twelve pentagons, which is too much for every row.
    static AREAS: LazyLock<Vec<f64>> =
        LazyLock::new(|| Resolution::all().map(Resolution::average_area_m2).collect());
    unit.of_square_metres(AREAS[usize::from(resolution.get())])
}

/// The level that `choose` finds for a length.
pub(crate) fn level_for(metres: f64, choose: fn(f64) -> Level) -> Checked<u8> {
    if metres < 0.0 {
        return Err(Invalid::new(
            Reason::Range,
            format_args!("metres are 0 or more, not {metres}"),
        ));
    }
    Ok(choose(metres).get())
}

/// It has the same bits as in a column.
pub(crate) fn distance(start: LatLng, end: LatLng, unit: LengthUnit) -> f64 {
    let [a, b, c, d] = [start.lat(), start.lng(), end.lat(), end.lng()].map(|angle| [angle]);
    let mut distance = [0.0];
    great_circle_distances((Lat(&a), Lng(&b)), (Lat(&c), Lng(&d)), unit.radius(), &mut distance);
    distance[0]
}

pub(crate) fn distances(
    [starts, ends, unit]: &[Argument; 3],
    options: &Options,
) -> Result<ArrayRef> {
    let radius = LengthUnit::of_argument(unit)?.radius();
    let [starts, ends] = [starts.place()?, ends.place()?];
    let job = Job::new(options, starts.into_iter().chain(ends))?;
    let ([distances], nulls) = job.values(|block, [distances]| {
        let [a, b] = block.wrapped_places(starts)?;
        let [c, d] = block.wrapped_places(ends)?;
        great_circle_distances((Lat(&a), Lng(&b)), (Lat(&c), Lng(&d)), radius, distances);
        Ok(())
    })?;
    f64::array(distances, nulls, options)
}
