//! The way out of an error, in this command's flags.

use geocell_shell::printable;
use s2tiles_convert::Error;
use s2tiles_io::{FormatError, ReadError, WriteError};

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    if let Some(ReadError::Format(FormatError::OtherFormat(_))) = error.downcast_ref() {
        return Some("make an archive of it with `s2tiles convert`".into());
    }
    Some(match error.downcast_ref()? {
        Error::InvalidAddress { .. } | Error::InvalidTile { .. } => {
            "pass --skip-invalid to convert the other tiles".into()
        }
        Error::MetadataTooLarge { largest_key, .. } => {
            format!("pass --drop-metadata {} to leave out its largest key", printable(largest_key))
        }
        Error::Write(WriteError::Exists(_)) => "pass --force to replace it".into(),
        Error::Write(WriteError::Conflict(_)) => {
            "pass --on-conflict first or last to choose".into()
        }
        Error::NeedsReprojection(_) => {
            "images can be redrawn for it with `s2tiles reproject`".into()
        }
        _ => return None,
    })
}
