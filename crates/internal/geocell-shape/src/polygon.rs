use geocell_latlng::{Lat, LatLng, LatLngBounds, Lng};

use crate::flat::RingMeasure;

/// An area within one ring and outside some others, its holes.
///
/// A ring may wind either way, repeat a vertex, and end with its first vertex or not. Where a ring crosses
/// itself, it encloses the places within an odd number of its loops. A hole only takes away, also where it
/// sticks out or overlaps another.
///
/// Between the vertices of a polygon that is built by hand lie great circles in S2, and straight lines on the
/// map in H3. One that is made from a box or a geometry has straight edges in both. A [`Shape`](crate::Shape)
/// lets you choose. Serde stores the rings and the interior, and no kind of edges.
///
/// Some rings can only be meant on the flat map: those that run from −180 to 180, and those that
/// enclose more than a hemisphere there. Their polygons are read on the map in both grids, with straight
/// edges unless a `Shape` says otherwise.
///
/// ```
/// # use geocell_latlng::LatLng;
/// # use geocell_shape::Polygon;
/// let ring = |text: &str| text.split(' ').map(str::parse).collect::<Result<Vec<LatLng>, _>>();
/// let frame = Polygon::new(ring("0,0 0,9 9,9 9,0")?).with_hole(ring("3,3 3,6 6,6 6,3")?);
/// assert_eq!((frame.exterior().len(), frame.holes().len()), (4, 1));
/// # Ok::<(), geocell_latlng::LatLngError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Polygon {
    exterior: Vec<LatLng>,
    #[cfg_attr(feature = "serde", serde(default))]
    holes: Vec<Vec<LatLng>>,
    #[cfg_attr(feature = "serde", serde(default))]
    interior: Interior,
    /// Whether it was made from something whose edges are straight on the map.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) is_flat: bool,
    /// The vertices that were added to divide long edges, in order: the index of each one's ring, and its own. Zones
    /// leave them out, as they are rounded. A polygon that is stored or rebuilt keeps them as ordinary vertices.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) dividers: Vec<[usize; 2]>,
}

/// Which side of a polygon's exterior ring is inside. A ring on a globe has two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Interior {
    /// The smaller side, whichever way the ring winds. A ring that does not go round a pole means
    /// the side that it encloses on the map, however large.
    #[default]
    Smaller,
    /// The side on the left of one who walks the ring.
    Left,
}

impl Polygon {
    /// Returns the [smaller side](Interior::Smaller) of a ring.
    pub fn new(exterior: impl IntoIterator<Item = LatLng>) -> Self {
        Self {
            exterior: exterior.into_iter().collect(),
            holes: Vec::new(),
            interior: Interior::Smaller,
            is_flat: false,
            dividers: Vec::new(),
        }
    }

    /// Returns the connected area that lies on the left of all `rings`, which without any is the whole map.
    ///
    /// Each ring cuts off a piece of the globe on its right. The exterior is the ring whose piece has both
    /// poles, or else the one whose piece is largest. Each other ring's piece is then its [`Interior::Smaller`]
    /// side, which is how a hole is read.
    #[doc(hidden)]
    pub fn left_of(mut rings: Vec<Vec<LatLng>>) -> Self {
        let rank = |ring: &Vec<LatLng>| {
            let measure = RingMeasure::new(ring);
            if measure.turns == 0.0 && measure.area() > 0.0 {
                -1.0
            } else {
                measure.area_on_the_left()
            }
        };
        let ranks = rings.iter().map(rank).enumerate();
        let Some((exterior, _)) = ranks.min_by(|(_, a), (_, b)| a.total_cmp(b)) else {
            return Self::from(LatLngBounds::WORLD).with_interior(Interior::Left);
        };
        let exterior = Self::new(rings.swap_remove(exterior)).with_interior(Interior::Left);
        rings.into_iter().fold(exterior, Self::with_hole)
    }

    /// Takes out the smaller side of a ring.
    pub fn with_hole(mut self, hole: impl IntoIterator<Item = LatLng>) -> Self {
        self.holes.push(hole.into_iter().collect());
        self
    }

    /// Says which side of the exterior ring is meant.
    pub fn with_interior(self, interior: Interior) -> Self {
        Self { interior, ..self }
    }

    /// Returns the exterior ring.
    pub fn exterior(&self) -> &[LatLng] {
        &self.exterior
    }

    /// Returns the holes.
    pub fn holes(&self) -> impl ExactSizeIterator<Item = &[LatLng]> + Clone {
        self.holes.iter().map(Vec::as_slice)
    }

    /// Returns which side of the exterior ring is meant.
    pub const fn interior(&self) -> Interior {
        self.interior
    }

    pub(crate) fn ring(&self, index: usize) -> Option<(&[LatLng], Interior)> {
        match index.checked_sub(1) {
            None => Some((&self.exterior, self.interior)),
            Some(hole) => Some((self.holes.get(hole)?, Interior::Smaller)),
        }
    }

    /// Returns the exterior ring and then the holes, each with the side of it that is meant.
    pub fn rings(&self) -> impl Iterator<Item = (&[LatLng], Interior)> + Clone {
        let holes = self.holes().map(|hole| (hole, Interior::Smaller));
        std::iter::once((self.exterior(), self.interior)).chain(holes)
    }
}

/// Gives the box as it is on the map, however wide: the way to say that an edge goes the long way round.
impl From<LatLngBounds> for Polygon {
    fn from(bounds: LatLngBounds) -> Self {
        let (west, east) = (bounds.west(), bounds.east());
        let third = bounds.width() / 3.0;
        let lngs = [west, west + third, west + 2.0 * third, east];
        let south = lngs.into_iter().map(|lng| (bounds.south(), lng));
        let north = lngs.into_iter().rev().map(|lng| (bounds.north(), lng));
        let corners = south.chain(north).flat_map(|(lat, lng)| LatLng::new(Lat(lat), Lng(lng)));
        Self { is_flat: true, ..Self::new(corners) }
    }
}
