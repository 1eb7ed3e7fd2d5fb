//! Where indexes are on the globe, and how large. Metres are on a sphere of [`EARTH_RADIUS_M`].

use std::{f64::consts::PI, fmt};

use geocell_kernel::{
    lat_lng,
    vector::{angle, normalized, triangle_area},
};
use h3_lattice::Turn;

use crate::{
    Boundary, CellIndex, DirectedEdgeIndex, EARTH_RADIUS_M, LatLng, Resolution, VertexIndex,
    boundary::{Edge, Outline},
    projection::{Projection, to_xyz},
    raw,
    sealed::Sealed,
};

/// A [`CellIndex`] on the globe.
pub trait CellGeometry: Sealed {
    /// Returns the cell of `resolution` that holds `point`.
    ///
    /// It is not always a descendant of the cell that a coarser resolution gives, because children
    /// reach a little beyond their parent.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, Resolution, prelude::*};
    /// let paris = CellIndex::from_lat_lng("48.8566,2.3522".parse()?, Resolution::new(9)?);
    /// assert_eq!(paris.to_text(), "891fb466257ffff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn from_lat_lng(point: LatLng, resolution: Resolution) -> Self;

    /// Returns the centre.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// let cell: CellIndex = "85283473fffffff".parse()?;
    /// assert_eq!(format!("{:.6}", cell.center()), "37.345793,-121.976376");
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn center(self) -> LatLng;

    /// Returns the outline, anticlockwise from vertex 0 and not closed. Besides the vertices, it has
    /// a point wherever an edge crosses from one face of the icosahedron to the next.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// assert_eq!("894cc536537ffff".parse::<CellIndex>()?.boundary().len(), 7);
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn boundary(self) -> Boundary;

    /// Returns the area on the unit sphere.
    fn area_steradians(self) -> f64;

    /// Returns the area in square metres, on a sphere of [`EARTH_RADIUS_M`].
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// assert_eq!("8928308280fffff".parse::<CellIndex>()?.area_m2().round(), 109_398.0);
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn area_m2(self) -> f64 {
        self.area_steradians() * EARTH_RADIUS_M * EARTH_RADIUS_M
    }

    /// Returns the faces of the icosahedron that the cell overlaps, in order: five for a pentagon,
    /// and one or two for a hexagon.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, Face, prelude::*};
    /// let pentagon: CellIndex = "8009fffffffffff".parse()?;
    /// assert!(pentagon.icosahedron_faces().map(Face::get).eq([0, 1, 2, 3, 4]));
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn icosahedron_faces(self) -> impl Iterator<Item = Face> + Clone;
}

impl CellGeometry for CellIndex {
    #[inline]
    fn from_lat_lng(point: LatLng, resolution: Resolution) -> Self {
        Projection::new(resolution).encode(point)
    }

    #[inline]
    fn center(self) -> LatLng {
        lat_lng(to_xyz(raw(self).pose().center))
    }

    fn boundary(self) -> Boundary {
        Boundary::new(&Outline::of_cell(raw(self)))
    }

    fn area_steradians(self) -> f64 {
        let ring = Outline::of_cell(raw(self));
        let from_first =
            |&[b, c]: &[_; 2]| triangle_area(normalized(ring[0]), normalized(b), normalized(c));
        ring[1..].array_windows().map(from_first).sum()
    }

    fn icosahedron_faces(self) -> impl Iterator<Item = Face> + Clone {
        let faces = Edge::all(raw(self)).flat_map(|it| [it.start.face, it.start.folded().0.face]);
        let set = faces.fold(0_u32, |set, face| set | (1 << face.0));
        (0..20).filter(move |face| (set >> face) & 1 == 1).map(Face)
    }
}

/// A [`DirectedEdgeIndex`] on the globe: the border between its two cells.
pub trait EdgeGeometry: Sealed {
    /// Returns the two ends, anticlockwise round the origin, with any bend between them.
    ///
    /// ```
    /// # use h3_grid::{DirectedEdgeIndex, prelude::*};
    /// let ends = "115283473fffffff".parse::<DirectedEdgeIndex>()?.boundary();
    /// assert_eq!(format!("{:.2} to {:.2}", ends[0], ends[1]), "37.42,-122.04 to 37.34,-122.09");
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn boundary(self) -> Boundary;

    /// Returns the length on the unit sphere.
    fn length_radians(self) -> f64;

    /// Returns the length in metres, on a sphere of [`EARTH_RADIUS_M`].
    ///
    /// ```
    /// # use h3_grid::{DirectedEdgeIndex, prelude::*};
    /// assert_eq!("115283473fffffff".parse::<DirectedEdgeIndex>()?.length_m().round(), 10_295.0);
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn length_m(self) -> f64 {
        self.length_radians() * EARTH_RADIUS_M
    }
}

impl EdgeGeometry for DirectedEdgeIndex {
    fn boundary(self) -> Boundary {
        Boundary::new(&edge_outline(self))
    }

    fn length_radians(self) -> f64 {
        edge_outline(self).array_windows().map(|&[a, b]| angle(a, b)).sum()
    }
}

fn edge_outline(edge: DirectedEdgeIndex) -> Outline {
    let direction = Turn::of_digit(edge.direction().get()).expect("an edge has a direction");
    Outline::of_edge(Edge::new(raw(edge.origin()), direction))
}

/// A [`VertexIndex`] on the globe.
pub trait VertexGeometry: Sealed {
    /// Returns the place.
    fn lat_lng(self) -> LatLng;
}

impl VertexGeometry for VertexIndex {
    fn lat_lng(self) -> LatLng {
        lat_lng(to_xyz(Edge::from_vertex(raw(self.owner()), self.number()).start.folded().0))
    }
}

/// The size of the hexagons of a [`Resolution`]. The largest has about twice the area of the smallest.
pub trait ResolutionGeometry: Sealed {
    /// Returns their mean area in square metres.
    ///
    /// ```
    /// # use h3_grid::{Resolution, prelude::*};
    /// assert_eq!(Resolution::new(9)?.average_area_m2().round(), 105_333.0);
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn average_area_m2(self) -> f64;

    /// Returns the mean length of their edges in metres, as H3 publishes it. From resolution 7 on,
    /// that is an extrapolation.
    fn average_edge_length_m(self) -> f64;
}

impl ResolutionGeometry for Resolution {
    fn average_area_m2(self) -> f64 {
        let pentagons: f64 = CellIndex::pentagons(self).map(CellIndex::area_m2).sum();
        (4.0 * PI * EARTH_RADIUS_M * EARTH_RADIUS_M - pentagons) / (self.cell_count() - 12) as f64
    }

    fn average_edge_length_m(self) -> f64 {
        const METRES: [f64; 16] = [
            1_281_256.011,
            483_056.839_1,
            182_512.956_5,
            68_979.221_79,
            26_071.759_68,
            9_854.090_99,
            3_724.532_667,
            1_406.475_763,
            531.414_01,
            200.786_148,
            75.863_783,
            28.663_897,
            10.830_188,
            4.092_01,
            1.546_1,
            0.584_169,
        ];
        METRES[usize::from(self.get())]
    }
}

/// One of the 20 faces of the icosahedron that H3 is drawn on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face(u8);

impl Face {
    /// Returns the face's number, from 0 to 19.
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl From<Face> for u8 {
    fn from(face: Face) -> Self {
        face.0
    }
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
