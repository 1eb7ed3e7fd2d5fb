//! From the many settings of a shape's cells to the [`Covering`] that they mean.

use arrow_array::ArrayRef;

use super::shapes::{Areas, cover};
use crate::{
    CellId, CellIndex, Containment, Coverer, Edges, Error, Level, Options, Shapes, WideEdges,
    error::Result,
    grid::Covering,
    s2::Cover,
    table::{Argument, Choice, S2Containment, Value},
};

pub(crate) fn h3_shapes(
    [shapes, resolutions, containment, reading @ ..]: &[Argument; 7],
    options: &Options,
) -> Result<ArrayRef> {
    h3(&read_as(shapes, reading)?, resolutions, Containment::of_argument(containment)?, options)
}

pub(crate) fn h3_circles(
    [circles @ .., resolutions, containment, with_interior]: &[Argument; 6],
    options: &Options,
) -> Result<ArrayRef> {
    let containment = Containment::of_argument(containment)?;
    h3(&circles_of(circles.each_ref(), with_interior)?, resolutions, containment, options)
}

pub(crate) fn s2_shapes(arguments: &[Argument; 11], options: &Options) -> Result<ArrayRef> {
    let [shapes, levels, containment, max_cells, min_level, max_level, level_step, reading @ ..] =
        arguments;
    let cover = s2_cover(levels, containment, [max_cells, min_level, max_level, level_step])?;
    s2(&read_as(shapes, reading)?, &cover, options)
}

pub(crate) fn s2_circles(arguments: &[Argument; 10], options: &Options) -> Result<ArrayRef> {
    let [lats, lngs, metres, levels, containment, limits @ .., with_interior] = arguments;
    let cover = s2_cover(levels, containment, limits.each_ref())?;
    s2(&circles_of([lats, lngs, metres], with_interior)?, &cover, options)
}

pub(crate) fn h3(
    areas: &Areas,
    resolutions: &Argument,
    containment: Containment,
    options: &Options,
) -> Result<ArrayRef> {
    let covering = |resolution| Covering::H3(resolution, containment);
    cover::<CellIndex>(areas, resolutions.column()?, covering, options)
}

pub(crate) fn s2(areas: &Areas, wanted: &Cover, options: &Options) -> Result<ArrayRef> {
    let levels = match wanted {
        Cover::Level(levels) | Cover::InteriorLevel(levels) => levels.clone(),
        Cover::Covering(_) | Cover::InteriorCovering(_) => Level::MIN.into(),
    };
    let covering = |level| match *wanted {
        Cover::Level(_) => Covering::S2Level(level),
        Cover::InteriorLevel(_) => Covering::S2InteriorLevel(level),
        Cover::Covering(coverer) => Covering::S2Mixed(coverer),
        Cover::InteriorCovering(coverer) => Covering::S2InteriorMixed(coverer),
    };
    cover::<CellId>(areas, &levels, covering, options)
}

fn read_as(
    shapes: &Argument,
    [with_interior, edges, wide_edges, assume_wgs84]: &[Argument; 4],
) -> Result<Areas> {
    let mut shapes = shapes.shapes()?;
    shapes = Edges::if_given(edges)?.into_iter().fold(shapes, Shapes::edges);
    shapes = WideEdges::if_given(wide_edges)?.into_iter().fold(shapes, Shapes::wide_edges);
    shapes = if assume_wgs84.is_set() { shapes.assume_wgs84() } else { shapes };
    Ok(Areas::Shapes(if with_interior.is_set() { shapes.with_interior() } else { shapes }))
}

fn circles_of([lats, lngs, metres]: [&Argument; 3], with_interior: &Argument) -> Result<Areas> {
    let columns = [lats.column()?, lngs.column()?, metres.column()?].map(Clone::clone);
    Ok(Areas::Circles { columns, marks_interior: with_interior.is_set() })
}

fn s2_cover(levels: &Argument, containment: &Argument, limits: [&Argument; 4]) -> Result<Cover> {
    let is_interior = S2Containment::of_argument(containment)? == S2Containment::Inside;
    if levels.is_absent() {
        let cover = if is_interior { Cover::InteriorCovering } else { Cover::Covering };
        return coverer(limits).map(cover);
    } else if !limits.into_iter().all(Argument::is_absent) {
        let cause = "pass a level, or the settings of a covering, but not both";
        return Err(Error::Argument(cause.into()));
    }
    let cover = if is_interior { Cover::InteriorLevel } else { Cover::Level };
    levels.column().cloned().map(cover)
}

fn coverer([max_cells, min_level, max_level, level_step]: [&Argument; 4]) -> Result<Coverer> {
    let level = |number: usize| Level::new(number.try_into().ok()?).ok();
    let max_cells = whole(max_cells, "max_cells is a whole number 0 or more", Some)?;
    let min_level = whole(min_level, "min_level is a whole number from 0 to 30", level)?;
    let max_level = whole(max_level, "max_level is a whole number from 0 to 30", level)?;
    let level_step =
        whole(level_step, "level_step is a whole number from 1 to 3", |step| step.try_into().ok())?;

    let mut coverer = max_cells.into_iter().fold(Coverer::new(), Coverer::max_cells);
    coverer = min_level.into_iter().fold(coverer, Coverer::min_level);
    coverer = max_level.into_iter().fold(coverer, Coverer::max_level);
    Ok(level_step.into_iter().fold(coverer, Coverer::level_step))
}

fn whole<T>(
    argument: &Argument,
    rule: &str,
    check: impl Fn(usize) -> Option<T>,
) -> Result<Option<T>> {
    let Value::Number(number) = argument.value() else { return Ok(None) };
    let whole = (number >= 0.0 && number.fract() == 0.0).then(|| check(number as usize)).flatten();
    whole.map(Some).ok_or_else(|| Error::Argument(format!("{rule}, not {number}")))
}
