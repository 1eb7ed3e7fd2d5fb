//! Outputs that are written to as they are: pipes, devices, and files that a process has open.

use std::{
    fs::File,
    io, iter,
    path::{Path, PathBuf},
};

/// Linux follows no more links in a row.
const MAX_LINKS: usize = 40;

/// Returns whether a path leads to a pipe or a device, or [names a descriptor](is_descriptor).
/// A descriptor may lead on to a regular file, but whoever has that open would lose it to a rename.
pub fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_dir() && (!found.is_file() || is_descriptor(path)))
}

/// Returns whether a path names a descriptor, as `/dev/stdout` does.
pub fn is_descriptor(path: &Path) -> bool {
    descriptor_entry(path).is_some()
}

/// Opens [a stream](is_stream) to write after what it has. A named pipe waits for its reader.
///
/// # Errors
///
/// If the system refuses.
pub fn open_stream(path: &Path) -> io::Result<File> {
    // On Linux, opening a descriptor anew would give a position that the shell does not share.
    #[cfg(unix)]
    if let Some(entry) = descriptor_entry(path).filter(|entry| entry.is_symlink())
        && let Ok(name) = entry.strip_prefix(Path::new("/dev/fd").canonicalize()?)
        && let Ok(number) = name.to_string_lossy().parse()
    {
        #[expect(unsafe_code, reason = "nothing safe turns a number into a descriptor")]
        // SAFETY: The system has just listed the descriptor as open, and it is borrowed only to be duplicated.
        let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
        return Ok(descriptor.try_clone_to_owned()?.into());
    }
    File::options().append(true).open(path)
}

/// The entry of `/dev/fd` or `/proc/PID/fd` that a path is, or that its links pass through.
fn descriptor_entry(path: &Path) -> Option<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    iter::successors(std::path::absolute(path).ok(), follow).take(MAX_LINKS).find_map(|step| {
        let folder = step.parent()?.canonicalize().ok()?;
        let lists_descriptors = folder == Path::new("/dev/fd")
            || (folder.starts_with("/proc") && folder.ends_with("fd"));
        lists_descriptors.then_some(folder.join(step.file_name()?))
    })
}
