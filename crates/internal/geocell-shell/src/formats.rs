//! The names of binary formats, for telling users what they have given in place of text.

/// How much of a file's start tells its format.
pub const HEAD_LEN: u64 = 512;

pub(crate) const ZIP: &str = "a ZIP file";

/// What each starts with.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\0\0\x27\x0a", "a Shapefile"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"fgb\x03", "FlatGeobuf"),
    (b"PAR1", "Parquet"),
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

/// Whether more of a file is worth waiting for. A pipe may be slow to give it.
pub(crate) fn may_be_known(head: &[u8]) -> bool {
    SIGNATURES.iter().any(|(signature, _)| signature.iter().zip(head).all(|(a, b)| a == b))
}

/// Returns whether a byte is a control character that text has no use for.
const fn is_control(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0e..=0x19)
}

/// Returns whether there are too many control characters for text. Noise has 8%.
pub fn is_binary(bytes: &[u8]) -> bool {
    let controls = bytes.iter().filter(|&&byte| is_control(byte)).count();
    controls > 2 && controls > bytes.len() / 32
}

/// Returns the name of the binary format that a file starts like.
///
/// ```
/// # use geocell_shell::binary_format;
/// assert_eq!(binary_format(b"ORC\x0a\x06\0"), Some("an ORC file"));
/// assert_eq!(binary_format(b"ORCID,lat,lon\n"), None);
/// ```
pub fn binary_format(head: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|it| it.starts_with(mark));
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
