//! Keeping headers out of the messages about bad usage, which repeat the argument at fault.

use clap::error::{ContextKind, ErrorKind};

/// Without quotes, a header's value is an argument of its own, which clap would repeat as unexpected.
pub(crate) fn hide_headers(error: clap::Error) -> clap::Error {
    let arguments =
        Vec::from_iter(std::env::args_os().map(|text| text.to_string_lossy().into_owned()));
    let mut from_header = arguments.iter().skip_while(|text| !text.starts_with("--header"));
    if from_header.clone().next().is_none() {
        return error;
    }
    let is_stray_value = error.kind() == ErrorKind::UnknownArgument
        && error
            .get(ContextKind::InvalidArg)
            .is_some_and(|text| !text.to_string().starts_with('-'));
    if is_stray_value || (error.use_stderr() && from_header.any(|text| text.ends_with(':'))) {
        let message = "--header takes 'NAME: VALUE', within quotes\n";
        return clap::Error::raw(ErrorKind::InvalidValue, message);
    }
    error
}
