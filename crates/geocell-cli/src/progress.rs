//! A bar on the terminal for the work on a table.

use std::{path::PathBuf, sync::Once, time::Duration};

use geocell_table::{Input, Remark};
use indicatif::{ProgressBar, ProgressStyle};

use crate::messages::say;

/// Short work shows nothing.
const DELAY: Duration = Duration::from_millis(250);

/// It is cleared when it is dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    /// Rows that go to the terminal are their own sign of progress, so then it `is_hidden`.
    pub(crate) fn of(paths: &[PathBuf], is_hidden: bool) -> anyhow::Result<(Input, Self)> {
        let template = if paths.iter().all(|path| path.is_file() || path.is_dir()) {
            "{wide_bar} {percent}%, {eta} left"
        } else {
            "{spinner} {decimal_bytes} read"
        };
        let bar = if is_hidden { ProgressBar::hidden() } else { ProgressBar::no_length() };
        let progress = Self(bar.with_style(ProgressStyle::with_template(template)?));
        Ok((Input::from_paths(paths).with_progress(progress.shower()), progress))
    }

    /// Returns what moves the bar through the work that follows the reading.
    pub(crate) fn for_the_rest(&self) -> anyhow::Result<impl Fn(u64, u64) + use<>> {
        let style = ProgressStyle::with_template("drawing {wide_bar} {percent}%, {eta} left")?;
        let bar = self.0.clone();
        let show = self.shower();
        let start = Once::new();
        Ok(move |done, total| {
            start.call_once(|| bar.set_style(style.clone()));
            show(done, total);
        })
    }

    fn shower(&self) -> impl Fn(u64, u64) + use<> {
        let bar = self.0.clone();
        move |done, total| {
            if bar.elapsed() > DELAY {
                bar.update(|state| {
                    state.set_len(total);
                    state.set_pos(done);
                });
            }
        }
    }

    pub(crate) fn say(&self, remarks: &[Remark]) {
        self.above(|| remarks.iter().for_each(say));
    }

    pub(crate) fn clear(&self) {
        self.0.finish_and_clear();
    }

    /// Has `print` write above the bar.
    pub(crate) fn above(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
