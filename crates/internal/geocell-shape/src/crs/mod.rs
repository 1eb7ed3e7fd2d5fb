//! Which coordinate reference systems can be read as WGS 84: those in degrees that lie within 5 m of it.
//!
//! A system is known by its EPSG code. One that is only described, as Esri's files do, is known by the name of
//! its datum.

mod table;
mod wkt;

use serde_json::Value;

/// The coordinates are in the system of this name, which cannot be read as WGS 84.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("its coordinates are in {}, which is not degrees within metres of WGS 84", .0.escape_debug())]
pub struct ForeignSystem(String);

impl ForeignSystem {
    fn new(name: &str) -> Self {
        Self(name[..name.floor_char_boundary(100)].trim().into())
    }
}

/// Checks a system in any form that files state one in: a code, a name, a URN or URL, WKT, a PROJ string,
/// PROJJSON, or the member `crs` of old GeoJSON. JSON may be parsed or text. Null and empty text state none.
///
/// # Errors
///
/// If it is not near WGS 84, or cannot be told to be.
///
/// ```
/// # use geocell_shape::crs::check;
/// assert!(check(&"urn:ogc:def:crs:EPSG::7844".into()).is_ok() && check(&"EPSG:4326+5773".into()).is_ok());
/// assert!(check(&4301.into()).unwrap_err().to_string().contains("EPSG:4301"));
/// ```
pub fn check(system: &Value) -> Result<(), ForeignSystem> {
    match system {
        Value::Null => Ok(()),
        Value::Object(members) if members.is_empty() => Ok(()),
        Value::Object(_) => check_object(system),
        Value::String(text) => check_text(text.trim()),
        other => check_text(&other.to_string()),
    }
}

/// Checks the SRID of PostGIS's extended WKT or WKB, where 0 states no system.
pub(crate) fn check_srid(srid: u32) -> Result<(), ForeignSystem> {
    let is_near = srid == 0 || is_near_code(srid);
    if is_near { Ok(()) } else { Err(ForeignSystem(format!("EPSG:{srid}"))) }
}

fn check_text(text: &str) -> Result<(), ForeignSystem> {
    if let Ok(srid) = text.strip_prefix("srid:").unwrap_or(text).parse() {
        check_srid(srid)
    } else if let Ok(object @ Value::Object(_)) = serde_json::from_str(text) {
        check(&object)
    } else if let Some(definition) = wkt::definition(text) {
        definition.check()
    } else if text.is_empty() || is_near_name(text) || is_near_proj_string(text) {
        Ok(())
    } else {
        Err(ForeignSystem::new(text))
    }
}

fn check_object(system: &Value) -> Result<(), ForeignSystem> {
    // GeoJSON had several names for the one property. PROJJSON may wrap the horizontal system in one with
    // heights, or with a transformation.
    let inner = [
        "/properties/name",
        "/properties/urn",
        "/properties/code",
        "/properties/href",
        "/components/0",
        "/source_crs",
    ];
    if let Some(inner) = inner.into_iter().find_map(|path| system.pointer(path)) {
        return check(inner);
    }
    let id = system.get("id").or(system.pointer("/ids/0"));
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let datum = system.get("datum").unwrap_or(&system["datum_ensemble"]);
    let is_degrees = |axis: &Value| {
        axis["unit"] == "degree"
            || axis["unit"]["conversion_factor"].as_f64().is_some_and(is_degree)
    };
    let axes = system["coordinate_system"]["axis"].as_array().map_or(&[][..], Vec::as_slice);
    let meridian = &datum["prime_meridian"]["longitude"];
    let definition = Definition {
        name: system["name"].as_str().map(String::from),
        id: id.map(|id| [text(&id["authority"]), text(&id["code"])]),
        datum: datum["name"].as_str().map(String::from),
        is_in_degrees: system["type"] == "GeographicCRS" && axes.iter().take(2).all(is_degrees),
        starts_at_greenwich: (meridian.is_null() || meridian.as_f64() == Some(0.0))
            && !system["remarks"].as_str().is_some_and(moves_the_meridian),
    };
    definition.check()
}

/// What WKT or PROJJSON says of a horizontal system.
struct Definition {
    name: Option<String>,
    /// An authority, and its code.
    id: Option<[String; 2]>,
    datum: Option<String>,
    is_in_degrees: bool,
    starts_at_greenwich: bool,
}

impl Definition {
    fn check(self) -> Result<(), ForeignSystem> {
        let id = self.id.as_ref().map(|id| id.join(":"));
        let is_near = match &self.id {
            _ if id.as_deref().is_some_and(is_near_name) => true,
            Some([authority, _]) if authority.eq_ignore_ascii_case("EPSG") => false,
            _ => {
                self.is_in_degrees
                    && self.starts_at_greenwich
                    && self.datum.as_deref().is_some_and(is_near_datum)
            }
        };
        let name = match (id, self.name) {
            _ if is_near => return Ok(()),
            (Some(id), Some(name)) => format!("{id} ({name})"),
            (id, name) => id.or(name).unwrap_or_else(|| "a system without a name".into()),
        };
        Err(ForeignSystem::new(&name))
    }
}

/// Whether a unit of so many radians is the degree.
fn is_degree(radians: f64) -> bool {
    (radians.to_degrees() - 1.0).abs() < 1e-6
}

fn is_near_code(code: u32) -> bool {
    u16::try_from(code).is_ok_and(|code| table::NEAR_WGS84.binary_search(&code).is_ok())
}

/// Writers differ in the case and the punctuation of a datum's name.
fn is_near_datum(name: &str) -> bool {
    let letters = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters == "wgs84" || table::DATUMS_NEAR_WGS84.binary_search(&letters.as_str()).is_ok()
}

/// Takes a name, a URN or a URL.
fn is_near_name(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    // A compound system has its heights after a plus sign, in a URN after a comma, and in a URL after `&`.
    let parts = name.strip_prefix("URN:OGC:DEF:CRS,").unwrap_or(&name);
    let horizontal = parts.split(['+', ',', '&']).next().unwrap_or_default().trim();
    let words = || horizontal.split([':', '/', '#', '.', '=']);
    match words().next_back().unwrap_or_default() {
        "CRS84" | "CRS84H" | "CRS83" | "WGS84" | "WGS 84" => true,
        "84" | "83" => horizontal.starts_with("CRS:"),
        // A version may come before the code, and in a link a format after it.
        _ => {
            let after_the_authority = words().skip_while(|&word| word != "EPSG");
            after_the_authority
                .filter_map(|word| word.parse().ok())
                .last()
                .is_some_and(is_near_code)
        }
    }
}

fn is_near_proj_string(text: &str) -> bool {
    let has = |options: &[&str]| text.split_whitespace().any(|word| options.contains(&word));
    let is_near_init = |word: &str| word.strip_prefix("+init=").is_some_and(is_near_name);
    let is_near =
        has(&["+proj=longlat", "+proj=latlong"]) && has(&["+datum=WGS84", "+datum=NAD83"]);
    (is_near || text.split_whitespace().any(is_near_init)) && !moves_the_meridian(text)
}

/// Whether a PROJ string counts longitudes from elsewhere than Greenwich. In WKT and PROJJSON, PROJ
/// writes `+lon_0` only in a remark that holds the whole string.
fn moves_the_meridian(proj: &str) -> bool {
    let shifts = proj.split_whitespace().filter_map(|word| word.strip_prefix("+lon_0="));
    proj.contains("+pm=") || shifts.map(str::parse).any(|degrees| degrees != Ok(0.0))
}
