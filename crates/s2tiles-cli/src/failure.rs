//! How the command ends when it does not succeed.

use std::{fmt, io, process::ExitCode};

use s2tiles_convert::Error;
use s2tiles_io::{FormatError, ReadError, WriteError};

use crate::text::{note, printable};

pub(crate) const EXIT_CODES: &str =
    "Exit codes: 0 done, 1 failed, 2 bad usage, 3 the tile is absent.";

/// The two endings that have exit codes of their own.
#[derive(Debug)]
pub(crate) enum Refusal {
    Usage(String),
    Absent(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Usage(message) | Self::Absent(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Refusal {}

pub(crate) fn report(error: &anyhow::Error) -> ExitCode {
    // The libraries wrap their own I/O errors, so a bare one is from standard output.
    match error.downcast_ref::<io::Error>() {
        Some(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(error) => note("error", format!("cannot write to standard output: {error}")),
        None => note("error", format!("{error:#}")),
    }
    if let Some(hint) = hint(error) {
        note("hint", hint);
    }
    ExitCode::from(match error.downcast_ref() {
        None => 1,
        Some(Refusal::Usage(_)) => 2,
        Some(Refusal::Absent(_)) => 3,
    })
}

fn hint(error: &anyhow::Error) -> Option<String> {
    if let Some(ReadError::Format(FormatError::OtherFormat("MBTiles"))) = error.downcast_ref() {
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
        _ => return None,
    })
}
