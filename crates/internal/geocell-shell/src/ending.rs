//! Messages and exit codes.

use std::{
    io::{self, BufWriter, Write},
    process::ExitCode,
};

use crate::secrets::hide_secrets;

/// The two endings that have exit codes of their own.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// The arguments make no sense: code 2.
    #[error("{0}")]
    Usage(String),
    /// What was asked for is not there: code 3.
    #[error("{0}")]
    Absent(String),
}

/// Runs a command, and reports its error with any `hints` at the way out. An [`io::Error`] that is not wrapped in
/// another is taken to come from `stdout`, and a closed pipe ends the command quietly. A signal to end removes its
/// unfinished outputs, unless `has_own_signals`.
pub fn run<W: Write, H: IntoIterator<Item = String>>(
    stdout: W,
    has_own_signals: bool,
    command: impl FnOnce(&mut BufWriter<W>) -> anyhow::Result<()>,
    hints: impl FnOnce(&anyhow::Error) -> H,
) -> ExitCode {
    crate::signals::survive_the_file_size_limit();
    if !has_own_signals {
        crate::signals::clean_up_at_signals();
    }
    let out = &mut BufWriter::with_capacity(1 << 16, stdout);
    let result = command(out);
    let Err(error) = result.and(out.flush().map_err(Into::into)) else { return ExitCode::SUCCESS };
    match error.chain().next().and_then(|outermost| outermost.downcast_ref::<io::Error>()) {
        Some(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Some(error) => note("error", format!("cannot write to standard output: {error}")),
        None => note("error", format!("{error:#}")),
    }
    for hint in hints(&error) {
        note("hint", hint);
    }
    ExitCode::from(match error.downcast_ref() {
        None => 1,
        Some(Refusal::Usage(_)) => 2,
        Some(Refusal::Absent(_)) => 3,
    })
}

/// Prints a labelled line on standard error, if that is still open. It repeats no secret of an argument.
pub fn note(label: &str, message: impl AsRef<str>) {
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&hide_secrets(message.as_ref())));
}

/// Escapes control characters, so that a file's text cannot steer the terminal or forge a line.
pub fn printable(text: &str) -> String {
    let escape =
        |it: char| if it.is_control() { it.escape_default().collect() } else { String::from(it) };
    text.chars().map(escape).collect()
}

/// Returns a number with its noun, such as `1 edge` or `2 edges`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
