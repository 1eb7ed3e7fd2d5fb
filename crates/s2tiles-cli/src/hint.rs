//! The way out of an error, in this command's flags.

use geocell_shell::printable;
use s2tiles_convert::Error;
use s2tiles_server::Error as ServerError;
use s2tiles_store::{Error as StoreError, Format, ReadError, RemoteError, TextError, WriteError};

const NAME_THE_ENCODING: &str = "pass --encoding NAME to say what it is, such as windows-1252";

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    if let Some(error) = error.downcast_ref::<geocell_table::Error>() {
        return error.hints().iter().copied().find_map(crate::region::in_flags);
    }
    let hint = match error.downcast_ref() {
        Some(Error::MetadataTooLarge { largest_key, .. }) => {
            let key = printable(largest_key);
            return Some(format!("pass --drop-metadata {key} to leave out its largest key"));
        }
        Some(Error::MixedTerrain { .. }) => {
            "if the key is wrong in one, change it with `s2tiles edit`, or pass --drop-metadata encoding"
        }
        Some(Error::Store(StoreError::InvalidAddress { .. }) | Error::InvalidTile { .. }) => {
            "pass --skip-invalid to convert the other tiles"
        }
        _ if error.is::<TextError>() => NAME_THE_ENCODING,
        _ => read_error(error).and_then(for_a_url).or_else(|| for_a_store(store_error(error)?))?,
    };
    Some(hint.into())
}

/// The server's warnings are text, which ends with the cause.
pub(crate) fn with_hint(warning: String) -> String {
    let is_of_text = warning.ends_with(&TextError::NotUtf8.to_string());
    if is_of_text { format!("{warning}: {NAME_THE_ENCODING}") } else { warning }
}

fn store_error(error: &anyhow::Error) -> Option<&StoreError> {
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Store(cause)), _) | (_, Some(ServerError::Store(cause))) => Some(cause),
        _ => error.downcast_ref(),
    }
}

pub(crate) fn read_error(error: &anyhow::Error) -> Option<&ReadError> {
    store_error(error)?.as_read_error()
}

fn for_a_url(error: &ReadError) -> Option<&'static str> {
    match error {
        _ if error.is_replaced() => Some("if the file has not changed, pass --ignore-etags"),
        ReadError::Remote(RemoteError::NoCredentials(_)) => {
            Some("for a public bucket, pass --no-sign-request")
        }
        _ => None,
    }
}

fn for_a_store(error: &StoreError) -> Option<&'static str> {
    Some(match error {
        StoreError::Text { .. } => NAME_THE_ENCODING,
        StoreError::UnknownScheme { .. } => {
            "pass --scheme xyz, tms or zyx to say how the paths are laid out"
        }
        StoreError::Projection(Format::S2PmTiles) => {
            ".s2tiles holds any tiles, and .pmtiles those on Web Mercator; `s2tiles reproject` redraws images"
        }
        StoreError::Projection(_) => {
            ".s2tiles holds any tiles, and .s2pmtiles those on faces; `s2tiles reproject` redraws images"
        }
        StoreError::Write(cause) => match **cause {
            WriteError::Exists(_) => "pass --force to replace it",
            WriteError::Changed(_) => {
                "that change stays, and this one was not made: run the command again"
            }
            WriteError::Conflict(_) => {
                "pass --on-conflict join to keep all layers of vector tiles, or else first or last"
            }
            WriteError::OutOfMemory(_) => "pass a smaller --memory, and more is sorted on disk",
            WriteError::Io { action, .. } if action.contains("scratch") => {
                "pass --temp-dir to put the scratch files in another folder"
            }
            _ => return None,
        },
        _ => return None,
    })
}
