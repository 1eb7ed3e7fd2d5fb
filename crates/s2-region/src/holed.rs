//! Which cells touch a polygon that has holes, and whose edges are great circles.
//!
//! Each ring is followed down the cells by itself. A cell is outside if it is outside the exterior or inside a
//! hole. So a hole only takes away, also where it sticks out or overlaps another.

use crate::{
    LatLng, Level,
    arcs::Arcs,
    patch::{Nearby, Patch, Relation},
};

#[derive(Clone, Debug)]
pub(crate) struct Holed {
    pub(crate) exterior: Arcs,
    pub(crate) holes: Vec<Arcs>,
}

impl Holed {
    /// As [`Arcs::nearby`]. A face tests all holes, and any other cell those that touch its parent.
    pub(crate) fn nearby(&self, patch: &Patch, above: &Nearby) -> Nearby {
        let exterior = self.exterior.nearby(patch, above);
        if exterior.relation() == Relation::Outside {
            return exterior;
        }
        let of_a_face = if patch.cell.level() == Level::MIN { self.holes.len() } else { 0 };
        let candidates = (0..of_a_face).map(|index| (index, above));
        let mut holes = Vec::new();
        for (index, above) in
            candidates.chain(above.holes.iter().map(|(index, hole)| (*index, hole)))
        {
            let hole = self.holes[index].nearby(patch, above);
            match hole.relation() {
                Relation::Inside => return Nearby::default(),
                Relation::Border => holes.push((index, hole)),
                Relation::Outside => {}
            }
        }
        Nearby { holes: holes.into(), ..exterior }
    }

    pub(crate) fn contains(&self, place: LatLng) -> bool {
        self.exterior.contains(place)
            && self.holes.iter().all(|hole| hole.relation_at(place) != Relation::Inside)
    }
}
