//! The way out of an error or a doubt. It names settings, and each front end spells those in its own way.

use std::fmt;

/// A sentence that says which settings settle a matter. It holds no text from a table.
///
/// ```
/// # use geocell_table::{Cells, Input, Setting, Settings};
/// let table = Input::from_reader("h3_8,h3_9\n".as_bytes());
/// let hint = Cells::open(table, &Settings::default()).unwrap_err().hints()[0];
/// assert_eq!(hint.settings(), [Setting::Cell]);
/// assert_eq!(hint.spell(|_| "-c".into()), "pass -c with one of them");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hint {
    /// With `{}` in the place of each setting.
    pub(crate) words: &'static str,
    pub(crate) settings: &'static [Setting],
}

/// Makes a [`Hint`] of its words and its settings.
macro_rules! hint {
    ($words:literal $(, $setting:ident)* $(,)?) => {
        $crate::hint::Hint { words: $words, settings: &[$($crate::hint::Setting::$setting),*] }
    };
}
pub(crate) use hint;

impl Hint {
    /// Returns the settings, in the order in which it names them.
    pub const fn settings(self) -> &'static [Setting] {
        self.settings
    }

    /// Returns the sentence, with each setting as `name` spells it.
    pub fn spell(self, name: impl Fn(Setting) -> String) -> String {
        let mut names = self.settings.iter().map(|&setting| name(setting));
        let pieces = self.words.split("{}");
        pieces.map(|piece| piece.to_owned() + &names.next().unwrap_or_default()).collect()
    }
}

/// Spells the settings as Rust does.
impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|setting| format!("`{setting}`")))
    }
}

/// Defines each setting with its field and any value.
macro_rules! settings {
    ($($name:ident => $rust:literal,)+) => {
        /// A field of [`Settings`](crate::Settings) or [`Output`](crate::Output), or one value of a field.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $rust, "`")] $name,)+
        }

        impl fmt::Display for Setting {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$name => $rust,)+ })
            }
        }
    };
}

settings! {
    Encoding => "encoding",
    NoHeader => "no_header",
    CsvQuotes => "quotes: Csv",
    NoQuotes => "quotes: None",
    DecimalMark => "decimal_mark",
    AssumeWgs84 => "assume_wgs84",
    SkipInvalid => "skip_invalid",
    Lat => "lat",
    Lon => "lon",
    Point => "point",
    LatFirst => "point_order: LatLon",
    LonFirst => "point_order: LonLat",
    Hemispheres => "hemispheres",
    NoHemispheres => "hemispheres: []",
    Cell => "cell",
    Grid => "grid",
    CellForm => "cell_form",
    Weight => "weight",
    NoWeight => "weight: Rows",
    Memory => "memory",
    TempDir => "temp_dir",
    Geometry => "geometry",
    StraightEdges => "edges: Straight",
    LongEdges => "wide_edges: Long",
    ShortEdges => "wide_edges: Short",
    Prefix => "prefix",
    NoFormulaGuard => "guards_formulas: false",
}
