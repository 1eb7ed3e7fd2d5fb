//! Keeping secrets out of the messages about bad usage, which repeat the argument at fault.

use clap::error::{ContextKind, ContextValue, ErrorKind};
use s2tiles_store::Location;

pub(crate) fn hide(mut error: clap::Error) -> clap::Error {
    // Without quotes, the value of a `--header` is an argument of its own.
    let arguments = Vec::from_iter(std::env::args_os());
    let is_split = |[flag, name]: &[std::ffi::OsString; 2]| {
        flag == "--header" && name.as_encoded_bytes().ends_with(b":")
    };
    if error.use_stderr() && arguments.array_windows().any(is_split) {
        return clap::Error::raw(
            ErrorKind::InvalidValue,
            "--header takes 'NAME: VALUE', within quotes\n",
        );
    }
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(text)) = error.get(kind) {
            error.insert(kind, ContextValue::String(Location::from(text).to_string()));
        }
    }
    error
}
