use std::ops::RangeInclusive;

use super::{Point, Reach, Segment, crossing, ring::segments};
use crate::Polygon;

/// The union of some polygons, for point-in-polygon tests. The map is cut into columns of longitude, so
/// that a test looks only at the segments in its point's column.
#[derive(Clone, Debug)]
pub struct Area {
    pub(super) segments: Vec<Segment>,
    /// The ring of each segment.
    pub(super) rings: Vec<RingId>,
    /// The south-west and north-east corners of all that may be inside.
    corners: [Point; 2],
    /// Columns to a degree.
    scale: f64,
    /// The segments in each column, ring by ring.
    columns: Vec<Vec<Entry>>,
}

/// Which ring of which polygon. Ring 0 is the exterior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RingId {
    pub(super) polygon: u32,
    pub(super) number: u32,
}

/// A segment in a column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) segment: u32,
    /// Whether it is the last of its ring in the column.
    ends_its_ring: bool,
}

impl Area {
    /// Takes polygons whose edges are straight on the map.
    pub fn new<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Self {
        let (mut all, mut rings) = (Vec::new(), Vec::new());
        for (index, polygon) in (0..).zip(polygons) {
            for (number, (ring, interior)) in (0..).zip(polygon.rings()) {
                segments(ring, interior, &mut all);
                rings.resize(all.len(), RingId { polygon: index, number });
            }
        }
        let extreme = |pick: fn(f64, f64) -> f64, start| {
            all.as_flattened().iter().fold([start; 2], |so_far: Point, it| {
                [pick(so_far[0], it[0]), pick(so_far[1], it[1])]
            })
        };
        let corners = [extreme(f64::min, 180.0), extreme(f64::max, -180.0)];

        // With columns as wide as the mean segment, each segment is in about two.
        let spans: f64 = all.iter().map(|[a, b]| (b[0] - a[0]).abs()).sum();
        let width = (corners[1][0] - corners[0][0]).max(1e-9);
        let scale = all.len() as f64 / spans.max(width);
        let mut shape = Self {
            segments: Vec::new(),
            rings: Vec::new(),
            corners,
            scale,
            columns: vec![Vec::new(); (width * scale) as usize + 1],
        };
        for ((segment, &[a, b]), &ring) in (0..).zip(&all).zip(&rings) {
            for column in shape.columns_of(a[0].min(b[0]), a[0].max(b[0])) {
                let column = &mut shape.columns[column];
                if let Some(last) = column.last_mut() {
                    last.ends_its_ring = rings[last.segment as usize] != ring;
                }
                column.push(Entry { segment, ends_its_ring: true });
            }
        }
        shape.segments = all;
        shape.rings = rings;
        // An area that holds the south pole spans all longitudes, and may have no segment as far south as
        // the pole. So the bounding box of any area that wide is extended to the pole.
        if corners[1][0] - corners[0][0] == 360.0 {
            shape.corners[0][1] = -90.0;
        }
        shape
    }

    #[inline]
    fn columns_of(&self, west: f64, east: f64) -> RangeInclusive<usize> {
        let column = |lng: f64| {
            (((lng - self.corners[0][0]) * self.scale) as usize).min(self.columns.len() - 1)
        };
        column(west)..=column(east)
    }

    /// Whether `reach` meets the area's bounding box.
    pub fn may_touch(&self, reach: Reach) -> bool {
        reach.meets(self.corners)
    }

    /// Whether a point is within the exterior ring of some polygon, and in none of that polygon's holes.
    #[inline]
    pub fn holds(&self, point: Point) -> bool {
        let column = &self.columns[*self.columns_of(point[0], point[0]).start()];
        // The polygon whose exterior encloses the point, until one of its holes does too.
        let mut holder = None;
        for RingId { polygon, number } in self.rings_around(point, column) {
            match holder {
                Some(own) if own == polygon => holder = None,
                None if number == 0 => holder = Some(polygon),
                _ => {}
            }
        }
        holder.is_some()
    }

    /// The rings that enclose a point, in order, among some `entries` of its column. A ring encloses a point if
    /// an odd number of its segments lie north of it.
    #[inline]
    pub(super) fn rings_around(
        &self,
        [lng, lat]: Point,
        entries: &[Entry],
    ) -> impl Iterator<Item = RingId> {
        // Nothing is north of the pole, so it goes with the places just below it.
        let point = [lng, lat.min(90_f64.next_down())];
        // Filtering by each crossing is slower: the processor cannot predict that branch.
        let mut is_odd = false;
        entries.iter().filter_map(move |&entry| {
            is_odd ^= crossing(self.segments[entry.segment as usize], point).is_crossed;
            (entry.ends_its_ring && std::mem::take(&mut is_odd)).then(|| self.ring_of(entry))
        })
    }

    pub(super) fn ring_of(&self, entry: Entry) -> RingId {
        self.rings[entry.segment as usize]
    }

    /// One polygon's entries in each column from `west` to `east`.
    pub(super) fn entries(
        &self,
        polygon: u32,
        west: f64,
        east: f64,
    ) -> impl Iterator<Item = &[Entry]> {
        self.columns[self.columns_of(west, east)].iter().map(move |column| {
            let start = column.partition_point(|&entry| self.ring_of(entry).polygon < polygon);
            &column[start..column.partition_point(|&entry| self.ring_of(entry).polygon <= polygon)]
        })
    }
}
