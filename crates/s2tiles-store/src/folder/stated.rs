//! What a folder says of itself: its metadata, and how its paths are laid out.

use std::path::Path;

use super::{METADATA, tile_map_resource};
use crate::{Error, FolderScheme, Metadata, OpenOptions, decode_text};

/// Reads the bytes of a folder's `metadata.json`. A scheme in the `options` goes before the folder's.
pub(super) fn read(
    folder: &Path,
    json: &[u8],
    options: &OpenOptions,
    warnings: &mut Vec<String>,
) -> Result<(Metadata, FolderScheme), Error> {
    let given = options.scheme;
    let has_resource = tile_map_resource::check(folder)?;
    let unknown = |reason| Error::UnknownScheme { location: folder.join(METADATA).into(), reason };
    let text = decode_text(json, options.text_encoding)
        .map_err(|cause| Error::text(folder.join(METADATA), "it", cause))?;
    let mut metadata = match Metadata::from_json(text.as_bytes()) {
        Ok(metadata) => metadata,
        Err(_) if given.is_none() && may_name_a_scheme(&text) => {
            let reason =
                "it does not parse, and may say that rows count from the south or come first";
            return Err(unknown(reason.into()));
        }
        Err(error) => {
            warnings.push(format!("{METADATA} is kept as the text \"mbtiles_json\": {error}"));
            Metadata::from(serde_json::Map::from_iter([("mbtiles_json".into(), text.into())]))
        }
    };

    let name = metadata.get("scheme").and_then(|it| Some(it.as_str()?.trim().to_lowercase()));
    let stated = match name.as_deref() {
        Some("tms") => FolderScheme::Tms,
        Some("zyx") => {
            // This describes the folder's paths alone, and must not be copied into another format.
            metadata.remove("scheme");
            FolderScheme::Zyx
        }
        Some("xyz" | "txyz" | "fzxy" | "tfzxy") => FolderScheme::Xyz,
        _ if has_resource => FolderScheme::Tms,
        Some(other) if given.is_none() => {
            return Err(unknown(format!("the scheme {other:?} is not xyz, tms or zyx")));
        }
        _ => FolderScheme::Xyz,
    };
    Ok((metadata, given.unwrap_or(stated)))
}

fn may_name_a_scheme(text: &str) -> bool {
    let letters = text.to_lowercase();
    ["tms", "zyx"].iter().any(|name| letters.contains(name))
}
