//! Arguments that both commands have.

use std::io::Write;

use geocell_latlng::{Lat, LatLngBounds, Lng};

use crate::Out;

/// Reads `WEST,SOUTH,EAST,NORTH`.
///
/// # Errors
///
/// If the text is not four numbers that make a box.
pub fn parse_bbox(text: &str) -> Result<LatLngBounds, String> {
    let numbers: Result<Vec<f64>, _> =
        text.split(',').map(|number| number.trim().parse()).collect();
    let Ok(&[west, south, east, north]) = numbers.as_deref() else {
        return Err("expected WEST,SOUTH,EAST,NORTH in degrees, such as 5.9,45.8,10.5,47.8".into());
    };
    LatLngBounds::from_sides(Lat([south, north]), Lng([west, east]))
        .map_err(|error| error.to_string())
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
    pub fn print<C: clap::CommandFactory>(self, out: &mut Out) -> anyhow::Result<()> {
        let (mut command, mut script) = (C::command(), Vec::new());
        clap_complete::generate(self.shell, &mut command, C::command().get_name(), &mut script);
        Ok(out.write_all(&script)?)
    }
}
