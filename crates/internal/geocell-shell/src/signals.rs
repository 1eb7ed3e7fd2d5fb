//! Removing unfinished outputs when the command is told to end.
//!
//! If no handler can be set, a signal still leaves nothing but a hidden, unfinished file.

/// Turns a write beyond `ulimit -f` into an error like any other. Without a handler, it ends the process.
pub(crate) fn survive_the_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

/// Ends the process at SIGINT, SIGTERM or SIGHUP, with the exit code that a shell gives for it.
#[cfg(unix)]
pub(crate) fn clean_up_at_signals() {
    use signal_hook::{
        consts::{SIGHUP, SIGINT, SIGTERM},
        iterator::Signals,
    };

    // `nohup` has the process ignore SIGHUP, and a handler would undo that.
    let hangup = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup)) else { return };
    std::thread::spawn(move || signals.forever().next().map(|signal| end(128 + signal)));
}

/// Safe code can learn this only from Linux, which lists ignored signals as the bits of a mask.
#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u64::from_str_radix(mask.trim(), 16).ok()? & (1 << (signal - 1)) != 0)
}

#[cfg(not(unix))]
pub(crate) fn clean_up_at_signals() {
    let _ = ctrlc::set_handler(|| end(130));
}

fn end(code: i32) {
    geocell_staging::abandon_all();
    std::process::exit(code);
}
