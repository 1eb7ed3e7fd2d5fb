//! The libraries' errors and remarks, with their settings spelled as this command's flags.

use std::{fmt, io};

use geocell_map::Format;
use geocell_shell::{Refusal, note};
use geocell_table::{ErrorKind, Remark, Setting};
use s2tiles_store::WriteError;

fn flag(setting: Setting) -> String {
    match setting {
        Setting::Encoding => "--encoding NAME",
        Setting::NoHeader => "--no-header",
        Setting::CsvQuotes => "--quotes csv",
        Setting::NoQuotes => "--quotes none",
        Setting::DecimalMark => "--decimal-mark point|comma",
        Setting::AssumeWgs84 => "--assume-wgs84",
        Setting::SkipInvalid => "--skip-invalid",
        Setting::Lat => "--lat",
        Setting::Lon => "--lon",
        Setting::Point => "--point",
        Setting::LatFirst => "--point-order lat-lon",
        Setting::LonFirst => "--point-order lon-lat",
        Setting::Hemispheres => "--hemisphere",
        Setting::NoHemispheres => "--hemisphere none",
        Setting::Cell => "--cell",
        Setting::Grid => "--grid h3|s2",
        Setting::CellForm => "--cell-form id|token",
        Setting::Weight => "--weight",
        Setting::NoWeight => "--weight none",
        Setting::Memory => "--memory",
        Setting::TempDir => "--temp-dir",
        Setting::Geometry => "--geometry",
        Setting::StraightEdges => "--edges straight",
        Setting::LongEdges => "--wide-edges long",
        Setting::ShortEdges => "--wide-edges short",
        Setting::Prefix => "--prefix",
        Setting::NoFormulaGuard => "--no-formula-guard",
        other => return other.to_string(),
    }
    .into()
}

pub(crate) fn say(remark: &Remark) {
    say_with(remark, "", flag);
}

fn say_with(remark: &Remark, place: &str, flag: impl Fn(Setting) -> String) {
    let hint = remark.hint.map(|hint| format!(": {}", hint.spell(flag))).unwrap_or_default();
    note(if remark.is_warning { "warning" } else { "note" }, format!("{place}{remark}{hint}"));
}

/// The other file of a join, which has flags of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Zones,
    Sites,
}

/// It is the context of an error in that file.
impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the {}", self.name())
    }
}

impl Side {
    pub(crate) const fn name(self) -> &'static str {
        if matches!(self, Self::Zones) { "zones" } else { "sites" }
    }

    fn flag(self, setting: Setting) -> String {
        use Setting::{AssumeWgs84, Geometry, LongEdges, ShortEdges, StraightEdges};
        match setting {
            AssumeWgs84 | Geometry | LongEdges | ShortEdges | StraightEdges => flag(setting),
            _ => flag(setting).replacen("--", &format!("--{}-", self.name()), 1),
        }
    }

    pub(crate) fn say(self, remark: &Remark) {
        say_with(remark, &format!("{self}: "), |setting| self.flag(setting));
    }
}

/// Gives an error of a table the type that decides how the command ends.
pub(crate) fn classify(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref().map(geocell_table::Error::kind) {
        Some(ErrorKind::Write(kind)) => io::Error::new(kind, error.to_string()).into(),
        Some(ErrorKind::Settings) => Refusal::Usage(error.to_string()).into(),
        _ => error,
    }
}

pub(crate) fn hints(error: &anyhow::Error) -> Vec<String> {
    use geocell_map::Error as Map;
    use s2tiles_store::Error as Store;
    let flag = |setting| {
        error.downcast_ref().map_or_else(|| flag(setting), |side: &Side| side.flag(setting))
    };
    let hint = match (error.downcast_ref::<geocell_table::Error>(), error.downcast_ref()) {
        (Some(error), _) | (_, Some(Map::Table(error))) => {
            return error.hints().iter().map(|hint| hint.spell(flag)).collect();
        }
        (_, Some(Map::Output(Store::Write(cause)))) if matches!(**cause, WriteError::Exists(_)) => {
            "pass --force to replace it"
        }
        (_, Some(Map::Output(Store::Projection(Format::S2PmTiles)))) => {
            "pass --projection s2, or write .pmtiles"
        }
        (_, Some(Map::Output(Store::Projection(_)))) => {
            "tiles on S2's faces go into .s2tiles or .s2pmtiles"
        }
        (_, Some(Map::OffTheMap)) => "pass --projection s2, which has the poles",
        (_, Some(Map::TooCoarse { .. })) => "give the size of the largest cells with --h3 or --s2",
        _ => return Vec::new(),
    };
    vec![hint.into()]
}
