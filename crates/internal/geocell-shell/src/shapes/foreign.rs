//! The formats of shapes that GDAL has to convert first.

use std::path::Path;

const ZIP: &str = "a ZIP file";

/// What each starts with.
const SIGNATURES: [(&[u8], &str); 6] = [
    (b"\0\0\x27\x0a", "a Shapefile"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"fgb\x03", "FlatGeobuf"),
    (b"PAR1", "Parquet"),
    (b"ARROW1", "an Arrow file"),
    (b"PK\x03\x04", ZIP),
];

/// Whether more of a file is worth waiting for. A pipe may be slow to give it.
pub(super) fn may_be(head: &[u8]) -> bool {
    SIGNATURES.iter().any(|(signature, _)| head.starts_with(&signature[..4]))
}

pub(super) fn by_content(head: &[u8]) -> Option<&'static str> {
    let (_, format) = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature))?;
    // SQLite has the ID of the application here.
    Some(if head.get(68..70) == Some(b"GP") { "a GeoPackage" } else { format })
}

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
