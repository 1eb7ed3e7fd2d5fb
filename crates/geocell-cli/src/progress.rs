//! A bar on the terminal for the reading of a table.

use std::{path::Path, time::Duration};

use geocell_table::{Input, Remark};
use indicatif::{ProgressBar, ProgressStyle};

/// Short work shows nothing.
const DELAY: Duration = Duration::from_millis(250);

/// It is cleared when it is dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    /// Rows that go to the terminal are their own sign of progress, so then it `is_hidden`.
    pub(crate) fn of(path: &Path, is_hidden: bool) -> anyhow::Result<(Input, Self)> {
        let template = if path.is_file() || path.is_dir() {
            "{wide_bar} {percent}%, {eta} left"
        } else {
            "{spinner} {decimal_bytes} read"
        };
        let bar = if is_hidden { ProgressBar::hidden() } else { ProgressBar::no_length() };
        let progress = Self(bar.with_style(ProgressStyle::with_template(template)?));
        let bar = progress.0.clone();
        let show = move |done, total| {
            if bar.elapsed() > DELAY {
                bar.update(|state| {
                    state.set_len(total);
                    state.set_pos(done);
                });
            }
        };
        Ok((Input::new(path).with_progress(show), progress))
    }

    pub(crate) fn say(&self, remarks: &[Remark]) {
        for remark in remarks {
            self.0.suspend(|| remark.print());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
