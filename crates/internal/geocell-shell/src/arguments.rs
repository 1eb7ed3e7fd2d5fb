//! Arguments that both commands have.

use std::io::Write;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use geocell_latlng::{Lat, LatLng, LatLngBounds, Lng};
use geocell_shape::{Circle, Edges, WideEdges};

/// The flags that say where a file has its shapes, and how their coordinates are meant.
#[derive(Clone, Debug, clap::Args)]
#[group(skip)]
pub struct ShapeFlags {
    /// The column, and its edges.
    #[command(flatten)]
    pub column: ShapeColumnFlags,
    /// Take the coordinates as WGS 84 degrees, whichever system the file names
    #[arg(long)]
    pub assume_wgs84: bool,
}

/// Those of them that no table of places has.
#[derive(Clone, Debug, clap::Args)]
#[group(skip)]
pub struct ShapeColumnFlags {
    /// The column of shapes in a table [default: its geometry, or its one column of WKT, WKB or GeoJSON]
    #[arg(long, value_name = "COLUMN")]
    pub geometry: Option<String>,
    /// What lies between two vertices [default: straight, unless the file says spherical]
    #[arg(long, value_name = "KIND", value_parser = one_of(&[
        ("great-circle", Edges::GreatCircle, "The shortest way on the globe"),
        ("straight", Edges::Straight, "A straight line on the flat map, as GeoJSON means it"),
    ]))]
    pub edges: Option<Edges>,
    /// Which way an edge goes that is over 180° wide. Without this, one that could go either is an error
    #[arg(long, value_name = "WAY", value_parser = one_of(&[
        ("short", WideEdges::Short, "Across the antimeridian"),
        ("long", WideEdges::Long, "Across the map, as it is drawn"),
    ]))]
    pub wide_edges: Option<WideEdges>,
}

/// Returns the parser of a library's enum. Each choice has its name, its value and its help.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T, &'static str)],
) -> impl TypedValueParser<Value = T> {
    let names = choices.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|given: String| {
        choices.iter().find(|(name, ..)| *name == given).map(|&(_, value, _)| value).ok_or(given)
    })
}

/// Reads `WEST,SOUTH,EAST,NORTH`.
///
/// # Errors
///
/// If the text is not four numbers that make a box.
pub fn parse_bbox(text: &str) -> Result<LatLngBounds, String> {
    let Some([west, south, east, north]) = numbers(text) else {
        return Err("expected WEST,SOUTH,EAST,NORTH in degrees, such as 5.9,45.8,10.5,47.8".into());
    };
    LatLngBounds::from_sides(Lat([south, north]), Lng([west, east]))
        .map_err(|error| error.to_string())
}

/// Reads `LAT,LON,METRES`.
///
/// # Errors
///
/// If the text is not a place and a radius.
pub fn parse_circle(text: &str) -> Result<Circle, String> {
    let Some([lat, lng, radius_m]) = numbers(text) else {
        return Err("expected LAT,LON,METRES, such as 52.52,13.405,2500".into());
    };
    let center = LatLng::new(Lat(lat), Lng(lng)).map_err(|error| error.to_string())?;
    Circle::new(center, radius_m).map_err(|error| error.to_string())
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let numbers = text.split(',').map(|number| number.trim().parse().ok());
    numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// Reads a level, a zoom or the like.
///
/// # Errors
///
/// With `rule`, if the text is not a number that passes `check`.
pub fn small_number<T, E>(
    text: &str,
    check: fn(u8) -> Result<T, E>,
    rule: &str,
) -> Result<T, String> {
    text.trim().parse().ok().and_then(|number| check(number).ok()).ok_or_else(|| rule.into())
}

/// Print a script that completes this command in a shell
#[derive(Debug, clap::Args)]
pub struct Completions {
    /// The shell, which should read the script as it starts
    shell: clap_complete::Shell,
}

impl Completions {
    /// Prints the script for the command `C`.
    ///
    /// # Errors
    ///
    /// If it cannot be written.
    pub fn print<C: clap::CommandFactory>(self, out: &mut dyn Write) -> anyhow::Result<()> {
        let (mut command, mut script) = (C::command(), Vec::new());
        clap_complete::generate(self.shell, &mut command, C::command().get_name(), &mut script);
        Ok(out.write_all(&script)?)
    }
}

/// Parses a size such as `500MB`.
///
/// # Errors
///
/// Without a unit, as a bare number may be meant as bytes or as megabytes.
pub fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    let size = text
        .trim()
        .parse::<bytesize::ByteSize>()
        .ok()
        .filter(|_| text.contains(char::is_alphabetic));
    let bytes = size.ok_or("a size is a number with a unit, such as 500MB or 2GiB")?.as_u64();
    Ok(bytes.try_into().unwrap_or(usize::MAX))
}
