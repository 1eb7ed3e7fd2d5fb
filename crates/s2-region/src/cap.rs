use std::f64::consts::{FRAC_PI_2, PI};

use crate::{
    patch::{PADDING, Patch, Relation},
    predicates::{Vector, cross, dot},
};

/// A cap of up to a hemisphere, or all that is outside one.
#[derive(Clone, Debug)]
pub(crate) struct Cap {
    center: Vector,
    /// The squared tangent of the radius, less and plus the padding.
    inner: f64,
    outer: f64,
    is_complement: bool,
}

impl Cap {
    pub(crate) fn new(center: Vector, radians: f64) -> Self {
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
            is_complement,
        }
    }

    #[inline]
    pub(crate) fn relation(&self, patch: &Patch) -> Relation {
        let center = patch.local(self.center);
        let is_within = |point: Vector, limit: f64| {
            let (across, along) = (cross(center, point), dot(center, point));
            along > -PADDING && dot(across, across) <= limit * along * along
        };
        let corners = [0, 1, 2, 3].map(|corner| [patch.u[corner % 2], patch.v[corner / 2], 1.0]);
        let [inside, outside] = if self.is_complement {
            [Relation::Outside, Relation::Inside]
        } else {
            [Relation::Inside, Relation::Outside]
        };
        if corners.into_iter().all(|corner| is_within(corner, self.inner)) {
            return inside;
        }

        // Unless the centre is in the cell, the nearest point is on a side that faces it.
        let (depths, [u, v, normal]) = (patch.depths(center), center);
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
