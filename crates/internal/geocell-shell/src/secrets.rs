//! Keeping the logins and queries of URLs out of messages. Any argument may be a URL, by mistake too,
//! and any message may repeat one. So they are taken out where messages are printed.

use std::{
    cmp::Reverse,
    env,
    io::{self, Write},
};

use geocell_staging::without_secrets;

/// Returns a message with each of the command's arguments in it as it may be shown.
pub(crate) fn hide_secrets(message: &str) -> String {
    let value = |argument: &str| match argument.split_once('=') {
        Some((flag, value)) if flag.starts_with("--") => value.to_owned(),
        _ => argument.to_owned(),
    };
    let mut values = Vec::from_iter(env::args_os().map(|text| value(&text.to_string_lossy())));
    // One may be the start of another.
    values.sort_by_key(|value| Reverse(value.len()));
    let mut message = message.to_owned();
    for value in values.iter().map(|value| value.trim()) {
        let shown = without_secrets(value.as_ref()).display().to_string();
        // A message may have it escaped, or only its start. A form that is the start of `shown` has no secret.
        for form in [value, &value[..value.floor_char_boundary(64)]]
            .into_iter()
            .filter(|form| !shown.starts_with(form))
        {
            message =
                message.replace(&format!("{form:?}"), &format!("{shown:?}")).replace(form, &shown);
        }
    }
    message
}

/// As [`clap::Error::exit`], but without the secrets of the argument at fault.
pub fn exit_at_bad_usage(error: &clap::Error) -> ! {
    let message = error.to_string();
    let shown = hide_secrets(&message);
    if shown == message {
        error.exit();
    }
    let _ = write!(io::stderr(), "{shown}");
    std::process::exit(error.exit_code())
}
