//! Putting one folder in the place of another, which a plain rename refuses to do.

use std::{fs, io, path::Path};

/// Swaps two folders: in one step where the system can, and otherwise by way of a third name.
pub(crate) fn exchange(new: &Path, old: &Path) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
    {
        use rustix::{
            fs::{CWD, RenameFlags, renameat_with},
            io::Errno,
        };

        match renameat_with(CWD, new, CWD, old, RenameFlags::EXCHANGE) {
            // That is the answer of an old kernel, and of a file system such as NFS.
            Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {}
            result => return Ok(result?),
        }
    }
    let aside = new.with_extension("old");
    fs::rename(old, &aside)?;
    fs::rename(new, old).inspect_err(|_| drop(fs::rename(&aside, old)))?;
    // The new folder is in place, so this is no failure to write it.
    let _ = fs::rename(&aside, new);
    Ok(())
}
