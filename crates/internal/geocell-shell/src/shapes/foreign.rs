//! The formats of shapes that GDAL has to convert first.

use std::path::Path;

use crate::formats::ZIP;

/// Those without a signature.
pub(super) fn by_name(path: &Path) -> Option<&'static str> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "dbf" | "prj" | "cpg" if path.exists() => Some("part of a Shapefile"),
        "gdb" if path.is_dir() => Some("a file geodatabase"),
        _ => None,
    }
}

pub(super) fn refusal(format: &str, path: &Path) -> String {
    let path = if path == "-" { Path::new("FILE") } else { path };
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let input = match extension.to_str() {
        Some("dbf" | "prj" | "cpg" | "shx") => path.with_extension("shp").display().to_string(),
        Some("zip") if format == ZIP => format!("/vsizip/{}", path.display()),
        Some("gz") => format!("/vsigzip/{}", path.display()),
        _ => path.display().to_string(),
    };
    let is_taken = extension == "geojson";
    let output = path.with_extension(if is_taken { "converted.geojson" } else { "geojson" });
    let [output, input] = [output.display().to_string(), input].map(for_a_shell);
    format!(
        "{format}, not GeoJSON, WKT or WKB: convert it with \
         `ogr2ogr -f GeoJSON -t_srs EPSG:4326 {output} {input}`"
    )
}

fn for_a_shell(path: String) -> String {
    let path = if path.starts_with('-') { format!("./{path}") } else { path };
    let is_plain = path.chars().all(|it| it.is_alphanumeric() || "._-/".contains(it));
    if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
