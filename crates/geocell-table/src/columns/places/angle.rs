//! One coordinate, in the ways that people write it: `-48.8566`, `48,8566 S`, `S 48°51′23.8″`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Lat,
    Lng,
}

impl Axis {
    pub(super) const BOTH: [Self; 2] = [Self::Lat, Self::Lng];
}

/// A hemisphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    North,
    South,
    East,
    West,
}

impl Side {
    /// Takes a letter or a word, in lower case. O is east in German and west in Spanish, so it is none.
    pub(super) fn of(word: &str) -> Option<Self> {
        Some(match word {
            "n" | "north" | "northern" | "nord" | "norte" => Self::North,
            "s" | "south" | "southern" | "sud" | "süd" | "sur" | "sul" => Self::South,
            "e" | "east" | "eastern" | "est" | "este" | "leste" | "ost" => Self::East,
            "w" | "west" | "western" | "ouest" | "oeste" | "ovest" => Self::West,
            _ => return None,
        })
    }

    pub(super) const fn axis(self) -> Axis {
        match self {
            Self::North | Self::South => Axis::Lat,
            Self::East | Self::West => Axis::Lng,
        }
    }

    pub(super) const fn is_negative(self) -> bool {
        matches!(self, Self::South | Self::West)
    }

    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::North => "north",
            Self::South => "south",
            Self::East => "east",
            Self::West => "west",
        }
    }
}

/// Degrees with the sign that they are written with, and the hemisphere that is written beside them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    pub(super) degrees: f64,
    pub(super) side: Option<Side>,
}

/// The marks of degrees, minutes and seconds, as they are typeset, typed and mangled. Within a unit the
/// longer come first, and seconds come before minutes, since two apostrophes are one mark.
const MARKS: [(usize, &[&str]); 3] = [
    (2, &["''", "’’", "′′", "´´", "\"", "″", "”", "“", "sec"]),
    (1, &["'", "′", "’", "‘", "´", "`", "min", "m"]),
    (0, &["°", "º", "˚", "Â°", "Âº", "degrees", "deg", "d"]),
];

impl Angle {
    pub(super) const fn plain(degrees: f64) -> Self {
        Self { degrees, side: None }
    }

    /// Degrees never reach the thousands, so a comma in them is a decimal comma.
    pub(super) fn parse(text: &str) -> Option<Self> {
        // A spreadsheet marks a number that is to stay text with an apostrophe.
        let text = text.trim().trim_start_matches('\'').replace(',', ".").replace(['−', '–'], "-");
        if let Ok(degrees) = fast_float2::parse::<f64, _>(text.trim_end_matches('°')) {
            return degrees.is_finite().then_some(Self::plain(degrees));
        }
        let (before, rest) = text.split_at(text.find(|letter: char| !letter.is_alphabetic())?);
        let rest = rest.trim_start();
        let (sign, rest) = match rest.strip_prefix('-') {
            Some(rest) => (-1.0, rest),
            None => (1.0, rest.strip_prefix('+').unwrap_or(rest)),
        };
        let (size, after) = sexagesimal(rest.trim_start(), !before.is_empty())?;
        let side = match (before, after) {
            ("", "") => None,
            (word, "") | ("", word) => Some(Side::of(&word.trim_end_matches('.').to_lowercase())?),
            _ => return None,
        };
        Some(Self { degrees: sign * size, side })
    }
}

/// Reads degrees and any minutes and seconds, and returns the text after them too.
fn sexagesimal(mut text: &str, has_side: bool) -> Option<(f64, &str)> {
    let mut parts = [0.0_f64; 3];
    let mut next_unit = 0;
    let mut is_marked = false;
    let mut has_letters = false;
    let has_side = has_side || text.ends_with(char::is_alphabetic);
    while text.starts_with(|letter: char| letter.is_ascii_digit()) {
        let len = text
            .find(|letter: char| !letter.is_ascii_digit() && letter != '.')
            .unwrap_or(text.len());
        let (number, rest) = (&text[..len], text[len..].trim_start());
        let mark = MARKS.iter().find_map(|&(unit, marks)| {
            marks.iter().find_map(|mark| Some((unit, rest.strip_prefix(mark)?)))
        });
        // In 48d51m24s, the s is no hemisphere.
        let mark = mark.or_else(|| Some((2, rest.strip_prefix('s').filter(|_| has_letters)?)));
        has_letters = rest.starts_with('m');
        // Without a hemisphere, 48-51-24 may be a date.
        let joint = rest.strip_prefix(':').or(rest.strip_prefix('-').filter(|_| has_side));
        is_marked |= mark.is_some() || joint.is_some();
        let (unit, rest) = mark.unwrap_or((next_unit, joint.unwrap_or(rest)));
        // Only the last part can have a fraction.
        if unit < next_unit
            || (next_unit == 0 && unit > 0)
            || parts.iter().any(|part| part.fract() != 0.0)
        {
            return None;
        }
        *parts.get_mut(unit)? = number.parse().ok()?;
        (next_unit, text) = (unit + 1, rest.trim_start());
    }
    let [degrees, minutes, seconds] = parts;
    // 60 minutes or seconds are accepted, since some programs round up to that.
    let is_clear =
        next_unit > 0 && (is_marked || has_side || next_unit != 2) && minutes.max(seconds) <= 60.0;
    let size = if next_unit == 1 {
        degrees
    } else {
        (3600.0 * degrees + 60.0 * minutes + seconds) / 3600.0
    };
    is_clear.then_some((size, text))
}

#[cfg(test)]
mod tests {
    use super::{Angle, Side};

    #[test]
    fn spellings() {
        let south = Some(Side::South);
        for (text, degrees, side) in [
            ("−12,51", -12.51, None),
            ("12.51° S", 12.51, south),
            ("s12.51", 12.51, south),
            ("12.51 South", 12.51, south),
            ("12°30′36″S", 12.51, south),
            ("12º 30' 36\" S", 12.51, south),
            ("12°30’36’’S", 12.51, south),
            ("12 deg 30' 36.00\" S", 12.51, south),
            ("S 12 30.6", 12.51, south),
            ("12-30-36S", 12.51, south),
            ("12d30m36s", 12.51, None),
            ("12d30m36S", 12.51, south),
            ("12:30:36", 12.51, None),
            ("12°36″", 12.01, None),
            ("-0°30′", -0.5, None),
        ] {
            assert_eq!(Angle::parse(text), Some(Angle { degrees, side }), "{text}");
        }
        for text in [
            "12 30",
            "12°61′",
            "12.5°30′",
            "30′",
            "12′30°",
            "N12S",
            "12 O",
            "12-30-36",
            "1:2:3:4",
            "N",
            "12 m",
            "1e999",
        ] {
            assert_eq!(Angle::parse(text), None, "{text}");
        }
    }
}
