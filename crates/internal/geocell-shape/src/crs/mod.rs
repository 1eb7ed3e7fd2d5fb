//! Which coordinate reference systems can be read as WGS 84.

mod table;

pub(crate) fn is_code_near_wgs84(code: u32) -> bool {
    u16::try_from(code).is_ok_and(|code| table::NEAR_WGS84.binary_search(&code).is_ok())
}

/// Returns whether a name, URN or URL is of a system in degrees that lies within metres of WGS 84.
///
/// ```
/// # use geocell_shape::crs::is_near_wgs84;
/// assert!(is_near_wgs84("urn:ogc:def:crs:EPSG::7844") && is_near_wgs84("OGC:CRS84"));
/// assert!(is_near_wgs84("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773"));
/// assert!(!is_near_wgs84("EPSG:4267") && !is_near_wgs84("ESRI:104326"));
/// ```
pub fn is_near_wgs84(name: &str) -> bool {
    let name = name.trim().to_ascii_uppercase();
    // A compound system has its heights after a plus sign, or in a URN after a comma.
    let parts = name.strip_prefix("URN:OGC:DEF:CRS,").unwrap_or(&name);
    let horizontal = parts.split(['+', ',']).next().unwrap_or_default();
    match horizontal.rsplit([':', '/', '#']).next().unwrap_or_default() {
        "CRS84" | "CRS84H" | "CRS83" | "WGS84" | "WGS 84" => true,
        "84" | "83" => horizontal.starts_with("CRS:"),
        code => {
            (name.contains("EPSG") || code == name) && code.parse().is_ok_and(is_code_near_wgs84)
        }
    }
}
