//! The way out of an error, in this command's flags.

use geocell_shell::printable;
use s2tiles_convert::Error;
use s2tiles_store::{ReadError, WriteError};

const SCHEME: &str = "pass --scheme xyz, tms or zyx to say how the paths are laid out";

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    if let Some(hint) = read_error(error).and_then(for_a_url).or_else(|| for_scratch_space(error)) {
        return Some(hint.into());
    }
    if let Some(error) = error.downcast_ref::<geocell_table::Error>() {
        return error.hints().iter().copied().find_map(crate::region::in_flags);
    }
    match error.downcast_ref() {
        Some(s2tiles_store::Error::UnknownScheme { .. }) => return Some(SCHEME.into()),
        Some(s2tiles_store::Error::Write(cause)) if matches!(**cause, WriteError::Changed(_)) => {
            return Some(
                "that change stays, and this one was not made: run the command again".into(),
            );
        }
        _ => {}
    }
    Some(match error.downcast_ref()? {
        Error::UnknownScheme { .. } => SCHEME.into(),
        Error::MixedTerrain { .. } => {
            "if the key is wrong in one, change it with `s2tiles edit`, or pass --drop-metadata encoding".into()
        }
        Error::InvalidAddress { .. } | Error::InvalidTile { .. } => {
            "pass --skip-invalid to convert the other tiles".into()
        }
        Error::MetadataTooLarge { largest_key, .. } => {
            format!("pass --drop-metadata {} to leave out its largest key", printable(largest_key))
        }
        Error::Write(WriteError::Exists(_)) => "pass --force to replace it".into(),
        Error::Write(WriteError::Conflict(_)) => {
            "pass --on-conflict join to keep all layers of vector tiles, or else first or last".into()
        }
        Error::NeedsReprojection(_) => {
            ".s2tiles holds any tiles, and .s2pmtiles those on faces; `s2tiles reproject` redraws images".into()
        }
        Error::NeedsFaces(_) => {
            ".s2tiles holds any tiles, and .pmtiles those on Web Mercator; `s2tiles reproject` redraws images".into()
        }
        _ => return None,
    })
}

pub(crate) fn read_error(error: &anyhow::Error) -> Option<&ReadError> {
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Read { cause, .. }), _) => Some(cause),
        (_, Some(s2tiles_server::Error::Open(_, cause))) => Some(cause),
        _ => error.downcast_ref::<s2tiles_store::Error>()?.as_read_error(),
    }
}

fn for_a_url(error: &ReadError) -> Option<&'static str> {
    match error {
        _ if error.is_replaced() => Some("if the file has not changed, pass --ignore-etags"),
        ReadError::Remote(cause) if cause.is_missing_credentials() => {
            Some("for a public bucket, pass --no-sign-request")
        }
        _ => None,
    }
}

fn for_scratch_space(error: &anyhow::Error) -> Option<&'static str> {
    let cause = match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Error::Write(cause)), _) => cause,
        (_, Some(s2tiles_store::Error::Write(cause))) => &**cause,
        _ => return None,
    };
    match cause {
        WriteError::OutOfMemory(_) => Some("pass a smaller --memory, and more is sorted on disk"),
        WriteError::Io { action, .. } if action.contains("scratch") => {
            Some("pass --temp-dir to put the scratch files in another folder")
        }
        _ => None,
    }
}
