use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

use geocell_kernel::vector::{Vec3, cross, dot};
use s2_cell::EARTH_RADIUS_M;

use geocell_shape::sphere;

use crate::{
    CellId, LatLng, Level,
    patch::{PADDING, Patch, Relation},
};

/// A few cells that together contain a cap: those around the cell vertex nearest to its centre, at the
/// finest level whose cells are at least as wide as the cap. If no level is, all six faces.
pub(crate) fn holders(center: LatLng, radians: f64) -> Vec<CellId> {
    let is_wide = |level: &Level| level.min_width_m() >= 2.0 * radians * EARTH_RADIUS_M;
    match Level::all().take(30).take_while(is_wide).last() {
        Some(level) => CellId::from_lat_lng(center, Level::MAX).vertex_neighbors(level).collect(),
        None => CellId::all(Level::MIN).collect(),
    }
}

/// A cap of up to a hemisphere, or all that is outside one.
#[derive(Clone, Debug)]
pub(crate) struct Cap {
    center: Vec3,
    /// The squared tangent of the radius, less and plus the padding.
    inner: f64,
    outer: f64,
    /// A cell is missed if one of the centre's `Patch::depths` is below minus this. It is the padded radius
    /// times √2, the most by which a depth overstates a distance.
    reach: f64,
    is_complement: bool,
    pub(crate) holders: Vec<CellId>,
}

impl Cap {
    pub(crate) fn new(center: LatLng, radians: f64) -> Self {
        let (holders, center) = (holders(center, radians + PADDING), sphere::vector(center));
        let is_complement = radians > FRAC_PI_2;
        let (center, radius) =
            if is_complement { (center.map(|it| -it), PI - radians) } else { (center, radians) };
        // Tangents keep their digits both near zero and near a right angle.
        let squared =
            |radius: f64| if radius < 0.0 { -1.0 } else { radius.min(FRAC_PI_2).tan().powi(2) };
        Self {
            center,
            inner: squared(radius - PADDING),
            outer: squared(radius + PADDING),
            reach: SQRT_2 * (radius + PADDING),
            is_complement,
            holders,
        }
    }

    #[inline(always)]
    pub(crate) fn relation(&self, patch: &Patch) -> Relation {
        let center = patch.local(self.center);
        let is_within = |point: Vec3, limit: f64| {
            let (across, along) = (cross(center, point), dot(center, point));
            (along > -PADDING) & (dot(across, across) <= limit * along * along)
        };
        let corners = [0, 1, 2, 3].map(|corner| [patch.u[corner % 2], patch.v[corner / 2], 1.0]);
        let [inside, outside] = if self.is_complement {
            [Relation::Outside, Relation::Inside]
        } else {
            [Relation::Inside, Relation::Outside]
        };
        let (depths, [u, v, normal]) = (patch.depths(center), center);
        if depths.iter().fold(false, |is_far, &depth| is_far | (depth < -self.reach)) {
            return outside;
        }
        match corners.into_iter().filter(|&corner| is_within(corner, self.inner)).count() {
            4 => return inside,
            1.. => return Relation::Border,
            0 => {}
        }

        // Unless the centre is in the cell, the nearest point is on a side that faces it.
        let nearest_on = |side: usize| {
            let (fixed, across, along, [low, high]) = if side < 2 {
                (patch.u[side], u, v, patch.v)
            } else {
                (patch.v[side - 2], v, u, patch.u)
            };
            let free =
                (along * (1.0 + fixed * fixed) / (across * fixed + normal)).max(low).min(high);
            if side < 2 { [fixed, free, 1.0] } else { [free, fixed, 1.0] }
        };
        let touches = depths.iter().all(|&depth| depth >= 0.0)
            || (0..4).any(|side| depths[side] < 0.0 && is_within(nearest_on(side), self.outer))
            || corners.into_iter().any(|corner| is_within(corner, self.outer));
        if touches { Relation::Border } else { outside }
    }
}
