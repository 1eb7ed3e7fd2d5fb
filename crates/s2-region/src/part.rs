//! The kinds of shape that a region is made of.

use geocell_shape::{EdgeRule, Part as Given, sphere};

use crate::{
    CellUnion, Circle, Edges, Error, Interior, LatLng, Polygon,
    arcs::Arcs,
    cap::Cap,
    holed::Holed,
    patch::{Nearby, Patch, Relation},
    rectangle::Rectangle,
    straight::Straight,
};

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Cap(Cap),
    Rectangle(Rectangle),
    Arcs(Arcs),
    Holed(Holed),
    Straight(Straight),
    Cells(CellUnion),
}

impl Part {
    pub(crate) fn new(given: &Given) -> Result<Self, Error> {
        Ok(match given {
            Given::Polygon(polygon, rule) => Self::polygon(polygon, *rule)?,
            Given::Line(line, rule) if is_straight(*rule) => Self::Straight(Straight::line(line)),
            Given::Line(line, _) => {
                let line =
                    sphere::vertices(line.iter().chain(line.last()).copied()).map_err(antipodal)?;
                Self::Arcs(Arcs::new(line, None))
            }
            Given::Circle(circle) => Self::circle(*circle),
            Given::Bounds(bounds) => Self::Rectangle(Rectangle::new(*bounds)),
        })
    }

    pub(crate) fn circle(circle: Circle) -> Self {
        Self::Cap(Cap::new(circle.center(), circle.radius_m() / s2_cell::EARTH_RADIUS_M))
    }

    pub(crate) fn polygon(polygon: &Polygon, rule: EdgeRule) -> Result<Self, Error> {
        if is_straight(rule) {
            return Ok(Self::straight_polygon(polygon));
        }
        let arcs = |places: &[LatLng], interior| {
            let ring = sphere::Ring::new(places, interior).map_err(antipodal)?;
            Ok::<_, Error>(Arcs::new(ring.vertices, Some(ring.holds_origin)))
        };
        let exterior = arcs(polygon.exterior(), polygon.interior())?;
        let holes = polygon.holes().map(|hole| arcs(hole, Interior::Smaller));
        let holes = holes.collect::<Result<Vec<_>, _>>()?;
        Ok(if holes.is_empty() {
            Self::Arcs(exterior)
        } else {
            Self::Holed(Holed { exterior, holes })
        })
    }

    /// A box gives the same cells, whether it comes as bounds or as a ring.
    fn straight_polygon(polygon: &Polygon) -> Self {
        let rectangle = polygon.rectangle().map(|bounds| Self::Rectangle(Rectangle::new(bounds)));
        rectangle.unwrap_or_else(|| Self::Straight(Straight::polygon(polygon)))
    }

    pub(crate) const fn has_area(&self) -> bool {
        match self {
            Self::Arcs(arcs) => arcs.has_area(),
            Self::Straight(straight) => straight.has_area(),
            Self::Cap(_) | Self::Rectangle(_) | Self::Holed(_) | Self::Cells(_) => true,
        }
    }

    pub(crate) fn contains(&self, place: LatLng) -> bool {
        match self {
            Self::Cap(cap) => cap.relation(&Patch::at(place)) != Relation::Outside,
            Self::Rectangle(rectangle) => rectangle.bounds.contains(place),
            Self::Arcs(arcs) => arcs.contains(place),
            Self::Holed(holed) => holed.contains(place),
            Self::Straight(straight) => straight.contains(place),
            Self::Cells(cells) => cells.contains(Patch::at(place).cell),
        }
    }

    /// Whether a cell is outside this part, on its border or inside, and the `Nearby` to hand to the cell's
    /// children. `above` is the one from the cell's parent.
    #[inline(always)]
    pub(crate) fn relation(&self, patch: &Patch, above: &Nearby) -> (Relation, Nearby) {
        let by_edges = |nearby: Nearby| (nearby.relation(), nearby);
        let relation = match self {
            Self::Arcs(arcs) => return by_edges(arcs.nearby(patch, above)),
            Self::Holed(holed) => return by_edges(holed.nearby(patch, above)),
            Self::Straight(straight) => return by_edges(straight.nearby(patch, above)),
            Self::Cap(cap) => cap.relation(patch),
            Self::Rectangle(rectangle) => rectangle.relation(patch.cell),
            Self::Cells(cells) if cells.contains(patch.cell) => Relation::Inside,
            Self::Cells(cells) if cells.intersects(patch.cell) => Relation::Border,
            Self::Cells(_) => Relation::Outside,
        };
        (relation, Nearby::default())
    }
}

const fn antipodal(sphere::Antipodes(from, to): sphere::Antipodes) -> Error {
    Error::Antipodal(from, to)
}

fn is_straight(rule: EdgeRule) -> bool {
    rule.or(Edges::GreatCircle) == Edges::Straight
}
