//! Which columns are a latitude and a longitude, by their names.
//!
//! A name has a word for its axis, and perhaps more. Two names are a pair if the rest of them, their
//! *stem*, is the same: `pickup_lat` and `pickup_lon` are one, and `lat` and `long_stay` are not.

use super::angle::{Axis, Side};
use crate::values::names::words;

const LATITUDE: [&str; 6] =
    ["lat", "latitude", "latitud", "latitudine", "breitengrad", "decimallatitude"];
const LONGITUDE: [&str; 9] = [
    "lon",
    "lng",
    "long",
    "longitude",
    "longitud",
    "longitudine",
    "längengrad",
    "laengengrad",
    "decimallongitude",
];

/// Words that say how a coordinate is written, and not whose it is.
const UNITS: [&str; 17] = [
    "deg",
    "degs",
    "degree",
    "degrees",
    "grad",
    "dd",
    "dms",
    "dec",
    "decimal",
    "in",
    "wgs",
    "84",
    "epsg",
    "4326",
    "coord",
    "coords",
    "coordinate",
];

/// The stems of pairs that are no places.
const NO_PLACES: [&str; 16] = [
    "err",
    "error",
    "accuracy",
    "precision",
    "uncertainty",
    "sd",
    "std",
    "stdev",
    "sigma",
    "delta",
    "diff",
    "offset",
    "span",
    "speed",
    "hem",
    "hemisphere",
];

/// Words that say so only at the end of a name: `lat_ref` is a hemisphere, and `ref_lat` a latitude.
const NO_PLACE_ENDINGS: [&str; 5] = ["acc", "dir", "direction", "ref", "sign"];

impl Axis {
    pub(super) fn of_word(word: &str) -> Option<Self> {
        let is_lat = LATITUDE.contains(&word).then_some(Self::Lat);
        is_lat.or(LONGITUDE.contains(&word).then_some(Self::Lng))
    }

    pub(super) fn of_letter(word: &str) -> Option<Self> {
        match word {
            "y" => Some(Self::Lat),
            "x" => Some(Self::Lng),
            _ => None,
        }
    }
}

/// The name of a column that may be a coordinate.
#[derive(Debug)]
pub(super) struct Name {
    pub(super) axis: Axis,
    pub(super) is_letter: bool,
    is_one_word: bool,
    is_no_place: bool,
    pub(super) stem: Vec<String>,
}

impl Name {
    pub(super) fn of(name: &str) -> Option<Self> {
        let lower = name.to_lowercase();
        let words = if Axis::of_word(&lower).is_some() { vec![lower] } else { words(name) };
        let is_no_place = words.iter().any(|word| NO_PLACES.contains(&word.as_str()))
            || words.last().is_some_and(|word| NO_PLACE_ENDINGS.contains(&word.as_str()));
        let only = |of: fn(&str) -> Option<Axis>| {
            let mut axes = words.iter().filter_map(|word| of(word));
            axes.next().map(|first| axes.all(|axis| axis == first).then_some(first))
        };
        let by_word = only(Axis::of_word);
        let axis = by_word.or(only(Axis::of_letter))??;
        let is_stem = |word: &&String| {
            Axis::of_word(word).or(Axis::of_letter(word)) != Some(axis)
                && !UNITS.contains(&word.as_str())
        };
        let stem = words.iter().filter(is_stem).cloned().collect();
        Some(Self {
            axis,
            is_letter: by_word.is_none(),
            is_one_word: words.len() == 1,
            is_no_place,
            stem,
        })
    }

    /// The stem without a hemisphere, as in `Longitude (W)`.
    pub(super) fn bare_stem(&self) -> Vec<&String> {
        self.stem
            .iter()
            .filter(|word| Side::of(word).is_none_or(|side| side.axis() != self.axis))
            .collect()
    }

    pub(super) fn is_whole(&self) -> bool {
        self.bare_stem().is_empty()
    }

    pub(super) fn pairs_with(&self, other: &Self) -> bool {
        self.axis != other.axis
            && self.is_letter == other.is_letter
            && (self.stem == other.stem || self.bare_stem() == other.bare_stem())
    }
}

/// The hemisphere in a name or a unit, such as `lon_west` or `°W`. `Latitude (negative = South)` and `lat (-S)`
/// have none: they say what a minus means.
pub(super) fn side(text: &str, axis: Axis) -> Option<Side> {
    let words = words(text);
    let marks = text.replace(' ', "");
    if words.iter().any(|word| ["negative", "neg", "minus"].contains(&word.as_str()))
        || ["(-", "[-", "=-", "-=", "-)", "-]"].iter().any(|minus| marks.contains(minus))
    {
        return None;
    }
    let mut sides =
        words.iter().filter_map(|word| Side::of(word)).filter(|side| side.axis() == axis);
    sides.next().filter(|_| sides.next().is_none())
}

/// Whether a text is the unit of a coordinate, as some tables have in a row below the header.
pub(super) fn is_unit(text: &str) -> bool {
    let words = words(text);
    (text.contains('°') || words.iter().any(|word| word.len() > 2))
        && words.iter().all(|word| Side::of(word).is_some() || UNITS.contains(&word.as_str()))
}

/// The better a pair of names, the earlier it is here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Words,
    WordsWithUnits,
    Letters,
    WordsWithStems,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    /// The latitude's column, and the longitude's.
    pub(super) columns: [usize; 2],
    pub(super) rank: Rank,
}

impl Pair {
    pub(super) fn is_whole(self) -> bool {
        self.rank < Rank::WordsWithStems
    }
}

/// All pairs among some names, the best first.
pub(super) fn pairs(names: &[String]) -> Vec<Pair> {
    let names = Vec::from_iter(
        names.iter().enumerate().filter_map(|(at, name)| Some((at, Name::of(name)?))).take(1000),
    );
    let mut pairs = Vec::new();
    for (lat, a) in names.iter().filter(|(_, name)| name.axis == Axis::Lat) {
        for (lng, b) in names.iter().filter(|(_, name)| a.pairs_with(name)) {
            let is_whole = a.is_whole() && b.is_whole();
            let rank = match a.is_letter {
                // `accel_x` and `pixel_x` are no longitudes, and `POINT_X` is ArcGIS's.
                true if is_whole || a.stem == ["point"] => Rank::Letters,
                false if a.is_one_word && b.is_one_word => Rank::Words,
                false if is_whole => Rank::WordsWithUnits,
                false if !a.is_no_place => Rank::WordsWithStems,
                _ => continue,
            };
            pairs.push(Pair { columns: [*lat, *lng], rank });
        }
    }
    pairs.sort_by_key(|pair| pair.rank);
    pairs
}
