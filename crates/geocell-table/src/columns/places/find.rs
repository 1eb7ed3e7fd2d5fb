//! Where a table has its places. A guess is made only if no other is as good.

use super::{
    angle::{Angle, Axis},
    names::{self, Name, Pair, Rank},
    point::{Fault, Point},
};
use crate::{
    error::{Result, ensure, error, foreign_system},
    hint::{Hint, hint},
    log::{Log, Remark},
    read::head::{Head, mostly},
    settings::{Order, Settings},
    values::names::words,
};

/// Words in the name of a column of points.
const POINT_WORDS: [&str; 13] = [
    "point",
    "geometry",
    "geom",
    "geo",
    "wkt",
    "wkb",
    "location",
    "position",
    "coordinates",
    "coords",
    "gps",
    "latlon",
    "latlng",
];

#[derive(Clone, Copy, Debug)]
pub(super) enum Layout {
    /// The columns of the latitude and of the longitude.
    Two([usize; 2]),
    One(usize, Order),
}

impl Layout {
    /// The column of each coordinate.
    pub(super) const fn columns(self) -> [usize; 2] {
        match self {
            Self::Two(columns) => columns,
            Self::One(column, _) => [column; 2],
        }
    }
}

pub(super) fn layout(head: &Head, settings: &Settings, log: &Log) -> Result<Layout> {
    let column = |name: &Option<String>| name.as_ref().map(|name| head.column(name)).transpose();
    let names = &head.names;
    let pairs = names::pairs(names);
    let columns = match (column(&settings.point)?, column(&settings.lat)?, column(&settings.lon)?) {
        (Some(column), ..) => return one(head, column, settings, log),
        (_, Some(lat), Some(lng)) => [lat, lng],
        (_, Some(lat), _) => [lat, partner(head, lat, Axis::Lng)?],
        (_, _, Some(lng)) => [partner(head, lng, Axis::Lat)?, lng],
        _ => {
            let geometry = head.primary_geometry().map(|(column, _)| column);
            let is_shape = |text: &str| Point::parse(text, true) == Err(Fault::Shape);
            if let Some(column) = geometry
                .filter(|&column| pairs.is_empty() || !mostly(&head.sample(column), is_shape))
            {
                if let Some(pair) = pairs.first() {
                    let text = format!("took the geometry, not {}", head.list(&pair.columns));
                    log.say(Remark::note(text).with(hint!("pass {} and {} for those", Lat, Lon)));
                }
                return one(head, column, settings, log);
            }
            match best_pair(head, pairs)? {
                Some(columns) => check_system_beside(head, columns).map(|()| columns)?,
                None => return one(head, only_point_column(head)?, settings, log),
            }
        }
    };
    ensure!(
        columns[0] != columns[1],
        error!(Columns, "the column {:?} is given for both coordinates", names[columns[0]])
            .with(hint!("pass {} if it has both", Point))
    );
    check_radians(head, columns)?;
    check_minutes(head, columns)?;
    Ok(Layout::Two(columns))
}

const fn choose(axis: Axis) -> Hint {
    match axis {
        Axis::Lat => hint!("pass {} with one of them", Lat),
        Axis::Lng => hint!("pass {} with one of them", Lon),
    }
}

fn best_pair(head: &Head, mut pairs: Vec<Pair>) -> Result<Option<[usize; 2]>> {
    // X and Y are often metres, with the degrees elsewhere.
    let is_beyond = |text: &str| Angle::parse(text).is_none_or(|angle| angle.degrees.abs() > 360.0);
    if pairs.first().is_some_and(|pair| {
        pair.rank == Rank::Letters && mostly(&head.sample(pair.columns[1]), is_beyond)
    }) && (pairs.iter().any(|pair| pair.rank > Rank::Letters) || !point_columns(head).is_empty())
    {
        pairs.retain(|pair| pair.rank != Rank::Letters);
    }
    let Some(&best) = pairs.first() else { return Ok(None) };
    for axis in Axis::BOTH {
        let mut rivals = Vec::from_iter(
            pairs
                .iter()
                .filter(|pair| pair.rank == best.rank)
                .map(|pair| pair.columns[axis as usize]),
        );
        rivals.sort_unstable();
        rivals.dedup();
        ensure!(rivals.len() == 1, head.doubt(&rivals).with(choose(axis)));
    }
    // X and Y may be pixels or local metres, so they count only if no other column gives a different place.
    if best.rank == Rank::Letters {
        let others = pairs.get(1).map_or_else(|| point_columns(head), |pair| pair.columns.into());
        let is_same = |&column: &usize| is_same_place(head, best.columns, column);
        ensure!(
            others.iter().all(is_same),
            error!(
                Columns,
                "{} and {} give different places",
                head.list(&best.columns),
                head.list(&others)
            )
            .with(hint!("say which are meant with {} and {}, or {}", Lat, Lon, Point))
        );
    }
    Ok(Some(best.columns))
}

/// Whether the first value of the column `other` is the first place in a `pair` of columns, or one of that
/// place's coordinates. They may differ by a thousandth of a degree, as exports round differently.
fn is_same_place(head: &Head, pair: [usize; 2], other: usize) -> bool {
    let first = |column: usize| head.sample(column).into_iter().next().unwrap_or_default();
    let own = pair.map(|column| Angle::parse(&first(column)));
    let is_own = |axis: usize, angle: Angle| {
        own[axis].is_some_and(|own| (own.degrees - angle.degrees).abs() < 1e-3)
    };
    let text = first(other);
    match (Angle::parse(&text), Point::parse(&text, true)) {
        (_, Ok(Point::Known([lat, lng]))) => is_own(0, lat) && is_own(1, lng),
        (Some(angle), _) => is_own(0, angle) || is_own(1, angle),
        (_, Ok(Point::Pair([a, b]))) => {
            (is_own(0, a) && is_own(1, b)) || (is_own(0, b) && is_own(1, a))
        }
        // A column without values contradicts nothing.
        _ => text.is_empty(),
    }
}

/// The column of an axis, for one of the other that the user has named.
fn partner(head: &Head, given: usize, axis: Axis) -> Result<usize> {
    let given_name = Name::of(&head.names[given]);
    let those = |fits: &dyn Fn(&Name) -> bool| {
        let fits = |&column: &usize| {
            column != given
                && Name::of(&head.names[column])
                    .is_some_and(|name| name.axis == axis && fits(&name))
        };
        Some(Vec::from_iter(head.columns().filter(fits))).filter(|columns| !columns.is_empty())
    };
    let paired = those(&|name| given_name.as_ref().is_some_and(|given| given.pairs_with(name)));
    let whole =
        || those(&|name| name.is_whole() && !name.is_letter).or_else(|| those(&Name::is_whole));
    match paired.or_else(whole).unwrap_or_default()[..] {
        [column] => Ok(column),
        ref several => {
            let choices = if several.is_empty() { head.all_names() } else { head.list(several) };
            let error =
                error!(Columns, "no one column goes with {:?}, of {choices}", head.names[given]);
            Err(error.with(choose(axis)))
        }
    }
}

/// Coordinates beside a geometry may have been computed from it, and so be in its system.
fn check_system_beside(head: &Head, columns: [usize; 2]) -> Result<()> {
    match head.primary_geometry().map(|(_, geometry)| geometry.metadata.check_system()) {
        Some(Err(system)) => Err(error!(System, "{system}, and so may {} be", head.list(&columns))
            .with(hint!("pass {} and {} if those are in WGS 84 all the same", Lat, Lon))),
        _ => Ok(()),
    }
}

/// Radians would all be taken for places in the Gulf of Guinea.
fn check_radians(head: &Head, columns: [usize; 2]) -> Result<()> {
    let is_small = |text: &String| {
        Angle::parse(text).is_none_or(|angle| angle.degrees.abs() <= std::f64::consts::TAU)
    };
    let are_small = || columns.iter().all(|&column| head.sample(column).iter().all(is_small));
    for name in columns.map(|column| &head.names[column]) {
        let says_so =
            words(name).iter().any(|word| ["rad", "radian", "radians"].contains(&word.as_str()));
        ensure!(!says_so || !are_small(), Columns, "{name:?} is not in degrees: convert it first");
    }
    Ok(())
}

/// Whole degrees beside a column of minutes would be up to 100 km off.
fn check_minutes(head: &Head, columns: [usize; 2]) -> Result<()> {
    let is_minutes = |column: &usize| {
        let name = &head.names[*column];
        let is_own = Name::of(name).is_some()
            || columns.iter().all(|&column| head.names.get(column + 1) == Some(name));
        is_own
            && words(name)
                .iter()
                .any(|word| ["m", "min", "mins", "minute", "minutes"].contains(&word.as_str()))
    };
    let minutes = Vec::from_iter(
        head.columns().filter(|column| !columns.contains(column)).filter(is_minutes),
    );
    let is_whole =
        |text: &String| Angle::parse(text).is_none_or(|angle| angle.degrees.fract() == 0.0);
    let has_maxima = head
        .names
        .iter()
        .filter_map(|name| Name::of(name))
        .any(|name| name.stem.contains(&"max".into()));
    ensure!(
        minutes.is_empty()
            || has_maxima
            || !columns.iter().all(|&column| head.sample(column).iter().all(is_whole)),
        Columns,
        "its degrees are whole, and {} seem to be their minutes: join each coordinate in one column first",
        head.list(&minutes)
    );
    Ok(())
}

/// The order in a name such as `lon_lat` or `LatLng`.
fn order_in(name: &str) -> Option<Order> {
    let name = name.to_lowercase();
    let (lat, lng) = (name.find("lat"), name.find("lon").or(name.find("lng")));
    match lat.zip(lng) {
        Some((lat, lng)) => Some(if lat < lng { Order::LatLon } else { Order::LonLat }),
        None => words(&name).iter().any(|word| word == "xy").then_some(Order::LonLat),
    }
}

/// Whether a name is one that a column of points has.
pub(super) fn is_for_points(name: &str) -> bool {
    order_in(name).is_some() || words(name).iter().any(|word| POINT_WORDS.contains(&word.as_str()))
}

/// The columns whose values are points.
pub(super) fn point_columns(head: &Head) -> Vec<usize> {
    let holds_points = |&column: &usize| {
        let name = &head.names[column];
        // `12,5` is more likely one number, and `3/4` a fraction.
        let is_point = |text: &str| match Point::parse(text, true) {
            Ok(Point::Pair(angles)) => {
                angles.iter().all(|angle| angle.degrees.abs() <= 360.0)
                    && (is_for_points(name)
                        || text.matches('.').count() == 2
                        || text.matches('°').count() == 2)
            }
            other => other.is_ok(),
        };
        mostly(&head.sample(column), is_point)
    };
    head.columns().take(1000).filter(holds_points).collect()
}

fn only_point_column(head: &Head) -> Result<usize> {
    match point_columns(head)[..] {
        [column] => Ok(column),
        [] if head.is_numbered() => Err(error!(
            Columns,
            "its {} columns have no header",
            head.names.len()
        )
        .with(hint!("pass {} and {}, or {}, with their numbers from 1", Lat, Lon, Point))),
        [] => Err(error!(
            Columns,
            "no header names a latitude and a longitude, only {}",
            head.all_names()
        )
        .with(hint!("pass {} and {} with two of them, or {} with one", Lat, Lon, Point))),
        ref several => Err(head.doubt(several).with(hint!("pass {} with one of them", Point))),
    }
}

/// A column of points, with the order of any pairs in it.
fn one(head: &Head, column: usize, settings: &Settings, log: &Log) -> Result<Layout> {
    const ORDER: Hint = hint!("say which comes first with {} or {}", LatFirst, LonFirst);
    if let Some(geometry) = head.geometry(column) {
        geometry.check_system(log)?;
        return Ok(Layout::One(column, Order::LonLat));
    }
    let name = &head.names[column];
    let sample = head.sample(column);
    let mut pairs = Vec::new();
    for text in &sample {
        match Point::parse(text, settings.assume_wgs84) {
            Err(Fault::System(system)) => return Err(foreign_system(system)),
            Ok(Point::Pair(angles)) => pairs.push(angles.map(|angle| angle.degrees.abs())),
            _ => {}
        }
    }
    let is_beyond_a_pole = [0, 1].map(|at| pairs.iter().any(|pair| pair[at] > 90.0));
    let is_array = sample.iter().any(|text| text.starts_with('['));
    let order = match (settings.point_order.or(order_in(name)), is_beyond_a_pole) {
        (Some(order), _) => order,
        (None, [false, true]) => Order::LatLon,
        (None, [true, false]) if is_array => Order::LonLat,
        (None, [true, false]) => {
            let error = error!(Columns, "{name:?} has first numbers beyond ±90");
            return Err(error.with(hint!("pass {} if those are longitudes", LonFirst)));
        }
        (None, _) if is_array => {
            return Err(
                error!(Columns, "the arrays in {name:?} may be in either order").with(ORDER)
            );
        }
        (None, _) => {
            if !pairs.is_empty() {
                log.say(
                    Remark::note(format!("took the latitude to come first in {name:?}"))
                        .with(ORDER),
                );
            }
            Order::LatLon
        }
    };
    Ok(Layout::One(column, order))
}
