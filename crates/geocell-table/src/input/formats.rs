//! The formats that are not text, and what to tell a user who has given one that is not read.

use std::{fs::File, io::Read, path::Path};

use crate::error::{Error, Result, error};

/// How much of a file's start tells its format.
pub(super) const HEAD_LEN: u64 = 512;

pub(super) const PARQUET: &str = "Parquet";
pub(super) const XML: &str = "XML or HTML";
const ZIP: &str = "a ZIP file";

/// Parts of the names of those that GDAL converts.
const FOR_GDAL: [&str; 8] = ["Shapefile", "Geo", "geo", "SQLite", "dBASE", "Arrow", XML, ZIP];

/// What each starts with.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\0\0\x27\x0a", "a Shapefile"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"fgb\x03", "FlatGeobuf"),
    (b"PAR1", PARQUET),
    (b"PARE", "encrypted Parquet"),
    (b"ARROW1", "an Arrow file"),
    (b"\xff\xff\xff\xff", "an Arrow stream"),
    (b"FEA1", "a Feather file"),
    (b"ORC", "an ORC file"),
    (b"Obj\x01", "an Avro file"),
    (b"\x89HDF", "an HDF5 file"),
    (b"CDF\x01", "a NetCDF file"),
    (b"CDF\x02", "a NetCDF file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x80\x04\x95", "a Python pickle"),
    (b"\x80\x05\x95", "a Python pickle"),
    (b"X\n\0\0\0", "R data"),
    (b"RDX", "R data"),
    (b"$FL2", "an SPSS file"),
    (b"<stata_dta>", "a Stata file"),
    (b"PMTiles", "a PMTiles archive"),
    (b"S2\x01\0", "an S2Tiles archive"),
    (b"PK\x03\x04", ZIP),
    (b"\xd0\xcf\x11\xe0", "an old workbook"),
    (b"\x1f\x8b", "compressed twice with gzip"),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard"),
    (b"BZh", "compressed with bzip2"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"\x04\x22\x4d\x18", "compressed with LZ4"),
    (b"7z\xbc\xaf", "a 7-Zip file"),
    (b"Rar!", "a RAR file"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"\x7fELF", "a program"),
];

/// Returns whether a byte is a control character that text has no use for.
const fn is_control(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0e..=0x19)
}

/// Returns whether there are too many control characters for text. Noise has 8%.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let controls = bytes.iter().filter(|&&byte| is_control(byte)).count();
    controls > 2 && controls > bytes.len() / 32
}

/// Returns the name of the binary format that a file starts like.
pub(super) fn binary_format(head: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let signed = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature));
    let is_text = !head.iter().copied().any(is_control) && !has(0, b"%PDF-");
    match signed {
        // Text may begin with any letters.
        Some((signature, _)) if is_text && signature.is_ascii() => None,
        // SQLite has the ID of the application here.
        _ if has(0, b"SQLite") && has(68, b"GP") => Some("a GeoPackage"),
        Some(&(_, format)) => Some(format),
        None if has(257, b"ustar") && !is_text => Some("a tar archive"),
        None if has(8, b"DUCK") && !is_text => Some("a DuckDB database"),
        None if has(0, b"\x03") && has(12, b"\0\0") => Some("a dBASE table"),
        None => None,
    }
}

pub(super) fn is_parquet(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(HEAD_LEN).read_to_end(&mut head));
    read.is_ok() && binary_format(&head) == Some(PARQUET)
}

pub(super) fn is_xml(head: &[u8]) -> bool {
    let head = head.to_ascii_lowercase();
    let tags = ["<?xml", "<!doctype", "<html", "<kml", "<gpx", "<osm", "<gml", "<wfs"];
    tags.iter().any(|tag| head.starts_with(tag.as_bytes()))
}

/// Refuses the formats that have no signature.
pub(super) fn check_name(path: &Path) -> Result<()> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("dbf" | "prj" | "cpg") if path.exists() => Err(refusal("part of a Shapefile", path)),
        Some("gdb") if path.is_dir() => Err(refusal("a file geodatabase", path)),
        _ => Ok(()),
    }
}

pub(super) fn refusal(format: &str, path: &Path) -> Error {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let input = match extension.to_str() {
        Some("xlsx" | "xlsm" | "xls" | "ods") => {
            return error!(Format, "it is a workbook, not text: export it as CSV first");
        }
        Some("dbf" | "prj" | "cpg" | "shx") => path.with_extension("shp").display().to_string(),
        Some("zip") if format == ZIP => format!("/vsizip/{}", path.display()),
        Some("gz") => format!("/vsigzip/{}", path.display()),
        _ => path.display().to_string(),
    };
    let is_taken = extension == "geojson";
    let output = path.with_extension(if is_taken { "converted.geojson" } else { "geojson" });
    let [output, input] = [output.display().to_string(), input].map(for_a_shell);
    let convert = format!("convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326 {output} {input}`");
    let way_out = match format {
        ZIP => format!("unpack it, or {convert}"),
        _ if FOR_GDAL.iter().any(|part| format.contains(part)) => convert,
        _ => "unpack or convert it first".into(),
    };
    error!(Format, "it is {format}, not CSV, GeoJSON, Parquet, WKT or WKB: {way_out}")
}

fn for_a_shell(path: String) -> String {
    let path = if path.starts_with('-') { format!("./{path}") } else { path };
    let is_plain = path.chars().all(|letter| letter.is_alphanumeric() || "._-/".contains(letter));
    if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
