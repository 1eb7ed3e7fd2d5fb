//! A region as a quadtree of tiles, which grows where it is asked.

use std::ops::RangeInclusive;

use geocell_shape::flat::{Area, Drawing, Reach, Segment, line_segments, point};
use s2_region::CellUnion;
use s2tiles_io::{Surface, TileAddress};
use s2tiles_store::TileFilter;

use crate::{Circle, Polygon, Zoom};

/// The bounds of an S2 tile are larger than it is, so those of its descendants have to agree.
const S2_REFINEMENT: u8 = 5;

/// The degrees by which a tile stops short of its border, so that touching a polygon is not enough.
/// For a line it reaches as far beyond, so that one along the border is not lost.
const HAIR: f64 = 1e-11;

#[derive(Clone, Copy)]
enum Edge {
    OfPolygon(Segment),
    OfLine(Segment),
}

enum Node {
    Outside,
    Inside,
    Border(Vec<Edge>),
    Divided(Vec<Node>),
}

pub(crate) struct Filter {
    zooms: [Zoom; 2],
    /// The region for Web Mercator. For the faces, it is the second shape and the cells.
    shapes: [Area; 2],
    cells: CellUnion,
    circles: Vec<Circle>,
    /// One for each surface.
    roots: Vec<Node>,
}

impl Filter {
    pub(super) fn new(
        zooms: [Zoom; 2],
        drawing: &Drawing,
        drawn_cells: impl Iterator<Item = Polygon>,
        cells: CellUnion,
    ) -> Self {
        let polygons = drawing.polygons.iter().map(|(polygon, _)| polygon);
        let drawn_cells = Vec::from_iter(drawn_cells);
        let shapes = [Area::new(polygons.clone().chain(&drawn_cells)), Area::new(polygons)];
        let mut lines = Vec::new();
        for (line, _) in &drawing.lines {
            line_segments(line, &mut lines);
        }
        let root = |surface| {
            let shape = &shapes[shape_of(surface)];
            let edges = shape.border().into_iter().map(Edge::OfPolygon);
            let edges = Vec::from_iter(edges.chain(lines.iter().copied().map(Edge::OfLine)));
            Node::new(TileAddress::whole(surface), shape, &edges)
        };
        let roots = Surface::all().map(root).collect();
        Self { zooms, shapes, cells, circles: drawing.circles.clone(), roots }
    }
}

impl TileFilter for Filter {
    fn zooms(&self) -> RangeInclusive<Zoom> {
        self.zooms[0]..=self.zooms[1]
    }

    fn overlaps(&mut self, tile: TileAddress) -> bool {
        if self.circles.iter().any(|&circle| is_touched(tile, circle)) {
            return true;
        }
        let (shape, mut at) =
            (&self.shapes[shape_of(tile.surface())], TileAddress::whole(tile.surface()));
        let mut node = &mut self.roots[tile.surface() as usize];
        for height in (0..tile.zoom().get()).rev() {
            node.divide(at, shape);
            let quarter = (((tile.x() >> height) & 1) + 2 * ((tile.y() >> height) & 1)) as usize;
            let (Node::Divided(_), Some(child)) = (&*node, at.children().nth(quarter)) else {
                break;
            };
            (node, at) = (node.quarter(quarter), child);
        }
        match tile.cell() {
            None => node.has_some(at, shape, 0),
            Some(cell) => self.cells.intersects(cell) || node.has_some(at, shape, S2_REFINEMENT),
        }
    }
}

fn is_touched(tile: TileAddress, circle: Circle) -> bool {
    match tile.cell() {
        Some(cell) => cell.distance_m(circle.center()) <= circle.radius_m(),
        None => tile.bounds().is_some_and(|bounds| circle.intersects(bounds)),
    }
}

fn shape_of(surface: Surface) -> usize {
    usize::from(surface != Surface::WebMercator)
}

impl Node {
    fn new(tile: TileAddress, shape: &Area, edges: &[Edge]) -> Self {
        let Some(bounds) = tile.bounds().or_else(|| Some(tile.cell()?.bounds())) else {
            return Self::Outside;
        };
        let (center, sizes) =
            (point(bounds.center()), [bounds.width(), bounds.north() - bounds.south()]);
        let [inner, outer] =
            [-HAIR, HAIR].map(|hair| Reach { center, half: sizes.map(|it| it / 2.0 + hair) });
        let touches = |edge: &Edge| match *edge {
            Edge::OfPolygon(segment) => inner.touches(segment),
            Edge::OfLine(segment) => outer.touches(segment),
        };
        match Vec::from_iter(edges.iter().copied().filter(touches)) {
            near if !near.is_empty() => Self::Border(near),
            _ if shape.holds(center) => Self::Inside,
            _ => Self::Outside,
        }
    }

    fn divide(&mut self, tile: TileAddress, shape: &Area) {
        if let Self::Border(edges) = self
            && tile.zoom() < Zoom::MAX
        {
            *self = Self::Divided(tile.children().map(|it| Self::new(it, shape, edges)).collect());
        }
    }

    /// A node that is not divided is the same all through.
    fn quarter(&mut self, quarter: usize) -> &mut Self {
        match self {
            Self::Divided(quarters) => &mut quarters[quarter],
            whole => whole,
        }
    }

    /// Whether any of the region is in it, when it is looked at so many levels deeper.
    fn has_some(&mut self, tile: TileAddress, shape: &Area, depth: u8) -> bool {
        if depth > 0 {
            self.divide(tile, shape);
        }
        match self {
            Self::Divided(quarters) if depth > 0 => quarters
                .iter_mut()
                .zip(tile.children())
                .any(|(quarter, tile)| quarter.has_some(tile, shape, depth - 1)),
            node => !matches!(node, Self::Outside),
        }
    }
}
