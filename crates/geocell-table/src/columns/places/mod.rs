//! The places of a table.
//!
//! Nearly every row has two plain numbers, which a first loop takes. Whatever that leaves is read again
//! as text, one row at a time, in all the ways that people write a place.

mod angle;
mod find;
mod hemispheres;
mod names;
mod point;
mod totals;

use std::sync::{Arc, OnceLock};

use arrow_array::{Array, ArrayRef, Float64Array, LargeBinaryArray, cast::AsArray};
use arrow_buffer::{NullBuffer, ScalarBuffer};
use h3_grid::{Lat, LatLng, Lng};

use self::{
    angle::{Angle, Axis, Side},
    find::Layout,
    hemispheres::Stated,
    point::Point,
    totals::Totals,
};
use crate::{
    error::Result,
    hint::hint,
    log::{Log, Topic},
    read::{
        head::Head,
        rows::{Gaps, Problem, Rows, Values},
        sheet::SheetBlock,
        subject::{Claim, Subject},
    },
    settings::{Order, Settings},
    values::{geometry, number::widened},
};

/// Where a table has its places.
pub(crate) struct PlaceColumns {
    layout: Layout,
    stated: [Stated; 2],
    assumes_wgs84: bool,
    /// The file's rows of totals, which are looked for once a row has a label.
    totals: OnceLock<Result<Option<Totals>>>,
}

/// Valid degrees. A row without a place is null in both.
#[derive(Clone, Debug)]
pub struct Points {
    /// From −90 to 90.
    pub lats: Float64Array,
    /// From −360 to 360. A larger one is most likely in metres.
    pub lngs: Float64Array,
}

#[inline]
fn is_place(lat: f64, lng: f64) -> bool {
    (lat.abs() <= 90.0) & (lng.abs() <= 360.0)
}

fn is_point(text: &str) -> bool {
    Point::parse(text, true).is_ok()
}

impl Subject for PlaceColumns {
    type Values = Points;

    const LACK: &str = "coordinates, and no cells";
    const HAS_TOTALS: bool = true;

    fn named_columns(settings: &Settings) -> Vec<&String> {
        [&settings.lat, &settings.lon, &settings.point].into_iter().flatten().collect()
    }

    fn claim_by_names(head: &Head, settings: &Settings) -> Option<Claim> {
        let columns = match &Self::named_columns(settings)[..] {
            [] => Some(names::pairs(&head.names).first()?.columns.into()),
            given => given.iter().map(|name| head.named(name).first().copied()).collect(),
        }?;
        let is_value = if settings.point.is_some() { is_point } else { Self::is_value };
        Some(Claim { columns, is_value })
    }

    fn claim_by_values(head: &Head, settings: &Settings) -> Option<Claim> {
        let columns =
            Self::named_columns(settings).is_empty().then(|| find::point_columns(head))?;
        Some(Claim { columns: vec![*columns.first()?], is_value: is_point })
    }

    fn is_value(text: &str) -> bool {
        Angle::parse(text).is_some() || is_point(text)
    }

    fn is_usual_name(name: &str) -> bool {
        find::is_for_points(name)
    }

    fn find(head: &Head, settings: &Settings, log: &Log) -> Result<Self> {
        let layout = find::layout(head, settings, log)?;
        let stated = hemispheres::find(head, layout, settings, log)?;
        Ok(Self { layout, stated, assumes_wgs84: settings.assume_wgs84, totals: OnceLock::new() })
    }

    /// The columns of the latitude and the longitude, which may be the same, and then any of
    /// hemispheres.
    fn columns(&self) -> Vec<usize> {
        self.layout
            .columns()
            .into_iter()
            .chain(self.stated.iter().filter_map(|stated| stated.column))
            .collect()
    }

    fn read(&self, rows: &Rows<'_>) -> Result<Points> {
        let [lats, lngs] = self.plain(rows);
        let labelled = rows.sheet.map(SheetBlock::labelled).unwrap_or_default();
        let may_have_totals = rows.ends_a_sheet || !labelled.is_empty();
        if !may_have_totals
            && lats.iter().zip(&lngs).fold(true, |all, (&lat, &lng)| all & is_place(lat, lng))
        {
            return Ok(Points {
                lats: Float64Array::new(lats, None),
                lngs: Float64Array::new(lngs, None),
            });
        }

        let mut coordinates = [lats, lngs].map(Vec::from);
        let mut gaps = Gaps::default();
        let [lats, lngs] = &mut coordinates;
        for (row, (lat, lng)) in lats.iter_mut().zip(lngs).enumerate() {
            if !is_place(*lat, *lng) {
                let place = rows.settle(row, self.place(rows, row), &mut gaps)?;
                [*lat, *lng] = place.unwrap_or([f64::NAN; 2]);
            }
        }
        gaps.report(Topic::EmptyRows, &rows.request.log);
        self.leave_out_totals(rows, &labelled, &mut coordinates)?;
        if rows.ends_a_sheet {
            totals::check_last_row(rows, &labelled, &coordinates);
        }
        let nulls = NullBuffer::from_iter(coordinates[0].iter().map(|lat| !lat.is_nan()));
        let [lats, lngs] =
            coordinates.map(|degrees| Float64Array::new(degrees.into(), Some(nulls.clone())));
        Ok(Points { lats, lngs })
    }

    fn to_wkb(points: &Points) -> Option<ArrayRef> {
        // A longitude of GeoJSON ends at ±180.
        let wrapped = |lng: f64| if lng.abs() > 180.0 { lng - 360_f64.copysign(lng) } else { lng };
        let wkb =
            |(lat, lng): (Option<f64>, Option<f64>)| Some(geometry::point_wkb(wrapped(lng?), lat?));
        Some(Arc::new(LargeBinaryArray::from_iter(points.lats.iter().zip(&points.lngs).map(wkb))))
    }
}

impl PlaceColumns {
    /// The latitudes and longitudes that need no second look, and NaN for the others.
    fn plain(&self, rows: &Rows<'_>) -> [ScalarBuffer<f64>; 2] {
        let is_stated_apart =
            self.stated.iter().any(|stated| stated.column.is_some() || stated.side.is_some());
        match self.layout {
            _ if is_stated_apart => [(); 2].map(|()| vec![f64::NAN; rows.len].into()),
            Layout::Two(_) => [0, 1].map(|axis| plain_degrees(&rows.columns[axis], rows.len)),
            Layout::One(..) => plain_points(&rows.columns[0], rows.len),
        }
    }

    /// The latitude and longitude of any row.
    #[cold]
    fn place(&self, rows: &Rows<'_>, row: usize) -> Result<Option<[f64; 2]>, Problem> {
        let Some(angles) = self.angles(rows, row)? else { return Ok(None) };
        let [lat, lng] =
            Axis::BOTH.map(|axis| self.degrees(rows, row, axis, angles[axis as usize]));
        let (lat, lng) = (lat?, lng?);
        if lng.abs() > 360.0 {
            return Err(Problem::new(1, format_args!("longitude {lng} is beyond ±360")));
        }
        LatLng::new(Lat(lat), Lng(lng)).map_err(|error| Problem::new(0, error))?;
        Ok(Some([lat, lng]))
    }

    fn angles(&self, rows: &Rows<'_>, row: usize) -> Result<Option<[Angle; 2]>, Problem> {
        let Layout::One(_, order) = self.layout else {
            let [lat, lng] = [0, 1].map(|axis| {
                let text = rows.columns[axis]
                    .text(row)
                    .filter(|text| Some(text) != self.stated[axis].unit.as_ref());
                let angle = |text: String| {
                    Angle::parse(&text)
                        .ok_or_else(|| Problem::of(axis, &text, "is not a number of degrees"))
                };
                text.map(angle).transpose()
            });
            return Ok(lat?.zip(lng?).map(Into::into));
        };
        let Some(text) = rows.columns[0].text(row) else { return Ok(None) };
        Ok(
            match Point::parse(&text, self.assumes_wgs84)
                .map_err(|fault| Problem::of(0, &text, fault))?
            {
                Point::Empty => None,
                Point::Pair([lng, lat]) if order == Order::LonLat => Some([lat, lng]),
                Point::Pair(angles) | Point::Known(angles) => Some(angles),
            },
        )
    }

    /// An angle with the sign of its hemisphere. All that state one must agree.
    fn degrees(
        &self,
        rows: &Rows<'_>,
        row: usize,
        axis: Axis,
        angle: Angle,
    ) -> Result<f64, Problem> {
        let (at, stated) = (axis as usize, &self.stated[axis as usize]);
        let problem =
            |cause: String| Problem::of(at, &rows.columns[at].text(row).unwrap_or_default(), cause);
        let in_column =
            stated.column.map(|_| self.side_in_column(rows, row, axis)).transpose()?.flatten();
        let mut sides = [angle.side, in_column, stated.side].into_iter().flatten();
        let Some(side) = sides.next() else {
            if stated.is_required && angle.degrees > 0.0 {
                let problem = problem("has no hemisphere, though other rows have one".into());
                return Err(
                    problem.with(hint!("pass {} if the coordinates have signs", NoHemispheres))
                );
            }
            return Ok(angle.degrees);
        };
        if side.axis() != axis {
            return Err(problem(format!(
                "is degrees {}: latitude and longitude may be swapped",
                side.name()
            )));
        } else if let Some(other) = sides.find(|&other| other != side) {
            return Err(problem(format!(
                "is said to be both {} and {}",
                side.name(),
                other.name()
            )));
        } else if angle.degrees < 0.0 && !side.is_negative() {
            return Err(problem(format!("is negative, but said to be {}", side.name())));
        } else if stated.side.is_some()
            && angle.degrees != 0.0
            && (angle.degrees < 0.0) != stated.has_minus
        {
            let cause =
                format!("and other rows differ in sign, yet all are said to be {}", side.name());
            return Err(problem(cause).with(hint!("pass {} to go by the signs", NoHemispheres)));
        }
        rows.request.log.add(Topic::DoubleSigns, (angle.degrees < 0.0).into());
        Ok(if side.is_negative() { -angle.degrees.abs() } else { angle.degrees })
    }

    fn side_in_column(
        &self,
        rows: &Rows<'_>,
        row: usize,
        axis: Axis,
    ) -> Result<Option<Side>, Problem> {
        let [lat, lng] = [0, 1].map(|axis| self.stated[axis].column);
        let at = 2 + usize::from(axis == Axis::Lng && lat.is_some());
        // Anywhere but in a column of signs, a dash says that the value is missing.
        let is_minus = self.stated[axis as usize].is_signs && rows.columns[at].bytes(row) == b"-";
        let Some(text) = is_minus.then(|| "-".into()).or_else(|| rows.columns[at].text(row)) else {
            return Ok(None);
        };
        let letters = if axis == Axis::Lat { "N or S" } else { "E or W" };
        // If both axes share one column, a value may name only the other axis, as `W` does for a
        // latitude.
        let is_for_the_other = || lat == lng && hemispheres::sides(&text).is_some();
        match hemispheres::side_in(&text, axis) {
            None if !is_for_the_other() => {
                Err(Problem::of(at, &text, format_args!("is not {letters}"))
                    .with(hint!("pass {} if the column says something else", NoHemispheres)))
            }
            side => Ok(side),
        }
    }
}

/// The values that are plain numbers, and NaN for the others.
fn plain_degrees(values: &Values<'_>, len: usize) -> ScalarBuffer<f64> {
    if let Values::Csv(column) = values {
        return column.plain_numbers().into();
    } else if let Some(floats) = values.as_array().and_then(|array| widened(array)) {
        return with_nan(&floats, None);
    }
    (0..len).map(|row| fast_float2::parse(values.bytes(row)).unwrap_or(f64::NAN)).collect()
}

/// The latitudes and longitudes of plain WKB and of GeoArrow's points, and NaN for other values.
fn plain_points(values: &Values<'_>, len: usize) -> [ScalarBuffer<f64>; 2] {
    let array = values.as_array();
    if let Some(points) = array.and_then(|array| array.as_struct_opt())
        && let [Some(lats), Some(lngs)] =
            ["y", "x"].map(|name| widened(points.column_by_name(name)?))
        && points.num_columns() == 2
    {
        return [lats, lngs].map(|floats| with_nan(&floats, points.nulls()));
    }
    let mut coordinates = [vec![f64::NAN; len], vec![f64::NAN; len]];
    for (row, wkb) in
        array.and_then(|array| geometry::binaries(array)).into_iter().flatten().enumerate()
    {
        if let Some([lng, lat]) = wkb.and_then(point::plain_wkb) {
            (coordinates[0][row], coordinates[1][row]) = (lat, lng);
        }
    }
    coordinates.map(Into::into)
}

fn with_nan(floats: &Float64Array, more_nulls: Option<&NullBuffer>) -> ScalarBuffer<f64> {
    match NullBuffer::union(floats.nulls(), more_nulls).filter(|nulls| nulls.null_count() > 0) {
        None => floats.values().clone(),
        Some(nulls) => floats
            .values()
            .iter()
            .zip(&nulls)
            .map(|(&float, is_valid)| if is_valid { float } else { f64::NAN })
            .collect(),
    }
}
