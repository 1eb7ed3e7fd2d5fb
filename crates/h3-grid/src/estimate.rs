//! How many cells a shape has, without finding them.
//!
//! A region of area `A` holds about `A / a` centres of cells of area `a`. By Santaló's kinematic
//! formula, a border of length `L` goes through about `L p / (π a)` cells of perimeter `p`, and half of
//! those have their centre on either side.

use std::f64::consts::{PI, TAU};

use geocell_shape::flat::{self, RingMeasure, Segment};

use crate::{
    CellIndex, Containment, Interior, LatLng, Resolution, Shape, cover::drawing, prelude::*,
};

/// The perimeter of a regular hexagon of area 1.
const PERIMETER: f64 = 3.722;

/// Returns about how many cells [`cover`](crate::cover) gives, in a time that follows the vertices. Use
/// it to choose a resolution, or to refuse a job that is too large.
///
/// For thousands of cells it is mostly within 10%. Parts that overlap are counted twice, and borders
/// that twist within a cell are taken for longer than they matter.
///
/// ```
/// # use h3_grid::{Containment, LatLngBounds, Resolution, estimate_cover};
/// // The official library finds 216,742 cells.
/// let cape_cod = LatLngBounds::new("41.5,-70.4".parse()?, "42.1,-69.8".parse()?)?.into();
/// let estimate = estimate_cover(&cape_cod, Resolution::new(10)?, Containment::Center);
/// assert!((210_000..223_000).contains(&estimate));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "max_polygon_to_cells_size", alias = "coverage_size_hint")]
pub fn estimate_cover(shape: &Shape, resolution: Resolution, containment: Containment) -> u64 {
    let drawing = drawing(shape, Resolution::MIN);
    let polygons = drawing.polygons.iter().map(|(polygon, _)| {
        let mut areas = polygon.rings().map(|(ring, interior)| ring_area(ring, interior));
        let area = areas.next().unwrap_or(0.0) - areas.sum::<f64>();
        let border = length(&flat::Area::new([polygon]).border());
        Measures { area, border, places: polygon.exterior().to_vec(), containment }
    });
    let circles = drawing.circles.iter().map(|circle| {
        let radius = circle.radius_radians();
        let (area, border) = (2.0 * TAU * (radius / 2.0).sin().powi(2), TAU * radius.sin());
        Measures { area, border, places: vec![circle.center()], containment }
    });
    // A line counts as a polygon of no area, whose border runs along the line and back.
    let lines =
        drawing.lines.iter().filter(|_| containment != Containment::Inside).map(|(line, _)| {
            let mut segments = Vec::new();
            flat::line_segments(line, &mut segments);
            let border = 2.0 * length(&segments);
            Measures { area: 0.0, border, places: line.clone(), containment: Containment::Overlap }
        });
    let cells: f64 = polygons.chain(circles).chain(lines).map(|it| it.cells(resolution)).sum();
    (cells.round() as u64).min(resolution.cell_count())
}

/// One part of a shape, on the unit sphere.
struct Measures {
    area: f64,
    border: f64,
    /// Where it is. Cells differ in area by a factor of two across the globe.
    places: Vec<LatLng>,
    containment: Containment,
}

impl Measures {
    fn cells(&self, resolution: Resolution) -> f64 {
        let samples = self.places.iter().step_by(self.places.len().div_ceil(16).max(1));
        let local = |&it: &LatLng| 1.0 / CellIndex::from_lat_lng(it, resolution).area_steradians();
        let local = samples.clone().map(local).sum::<f64>() / samples.len() as f64;
        // The density is in cells per steradian. A part as large as a face of the icosahedron (π/5)
        // has cells of all sizes, so the density moves from the sampled one to the global mean as the
        // area nears that.
        let (mean, share) = (resolution.cell_count() as f64 / (2.0 * TAU), self.area * 5.0 / PI);
        let density = local + (mean - local) * share.clamp(0.0, 1.0);

        let (centers, crossed) =
            (self.area * density, self.border * density.sqrt() * PERIMETER / PI);
        match self.containment {
            Containment::Center => centers.max(0.0),
            Containment::Inside => (centers - crossed / 2.0).max(0.0),
            Containment::Overlap => centers.max(0.0) + crossed / 2.0 + 1.0,
        }
    }
}

fn ring_area(ring: &[LatLng], interior: Interior) -> f64 {
    let measure = RingMeasure::new(ring);
    let on_the_left = measure.area_on_the_left();
    match interior {
        Interior::Smaller if measure.turns == 0.0 => measure.area().abs(),
        Interior::Left => on_the_left,
        Interior::Smaller => on_the_left.min(2.0 * TAU - on_the_left),
    }
}

fn length(segments: &[Segment]) -> f64 {
    let of = |[a, b]: &Segment| {
        ((b[0] - a[0]) * a[1].midpoint(b[1]).to_radians().cos()).hypot(b[1] - a[1])
    };
    segments.iter().map(of).sum::<f64>().to_radians()
}
