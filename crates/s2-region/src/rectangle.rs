use geocell_kernel::vector::angle;

use geocell_shape::sphere::vector;

use crate::{CellId, Lat, LatLng, LatLngBounds, Lng, cap::holders, patch::Relation};

/// The area between two parallels and two meridians, which is compared with the bounds of cells.
#[derive(Clone, Debug)]
pub(crate) struct Rectangle {
    pub(crate) bounds: LatLngBounds,
    /// A few cells that hold it. The bounds of a large cell reach far beyond that cell.
    pub(crate) holders: Vec<CellId>,
}

impl Rectangle {
    pub(crate) fn new(bounds: LatLngBounds) -> Self {
        let (center, radius) = bounding_cap(bounds);
        Self { bounds, holders: holders(center, radius) }
    }

    pub(crate) fn relation(&self, cell: CellId) -> Relation {
        if !self.holders.iter().any(|holder| holder.intersects(cell)) {
            return Relation::Outside;
        }
        let (ours, cell) = (self.bounds, cell.bounds());
        let offset = (cell.west() - ours.west()).rem_euclid(360.0);
        let (room, reach) = (ours.width(), offset + cell.width());
        if cell.south() > ours.north()
            || cell.north() < ours.south()
            || (offset > room && reach < 360.0)
        {
            Relation::Outside
        } else if cell.south() >= ours.south()
            && cell.north() <= ours.north()
            && (reach <= room || room == 360.0)
        {
            Relation::Inside
        } else {
            Relation::Border
        }
    }
}

/// The smaller of the cap around the nearer pole, and that from the middle through the corners.
fn bounding_cap(bounds: LatLngBounds) -> (LatLng, f64) {
    let place = |lat, lng| LatLng::new(Lat(lat), Lng(lng)).unwrap_or(bounds.center());
    let radius = |center: LatLng| {
        let corners = [bounds.south(), bounds.north()].map(|lat| vector(place(lat, bounds.west())));
        (center, angle(vector(center), corners[0]).max(angle(vector(center), corners[1])))
    };
    let (polar, middle) =
        (radius(place(90_f64.copysign(bounds.center().lat()), 0.0)), radius(bounds.center()));
    if bounds.width() <= 180.0 && middle.1 < polar.1 { middle } else { polar }
}
