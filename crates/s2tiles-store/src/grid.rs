//! Telling Web Mercator from the other grids that tiles are cut on.

use crate::Metadata;

/// What the names of Web Mercator have in them.
const WEB_MERCATOR: [&str; 8] =
    ["3857", "900913", "3785", "102100", "102113", "41001", "pseudo-mercator", "web_mercator"];

/// Returns a coordinate system unless it is Web Mercator, or a profile that is not on it. A `raster` or
/// `local` profile has a grid of its own, whatever its coordinates are.
pub(crate) fn other(system: Option<&str>, profile: Option<&str>) -> Option<String> {
    let is_among =
        |names: &[&str], text: &str| names.iter().any(|it| text.to_lowercase().contains(it));
    let system = system.map(str::trim).filter(|it| !it.is_empty() && !is_among(&WEB_MERCATOR, it));
    let profile = profile.filter(|it| is_among(&["geodetic", "raster", "local"], it));
    let name = system.map(String::from).or(profile.map(|it| format!("the profile {it:?}")))?;
    Some(format!("the tiles are in {name:.60}, and only Web Mercator is read"))
}

/// Says why not, if the `crs` that GDAL writes is another grid than Web Mercator.
pub(crate) fn other_grid(metadata: &Metadata) -> Option<String> {
    let is_flat = !metadata.scheme().is_some_and(s2tiles_io::Scheme::is_s2);
    other(metadata.get("crs")?.as_str().filter(|_| is_flat), None)
        .map(|it| format!("by the key \"crs\", {it}"))
}
