//! Keeping a job from replacing its own input.

use std::path::Path;

use percent_encoding::percent_decode_str;
use s2tiles_io::Location;

/// Whether two names are one file, or one lies within the other.
pub(crate) fn overlap(input: &Path, output: &Path) -> bool {
    if let Some(output) = object(output) {
        return object(input) == Some(output);
    }
    let resolved = output.canonicalize().ok().or_else(|| {
        let output = std::path::absolute(output).ok()?;
        Some(output.parent()?.canonicalize().ok()?.join(output.file_name()?))
    });
    let Some((input, output)) = input.canonicalize().ok().zip(resolved) else { return false };
    input.starts_with(&output)
        || (output.starts_with(&input) && (output.extension().is_none() || output.is_dir()))
        || (input.is_file()
            && output.is_file()
            && same_file::is_same_file(input, output).unwrap_or(false))
}

/// A URL's scheme and the rest, the same however they are spelled.
fn object(name: &Path) -> Option<(String, Vec<u8>)> {
    let location = Location::from(name);
    let (scheme, rest) = location.as_url()?.split_once("://")?;
    Some((scheme.to_lowercase(), percent_decode_str(rest).collect()))
}
