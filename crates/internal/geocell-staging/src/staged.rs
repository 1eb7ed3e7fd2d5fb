use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError, mpsc},
    thread,
    time::Duration,
};

use tempfile::TempPath;

use crate::{Error, Overwrite, Target, exchange::exchange, rights};

/// The paths of all that is staged. Whoever creates, renames or removes one holds the lock.
static STAGED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn staged_paths() -> MutexGuard<'static, Vec<PathBuf>> {
    STAGED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all that this process has staged, and stops it from staging or committing ever again.
/// It is for a signal handler that is about to exit.
pub fn abandon_all() {
    let paths = staged_paths();
    for path in paths.iter() {
        // Under another name, a folder gets no more files while it is being removed.
        let aside = path.with_extension("abandoned");
        remove(if fs::rename(path, &aside).is_ok() { &aside } else { path });
    }
    std::mem::forget(paths);
    crate::abandon::run_cleanups();
}

fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// A hidden file (`Staged<File>`) or folder (`Staged<()>`) beside its target.
#[derive(Debug)]
#[must_use = "it is removed unless it is committed"]
pub struct Staged<T = File> {
    target: Target,
    path: PathBuf,
    handle: T,
}

impl Target {
    /// Creates an empty hidden file.
    ///
    /// # Errors
    ///
    /// If the system refuses.
    pub fn stage_file(&self) -> Result<Staged, Error> {
        self.stage(rights::create_file)
    }

    /// Creates an empty hidden folder.
    ///
    /// # Errors
    ///
    /// If the system refuses.
    pub fn stage_folder(&self) -> Result<Staged<()>, Error> {
        self.stage(rights::create_folder)
    }

    fn stage<T>(&self, create: fn(&Path, bool) -> io::Result<T>) -> Result<Staged<T>, Error> {
        let is_private = self.path.exists();
        let (mut paths, mut builder) = (staged_paths(), tempfile::Builder::new());
        let made = builder
            .prefix(".")
            .suffix(".partial")
            .disable_cleanup(true)
            .make_in(self.folder(), |path| create(path, is_private));
        let (handle, path) = made.map_err(self.error("create a file beside"))?.into_parts();
        paths.push(path.to_path_buf());
        Ok(Staged { target: self.clone(), path: path.to_path_buf(), handle })
    }
}

impl<T> Staged<T> {
    /// Returns the hidden path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn rename<E: From<Error>>(
        &self,
        check: impl FnOnce() -> Result<(), E>,
        rename: impl FnOnce(&Path, &Path) -> io::Result<()>,
    ) -> Result<(), E> {
        let target = &self.target;
        rights::inherit(&self.path, &target.path)
            .map_err(target.error("keep the permissions of"))?;
        let turn = target.take_turn();
        target.check_unchanged()?;
        check()?;
        let _lock = staged_paths();
        rename(&self.path, &target.path).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists | io::ErrorKind::DirectoryNotEmpty => {
                Error::Exists(target.name.clone())
            }
            _ => target.error("rename the new file to")(error),
        })?;
        drop(turn);
        // The output is in place, so this is no failure to write it. Not every system can sync a
        // folder, and without that a power cut at worst brings back the old one.
        let _ = File::open(target.folder()).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Staged {
    /// Returns the open file.
    pub const fn file(&self) -> &File {
        &self.handle
    }

    /// Runs `write` while another thread keeps syncing the file, which leaves little to wait for at
    /// the end.
    ///
    /// # Errors
    ///
    /// If a sync fails. The system reports that only once, so the file must not be committed.
    pub fn while_syncing<T>(&self, write: impl FnOnce(&File) -> T) -> Result<T, Error> {
        let (writing, done) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let syncer = scope.spawn(move || {
                while done.recv_timeout(Duration::from_millis(10))
                    == Err(mpsc::RecvTimeoutError::Timeout)
                {
                    self.handle.sync_data()?;
                }
                Ok(())
            });
            let written = write(&self.handle);
            drop(writing);
            let synced = syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            synced.map(|()| written).map_err(self.target.error("sync"))
        })
    }

    /// Syncs the file, and renames it to the target.
    ///
    /// # Errors
    ///
    /// If the system refuses, a target that is not to be replaced has appeared meanwhile, or one that
    /// is [being edited](Target::for_edit) has changed.
    pub fn commit(self) -> Result<(), Error> {
        self.commit_if(|| Ok(()))
    }

    /// Commits the file if a last `check` passes, which runs in the same [turn](Target::take_turn) as the rename.
    ///
    /// # Errors
    ///
    /// As [`commit`](Self::commit), and if `check` fails.
    pub fn commit_if<E: From<Error>>(self, check: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        self.handle.sync_all().map_err(self.target.error("sync"))?;
        self.rename(check, |from, to| match self.target.overwrite {
            Overwrite::Replace => fs::rename(from, to),
            Overwrite::Refuse => Ok(TempPath::try_from_path(from)?.persist_noclobber(to)?),
        })
    }
}

impl Staged<()> {
    /// Renames the folder to the target. One that is there gets the hidden name, and is removed.
    ///
    /// # Errors
    ///
    /// If the system refuses, or a target that is not to be replaced has appeared meanwhile.
    pub fn commit(self) -> Result<(), Error> {
        let put_in_place = |from: &Path, to: &Path| match self.target.overwrite {
            Overwrite::Replace if to.exists() => exchange(from, to),
            _ => fs::rename(from, to),
        };
        self.rename(|| Ok(()), put_in_place)
    }
}

impl<T> Drop for Staged<T> {
    fn drop(&mut self) {
        let mut paths = staged_paths();
        remove(&self.path);
        paths.retain(|path| *path != self.path);
    }
}
