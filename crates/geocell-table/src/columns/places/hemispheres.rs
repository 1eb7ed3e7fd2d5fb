//! Hemispheres that a table states apart from its coordinates: in a column of their own, in the
//! coordinates' names, in a row of units, or in its title.

use super::{
    angle::{Angle, Axis, Side},
    find::Layout,
    names::{self, Name},
};
use crate::{
    error::{Result, ensure, error},
    hint::hint,
    log::{Log, Remark},
    read::head::{Head, mostly},
    settings::Settings,
    values::names::words,
};

/// Words that make a name one of hemispheres, and those that do so only beside `lat` or `lon`.
const SURE_WORDS: [&str; 7] = ["hemisphere", "hemispheres", "hemis", "hemi", "hem", "ns", "ew"];
const OTHER_WORDS: [&str; 8] =
    ["dir", "direction", "ref", "card", "cardinal", "indicator", "sign", "suffix"];

/// Where the hemisphere of one coordinate is stated.
#[derive(Clone, Debug, Default)]
pub(super) struct Stated {
    pub(super) column: Option<usize>,
    /// Whether that column has `+` and `-` in place of letters.
    pub(super) is_signs: bool,
    /// Whether a positive coordinate needs a letter in that column. It does if the first rows have letters.
    pub(super) is_required: bool,
    /// A hemisphere that holds for all rows. North and east change no sign, and are not kept.
    pub(super) side: Option<Side>,
    /// Whether the first rows have a minus besides, as `-77` does under `Longitude (W)`. All rows must agree.
    pub(super) has_minus: bool,
    /// What the row of units has in place of this coordinate.
    pub(super) unit: Option<String>,
}

/// What a value such as `S`, `south` or `SW` says of each axis, if it is one.
pub(super) fn sides(text: &str) -> Option<[Option<Side>; 2]> {
    let mut sides = [None; 2];
    for word in words(&text.to_lowercase()) {
        let is_two = word.len() == 2 && word.is_ascii();
        for part in if is_two { vec![&word[..1], &word[1..]] } else { vec![&word[..]] } {
            let side = Side::of(part)?;
            sides[side.axis() as usize].replace(side).is_none().then_some(())?;
        }
    }
    Some(sides).filter(|sides| *sides != [None; 2])
}

/// What a value of a column of hemispheres says of an axis.
pub(super) fn side_in(text: &str, axis: Axis) -> Option<Side> {
    let [positive, negative] =
        if axis == Axis::Lat { [Side::North, Side::South] } else { [Side::East, Side::West] };
    match text {
        "+" | "1" | "+1" => Some(positive),
        "-" | "-1" => Some(negative),
        _ => sides(text)?[axis as usize],
    }
}

pub(super) fn find(
    head: &Head,
    layout: Layout,
    settings: &Settings,
    log: &Log,
) -> Result<[Stated; 2]> {
    let mut stated = <[Stated; 2]>::default();
    let coordinates = layout.columns();
    if settings.hemispheres.as_ref().is_some_and(Vec::is_empty)
        || head.geometry(coordinates[0]).is_some()
    {
        return Ok(stated);
    }
    let samples = coordinates.map(|column| head.sample(column));
    let columns = if let Some(given) = &settings.hemispheres {
        given_columns(head, given)?
    } else {
        let is_signed = |text: &String| {
            text.contains('-')
                || Angle::parse(text)
                    .is_some_and(|angle| angle.side.is_some() || angle.degrees < 0.0)
        };
        let is_unsigned = !samples.iter().flatten().any(is_signed);
        guess_columns(head, coordinates, is_unsigned, log)?
    };

    for (axis, stated) in Axis::BOTH.into_iter().zip(&mut stated) {
        stated.column = columns[axis as usize];
        stated.is_signs =
            stated.column.is_some_and(|column| words(&head.names[column]).contains(&"sign".into()));
        stated.is_required =
            !stated.is_signs && stated.column.is_some_and(|column| !head.sample(column).is_empty());
        if let Layout::Two(_) = layout {
            stated.unit =
                samples[axis as usize].first().filter(|text| names::is_unit(text)).cloned();
            let in_unit = stated.unit.as_ref().and_then(|unit| names::side(unit, axis));
            stated.side = in_unit
                .or_else(|| in_name(head, coordinates, axis))
                .filter(|side| side.is_negative());
        }
        if let Some(side) = stated.side {
            let mut angles = samples[axis as usize].iter().filter_map(|text| Angle::parse(text));
            stated.has_minus = angles.any(|angle| angle.degrees < 0.0);
            let name = &head.names[coordinates[axis as usize]];
            let text = format!("took {name:?} as degrees {}", side.name());
            log.say(Remark::note(text).with(hint!("pass {} if it is not", NoHemispheres)));
        }
    }
    Ok(stated)
}

fn in_name(head: &Head, coordinates: [usize; 2], axis: Axis) -> Option<Side> {
    let [own, other] = [axis as usize, 1 - axis as usize].map(|own| &head.names[coordinates[own]]);
    let side = names::side(own, axis)?;
    // In `lat_s` and `lon_s` the letter means something else, and beside `north_lat`, `south_lat` is a box's side.
    let is_shared = names::side(other, axis) == Some(side);
    let is_opposite = |name: &String| {
        Name::of(name).is_some_and(|other| other.axis == axis)
            && names::side(name, axis).is_some_and(|opposite| opposite != side)
    };
    (!is_shared && !head.names.iter().any(is_opposite)).then_some(side)
}

fn given_columns(head: &Head, given: &[String]) -> Result<[Option<usize>; 2]> {
    let mut columns = [None; 2];
    for name in given {
        let (column, before) = (head.column(name)?, columns);
        let sample = Vec::from_iter(head.sample(column).iter().filter_map(|text| sides(text)));
        for axis in (0..2).filter(|&axis| sample.iter().any(|sides| sides[axis].is_some())) {
            columns[axis] = Some(column);
        }
        ensure!(columns != before, Columns, "the first rows of {name:?} say none of N, S, E and W");
    }
    Ok(columns)
}

fn guess_columns(
    head: &Head,
    coordinates: [usize; 2],
    is_unsigned: bool,
    log: &Log,
) -> Result<[Option<usize>; 2]> {
    let others = || head.columns().filter(|column| !coordinates.contains(column));
    let named =
        Axis::BOTH.map(|axis| named_column(head, others(), coordinates[axis as usize], axis));
    if named.iter().all(Option::is_some) {
        return Ok(named);
    }

    // No name tells, but letters right after each coordinate do, as in `12.05,S,77.04,W`.
    let follows = |axis: usize| {
        let is_side = |text: &str| sides(text).is_some_and(|sides| sides[axis].is_some());
        let next = others().find(|&column| column == coordinates[axis] + 1);
        next.filter(|&column| {
            head.facts[column].may_be_short && mostly(&head.sample(column), is_side)
        })
    };
    let sure = [0, 1].map(|axis| named[axis].or_else(|| follows(axis)));
    if let [Some(lat), Some(lng)] = sure {
        let text = format!("took the hemispheres from {}", head.list(&[lat, lng]));
        log.say(Remark::note(text).with(hint!("pass {} if they are none", NoHemispheres)));
        return Ok(sure);
    }
    if !is_unsigned {
        return Ok(named);
    }

    // Letters in any other column may be hemispheres too, or else sizes (S) or headings.
    let mut found = [Vec::new(), Vec::new()];
    for column in others().filter(|&column| head.facts[column].may_be_short) {
        let sample = head.sample(column);
        for axis in (0..2).filter(|&axis| named[axis].is_none() && !sample.is_empty()) {
            let all = sample.iter().map(|text| sides(text)?[axis]).collect::<Option<Vec<_>>>();
            found[axis].extend(all.map(|all| (column, all.iter().any(|side| side.is_negative()))));
        }
    }
    let mut doubtful = Vec::from_iter(found.iter().flatten().map(|&(column, _)| column));
    doubtful.dedup();
    ensure!(
        !found.iter().flatten().any(|&(_, is_negative)| is_negative),
        error!(Columns, "{} may say which hemisphere a row is in", head.list(&doubtful))
            .with(hint!("pass {} with each that does, or {}", Hemispheres, NoHemispheres))
    );
    if named == [None; 2]
        && let Some(place) = mention(head, coordinates)
    {
        let error =
            error!(Columns, "{place} speaks of south or west, but the coordinates have no signs");
        return Err(error.with(hint!(
            "pass {} if they are north and east, or else name their columns as in \"lat (S)\"",
            NoHemispheres
        )));
    }
    Ok(named)
}

/// What else in the table may mean that its coordinates are negative.
fn mention(head: &Head, coordinates: [usize; 2]) -> Option<String> {
    let is_negative = |word: &String| Side::of(word).is_some_and(Side::is_negative);
    let title = &head.title;
    let is_of_degrees = |word: &String| {
        ["lat", "lon", "deg", "coord", "hemis"].iter().any(|start| word.starts_with(start))
    };
    let is_in_prose = words(title).iter().any(is_negative)
        && (words(title).iter().any(is_of_degrees) || title.contains('°'));
    let is_a_field = title
        .split([',', ';', '\t', '|', '\n'])
        .any(|field| matches!(&words(field)[..], [word] if is_negative(word)));
    if is_in_prose || is_a_field {
        return Some("the title".into());
    }
    let is_flag = |&column: &usize| {
        let is_yes =
            |text: &String| ["true", "t", "yes", "y", "1"].contains(&text.to_lowercase().as_str());
        words(&head.names[column]).iter().any(|word| word.len() > 1 && is_negative(word))
            && head.sample(column).iter().any(is_yes)
    };
    let flag = head.columns().filter(|column| !coordinates.contains(column)).find(is_flag)?;
    Some(format!("{:?}", head.names[flag]))
}

/// The column whose name says that it has the hemispheres of a coordinate, and whose values agree.
fn named_column(
    head: &Head,
    others: impl Iterator<Item = usize>,
    coordinate: usize,
    axis: Axis,
) -> Option<usize> {
    let stem = Name::of(&head.names[coordinate]).map(|name| name.stem).unwrap_or_default();
    let rank = |column: usize| {
        let words = words(&head.names[column]);
        let axis_of = |word: &str| Axis::of_word(word).or(Axis::of_letter(word));
        let has_axis = words.iter().any(|word| axis_of(word) == Some(axis));
        let is_marker = |word: &str| {
            SURE_WORDS.contains(&word) || OTHER_WORDS.contains(&word) || Side::of(word).is_some()
        };
        let is_sure = words.iter().any(|word| SURE_WORDS.contains(&word.as_str()))
            || words.iter().filter(|word| Side::of(word).is_some()).count() > 1;
        let has_no_more = words
            .iter()
            .all(|word| axis_of(word) == Some(axis) || is_marker(word) || stem.contains(word));
        if !(has_no_more && (is_sure || (has_axis && words.iter().any(|word| is_marker(word))))) {
            return None;
        }
        let sample = head.sample(column);
        let agrees =
            |text: &str| side_in(text, axis).is_some() && (has_axis || sides(text).is_some());
        // A column named for the axis may hold unknown words, which are then refused row by row. If it
        // holds numbers, it is something else, such as headings.
        let fits = mostly(&sample, agrees)
            || (has_axis && !sample.iter().any(|text| text.contains(char::is_numeric)));
        // Prefer a column that shares the coordinate's stem, and then the nearest one after it.
        fits.then(|| {
            (!stem.iter().all(|word| words.contains(word)), column.wrapping_sub(coordinate))
        })
    };
    others.filter_map(|column| Some((rank(column)?, column))).min().map(|(_, column)| column)
}
