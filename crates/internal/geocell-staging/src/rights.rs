//! Who may read an output. One that replaces a file is private while it is made, and then gets that file's rights.

#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, chown};
use std::{
    fs::{self, File, Metadata},
    io,
    path::Path,
};

#[cfg_attr(not(unix), expect(unused_variables, reason = "the folder decides who may read"))]
pub(crate) fn create_file(path: &Path, is_private: bool) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    options.mode(if is_private { 0o600 } else { 0o666 });
    options.read(true).write(true).create_new(true).open(path)
}

#[cfg_attr(not(unix), expect(unused_variables, reason = "the folder decides who may read"))]
pub(crate) fn create_folder(path: &Path, is_private: bool) -> io::Result<()> {
    let builder = &mut fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(if is_private { 0o700 } else { 0o777 });
    builder.create(path)
}

/// Gives `new` the owner, the permissions and on Linux the access control list of `old`, if that exists.
pub(crate) fn inherit(new: &Path, old: &Path) -> io::Result<()> {
    let Ok(metadata) = old.metadata() else { return Ok(()) };
    // Only the superuser can give a file away, and anyone else at best to a group.
    #[cfg(unix)]
    for owner in [None, Some(metadata.uid())] {
        let _ = chown(new, owner, Some(metadata.gid()));
    }
    #[cfg(target_os = "linux")]
    inherit_access_list(new, old)?;
    fs::set_permissions(new, metadata.permissions())
}

/// On a file with an access control list, the group's permission bits show the most that any entry may grant.
/// Copied without the list, they would grant all that to the file's group.
#[cfg(target_os = "linux")]
fn inherit_access_list(new: &Path, old: &Path) -> io::Result<()> {
    use rustix::fs::{XattrFlags, getxattr, removexattr, setxattr};

    const NAME: &str = "system.posix_acl_access";
    // Linux limits an attribute's value to 64 KiB.
    let mut list = vec![0; 1 << 16];
    if let Ok(len) = getxattr(old, NAME, &mut list[..]) {
        return Ok(setxattr(new, NAME, &list[..len], XattrFlags::empty())?);
    }
    // The old file has no list, so the new one must not keep the folder's default list. This fails harmlessly
    // on a file system without lists.
    let _ = removexattr(new, NAME);
    Ok(())
}

/// A rename needs write permission only on the folder, so that on the file is checked here. Root passes the
/// system's check, so a file without any write bit is refused first.
#[cfg_attr(not(unix), expect(unused_variables, reason = "the metadata says it all"))]
pub(crate) fn check_writable(path: &Path, old: &Metadata) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    #[cfg(unix)]
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?;
    Ok(())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::fs::{XattrFlags, getxattr, setxattr};

    use super::*;
    use crate::{Overwrite, Target};

    #[test]
    fn a_replacement_is_private_until_it_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let [file, tiles, new] = ["file", "tiles", "new"].map(|name| folder.path().join(name));
        fs::write(&file, "old").unwrap();
        fs::create_dir(&tiles).unwrap();
        let mode = |path: &Path| path.metadata().unwrap().mode() & 0o777;
        let usual = mode(&file);

        let stage = |path| Target::new(path, Overwrite::Replace).unwrap().stage_file().unwrap();
        let staged = stage(&file);
        assert_eq!(mode(staged.path()), 0o600);
        staged.commit().unwrap();
        assert_eq!([mode(&file), mode(stage(&new).path())], [usual; 2]);
        let target = Target::new_folder(&tiles, Overwrite::Replace).unwrap();
        assert_eq!(mode(target.stage_folder().unwrap().path()), 0o700);
    }

    #[test]
    fn a_replacement_keeps_the_access_control_list() {
        const NAME: &str = "system.posix_acl_access";
        // The kernel's form of `u::rw,u:0:rw,g::-,m::rw,o::-`: a version, and each entry's tag, rights and ID.
        let list = b"\x02\0\0\0\
            \x01\0\x06\0\xff\xff\xff\xff\
            \x02\0\x06\0\0\0\0\0\
            \x04\0\0\0\xff\xff\xff\xff\
            \x10\0\x06\0\xff\xff\xff\xff\
            \x20\0\0\0\xff\xff\xff\xff";
        let old = tempfile::NamedTempFile::new().unwrap();
        setxattr(old.path(), NAME, list, XattrFlags::empty()).unwrap();
        Target::for_edit(old.path()).unwrap().stage_file().unwrap().commit().unwrap();
        let mut kept = [0; 100];
        let len = getxattr(old.path(), NAME, &mut kept[..]).unwrap();
        assert_eq!(kept[..len], *list);
    }
}
