//! A geometry is a list of numbers. A command has its kind in the low three bits and a count in the
//! rest, and is followed by that many steps of two numbers each.

use crate::{
    Error,
    wire::{from_zigzag, to_zigzag},
};

pub(crate) const MOVE_TO: u32 = 1;
pub(crate) const LINE_TO: u32 = 2;
pub(crate) const CLOSE_PATH: u32 = 7;

pub(crate) const CUT_SHORT: Error = Error("a geometry is cut short");

/// The types of a feature. Any other is unknown, and its geometry means nothing.
pub(crate) const POINTS: u64 = 1;
pub(crate) const LINES: u64 = 2;
pub(crate) const POLYGONS: u64 = 3;

/// From the tile's corner: to the right and down on Web Mercator, and with `s` and `t` on an S2 face. A
/// buffer reaches beyond the tile.
pub type Point = [i64; 2];

/// A feature's shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Geometry {
    /// One or more points.
    Points(Vec<Point>),
    /// One or more lines.
    Lines(Vec<Vec<Point>>),
    /// One or more polygons, each an outer ring and then its holes. A ring does not repeat its first
    /// point. With y down, an outer ring runs clockwise and a hole the other way.
    Polygons(Vec<Vec<Vec<Point>>>),
}

impl Geometry {
    pub(crate) fn decode(kind: u64, commands: &[u32]) -> Result<Option<Self>, Error> {
        if !(POINTS..=POLYGONS).contains(&kind) {
            return Ok(None);
        }
        let paths = paths(commands)?;
        Ok(Some(match kind {
            POINTS => Self::Points(paths.concat()),
            LINES => Self::Lines(paths),
            _ => Self::Polygons(polygons(paths)),
        }))
    }
}

/// Shows `visit` each step: its command, the index of its numbers, and the point that it leads to.
pub(crate) fn trace(
    commands: &[u32],
    mut visit: impl FnMut(u32, usize, Point) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut index, mut pen) = (0, [0; 2]);
    while let Some(&head) = commands.get(index) {
        index += 1;
        let steps = match head & 7 {
            MOVE_TO | LINE_TO => head >> 3,
            CLOSE_PATH => 0,
            _ => return Err(Error("a geometry has an unknown command")),
        };
        for _ in 0..steps {
            let step = commands[index..].first_chunk::<2>().ok_or(CUT_SHORT)?;
            pen = [0, 1].map(|axis| pen[axis] + from_zigzag(step[axis].into()));
            visit(head & 7, index, pen)?;
            index += 2;
        }
    }
    Ok(())
}

/// The points of a geometry, in a list for each `MOVE_TO`.
fn paths(commands: &[u32]) -> Result<Vec<Vec<Point>>, Error> {
    let mut paths = Vec::<Vec<Point>>::new();
    trace(commands, |command, _, point| {
        paths.extend((command == MOVE_TO).then(Vec::new));
        paths.last_mut().ok_or(Error("a line has no start")).map(|path| path.push(point))
    })?;
    Ok(paths)
}

/// The same commands, with each point replaced by what `new_point` returns for it.
fn with_points(
    commands: &[u32],
    mut new_point: impl FnMut(Point) -> [i128; 2],
) -> Result<Vec<u32>, Error> {
    let (mut result, mut pen) = (commands.to_vec(), [0; 2]);
    trace(commands, |_, index, point| {
        for (axis, new) in new_point(point).into_iter().enumerate() {
            let step =
                i32::try_from(new - pen[axis]).map_err(|_| Error("a point lies far outside it"))?;
            (result[index + axis], pen[axis]) = (to_zigzag(step), new);
        }
        Ok(())
    })?;
    Ok(result)
}

/// Scales a geometry from the extent `from` to the extent `to`. The absolute points are rounded, not the
/// steps between them, so rounding errors do not add up.
pub(crate) fn rescaled(commands: &[u32], from: u32, to: u32) -> Result<Vec<u32>, Error> {
    let scale = |old: i64| {
        (2 * i128::from(old) * i128::from(to) + i128::from(from)).div_euclid(2 * i128::from(from))
    };
    with_points(commands, |point| point.map(scale))
}

/// Turns a geometry upside down within its `extent`. That would turn outer rings into holes, so the points
/// of each ring but its first are reversed.
pub(crate) fn mirrored(kind: u64, commands: &[u32], extent: u32) -> Result<Vec<u32>, Error> {
    let mut paths = paths(commands)?;
    if kind == POLYGONS {
        for ring in &mut paths {
            ring[1..].reverse();
        }
    }
    let mut points = paths.into_iter().flatten();
    with_points(commands, |old| {
        let [x, y] = points.next().unwrap_or(old);
        [x, i64::from(extent) - y].map(i128::from)
    })
}

/// A ring that runs the way of the first one starts a polygon, and any other is a hole in the last.
/// Tiles of version 1 may have all rings the other way round. A ring without area is left out.
fn polygons(rings: Vec<Vec<Point>>) -> Vec<Vec<Vec<Point>>> {
    let (mut polygons, mut outer) = (Vec::<Vec<_>>::new(), None);
    for mut ring in rings {
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        let area = twice_the_area(&ring);
        if area != 0 {
            let is_clockwise = *outer.get_or_insert(area > 0);
            polygons.extend(((area > 0) == is_clockwise).then(Vec::new));
            if !is_clockwise {
                ring[1..].reverse();
            }
            polygons.last_mut().expect("the first ring has started one").push(ring);
        }
    }
    polygons
}

/// The shoelace formula. It is positive for a ring that runs clockwise with y down.
pub(crate) fn twice_the_area(ring: &[Point]) -> i128 {
    let cross = |a: &Point, b: &Point| {
        i128::from(a[0]) * i128::from(b[1]) - i128::from(b[0]) * i128::from(a[1])
    };
    let closing = ring.last().map_or(0, |last| cross(last, &ring[0]));
    ring.array_windows().map(|[a, b]| cross(a, b)).fold(closing, i128::saturating_add)
}
