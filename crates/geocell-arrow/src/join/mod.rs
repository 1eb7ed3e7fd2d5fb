//! Which zone holds each place, and which site is near it.
//!
//! Build [`Zones`] or [`Sites`] once, and ask it for any number of columns. A position counts from 0, as an `Int32`.
//!
//! ```
//! # use geocell_arrow::{Options, join};
//! # use geocell_arrow::arrow_array::{Float64Array, Int32Array, StringArray};
//! let options = Options::new();
//! let shapes = StringArray::from(vec!["POLYGON ((0 0, 1 0, 0 1, 0 0))", "POLYGON ((1 0, 1 1, 0 1, 1 0))"]);
//! let zones = join::zones(&shapes, &options)?;
//! let degrees = Float64Array::from(vec![0.75, 0.5, 2.0]);
//! let positions = join::locate(&zones, &degrees, &degrees, &options)?;
//! assert_eq!(*positions, Int32Array::from(vec![Some(1), Some(0), None]));
//!
//! let pairs = join::pairs(&zones, &degrees, &degrees, &options)?;
//! assert_eq!((pairs.rows(), pairs.positions()), (&[0, 1, 1][..], &[1, 0, 1][..]));
//! # Ok::<(), geocell_arrow::Error>(())
//! ```

mod pairs;
mod places;

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, types::Int32Type};
use geocell_join::{Lat, LatLng, Lng, Position};
pub use geocell_join::{MAX_PAIRS, Radius, Sites, Zones};

pub use self::pairs::Pairs;
use self::places::Places;
use crate::{Column, Error, Options, Shapes, block::which, error::Result, job::Job, write};

/// Shapes differ widely in size, so the work is shared in at least 64 blocks. See `Job::weighing`.
const READING_WORK: u64 = 1 << 25;

/// Builds an index with a zone for each row. A null is a zone that holds nothing. A line or a point is an error.
pub fn zones(shapes: impl Into<Shapes>, options: &Options) -> Result<Zones> {
    let shapes = shapes.into();
    shapes.check_system()?;
    let job = Job::new(options, [&shapes.column])?.weighing(READING_WORK);
    let (blocks, _) = job.blocks(|block| {
        let array = shapes.array(block)?;
        block.each(|row| shapes.read(&array, row))
    })?;
    let shapes = blocks.into_iter().flatten().map(Option::unwrap_or_default);
    Ok(Zones::with_threads(shapes, options.threads)?)
}

/// Builds an index with a site for each row. A null is a site that is near nothing.
pub fn sites(lats: impl Into<Column>, lngs: impl Into<Column>, options: &Options) -> Result<Sites> {
    let [lats, lngs] = [lats.into(), lngs.into()];
    let (blocks, _) =
        Job::new(options, [&lats, &lngs])?.blocks(|block| block.places(&lats, &lngs))?;
    let degrees = blocks.iter().flat_map(|[lats, lngs]| lats.iter().zip(lngs));
    Ok(Sites::new(degrees.map(|(&lat, &lng)| LatLng::new(Lat(lat), Lng(lng)).ok()))?)
}

/// Returns the position of the first zone that holds each place, or a null.
pub fn locate(
    zones: &Zones,
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    options: &Options,
) -> Result<ArrayRef> {
    let [lats, lngs] = [lats.into(), lngs.into()];
    let job = Job::new(options, [&lats, &lngs])?;
    let positions = job.values(|block, [positions]| {
        let mut found = vec![None; block.len()];
        for stride in Places::read(block, &lats, &lngs)?.strides(block) {
            let (rows, lats, lngs) = stride?;
            zones.locate_batch(lats, lngs, &mut found[rows])?;
        }
        for (position, &zone) in positions.iter_mut().zip(&found) {
            *position = zone.map_or(0, number);
        }
        block.keep(which(&found, Option::is_some));
        Ok(())
    })?;
    Ok(write::numbers::<Int32Type>(positions))
}

/// Returns a struct of the `position` of the site that is nearest to each place, and the `metres` to it. It is null
/// if no site is within `radius`.
pub fn nearest(
    sites: &Sites,
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    radius: Radius,
    options: &Options,
) -> Result<ArrayRef> {
    let [lats, lngs] = [lats.into(), lngs.into()];
    let job = Job::new(options, [&lats, &lngs])?;
    let mut positions = vec![0; job.len];
    let mut metres = vec![0.0; job.len];
    let tasks = job.cut(&mut positions).zip(job.cut(&mut metres));
    let (_, nulls) = job.blocks_with(tasks, |block, (positions, metres)| {
        let mut found = vec![None; block.len()];
        for stride in Places::read(block, &lats, &lngs)?.strides(block) {
            let (rows, lats, lngs) = stride?;
            sites.nearest_batch(lats, lngs, radius, &mut found[rows])?;
        }
        for (row, neighbor) in found.iter().enumerate() {
            (positions[row], metres[row]) =
                neighbor.map_or((0, 0.0), |near| (number(near.site), near.metres));
        }
        block.keep(which(&found, Option::is_some));
        Ok(())
    })?;
    let metres: ArrayRef = Arc::new(Float64Array::new(metres.into(), nulls.clone()));
    let positions = write::numbers::<Int32Type>(([positions], nulls.clone()));
    Ok(write::pairs([("position", positions), ("metres", metres)], nulls))
}

/// Returns each row with each zone that holds its place.
pub fn pairs(
    zones: &Zones,
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    options: &Options,
) -> Result<Pairs> {
    Pairs::new(zones, &lats.into(), &lngs.into(), options)
}

/// Returns each row with each site that is within `radius` of its place.
pub fn within(
    sites: &Sites,
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    radius: Radius,
    options: &Options,
) -> Result<Pairs> {
    Pairs::new(&(sites, radius), &lats.into(), &lngs.into(), options)
}

/// Every position fits, as an index holds at most 100 million.
#[inline]
const fn number(position: Position) -> i32 {
    position.index() as i32
}

impl From<geocell_join::Error> for Error {
    fn from(cause: geocell_join::Error) -> Self {
        match cause {
            geocell_join::Error::Zone { zone, cause } => {
                Self::Row { row: zone.index(), cause: cause.to_string() }
            }
            geocell_join::Error::TooLarge | geocell_join::Error::TooManyPairs => {
                Self::Limit(cause.to_string())
            }
            _ => Self::Argument(cause.to_string()),
        }
    }
}
