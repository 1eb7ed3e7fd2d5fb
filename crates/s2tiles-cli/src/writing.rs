//! The options, progress and summary of every subcommand that writes tiles.

use std::{
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use geocell_shell::{Refusal, note};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use s2tiles_convert::{Compression, Error, OnConflict, Options, Overwrite, Progress, Report, Rows};

use crate::text;

#[derive(clap::Args)]
pub(crate) struct Writing {
    /// A file ending in .s2tiles, .mbtiles or .pmtiles, or a folder without an extension
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The output's compression [default: that of the input's tiles]
    #[arg(long, value_name = "C", ignore_case = true)]
    compression: Option<Codec>,
    /// Replace OUT if it exists
    #[arg(long)]
    force: bool,
    /// Give the exact size of OUT, and do not write it
    #[arg(long)]
    dry_run: bool,
    /// Skip and count tiles with an impossible address or broken compression
    #[arg(long)]
    skip_invalid: bool,
    /// Which of two different tiles at one address to keep
    #[arg(long, default_value = "error")]
    on_conflict: Conflict,
    /// How an input folder counts its rows [default: as its metadata says, or xyz]
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Leave a key out of the metadata; may be repeated
    #[arg(long, value_name = "KEY")]
    drop_metadata: Vec<String>,
    /// The folder for scratch files [default: that of OUT]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Codec {
    None,
    Gzip,
    Brotli,
    Zstd,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Conflict {
    Error,
    First,
    Last,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scheme {
    /// From the north
    Xyz,
    /// From the south
    Tms,
}

impl Writing {
    pub(crate) fn run(
        self,
        out: &mut impl Write,
        job: impl FnOnce(&Path, &Options) -> Result<Report, Error>,
    ) -> anyhow::Result<()> {
        let (bar, mut options) = (ProgressBar::no_length(), self.options());
        if !bar.is_hidden() {
            options = options.on_progress(draw(bar.clone())?);
        }
        let report = job(&self.output, &options);
        bar.finish_and_clear();
        let report = report.map_err(|error| match error {
            Error::OutputKind(_) | Error::SameFile(_) => Refusal::Usage(error.to_string()).into(),
            other => anyhow::Error::from(other),
        })?;

        report.warnings.iter().for_each(|warning| note("warning", warning));
        text::row(out, if self.dry_run { "would write" } else { "wrote" }, self.output.display())?;
        text::row(out, "compression", report.compression)?;
        let left_out = [
            (report.empty_tiles, "empty"),
            (report.invalid_tiles, "invalid"),
            (report.stray_files, "stray"),
        ];
        for (count, kind) in left_out.into_iter().filter(|&(count, _)| count > 0) {
            text::row(out, "left out", format_args!("{} {kind}", HumanCount(count)))?;
        }
        Ok(text::sizes(out, report.summary)?)
    }

    fn options(&self) -> Options {
        let overwrite = if self.force { Overwrite::Replace } else { Overwrite::Refuse };
        let mut options = Options::new()
            .overwrite(overwrite)
            .skip_invalid(self.skip_invalid)
            .dry_run(self.dry_run);
        options = self.drop_metadata.iter().fold(options, Options::drop_metadata);
        options = self.temp_dir.iter().fold(options, Options::temp_dir);
        let codec = self.compression.map(|codec| match codec {
            Codec::None => Compression::None,
            Codec::Gzip => Compression::Gzip,
            Codec::Brotli => Compression::Brotli,
            Codec::Zstd => Compression::Zstd,
        });
        let rows = self.scheme.map(|scheme| match scheme {
            Scheme::Xyz => Rows::FromNorth,
            Scheme::Tms => Rows::FromSouth,
        });
        options = codec.into_iter().fold(options, Options::compression);
        rows.into_iter().fold(options, Options::folder_rows).on_conflict(match self.on_conflict {
            Conflict::Error => OnConflict::Refuse,
            Conflict::First => OnConflict::KeepFirst,
            Conflict::Last => OnConflict::KeepLast,
        })
    }
}

fn draw(bar: ProgressBar) -> anyhow::Result<impl Fn(Progress)> {
    let counted =
        ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} tiles, {eta} left")?;
    let finishing = ProgressStyle::with_template("{spinner} writing tiles and directories")?;
    bar.set_style(ProgressStyle::with_template("{spinner} {human_pos} tiles")?);
    bar.enable_steady_tick(Duration::from_millis(100));
    Ok(move |progress| match progress {
        Progress::Reading { done, total, .. } => {
            if let (Some(total), None) = (total, bar.length()) {
                bar.set_length(total);
                bar.set_style(counted.clone());
            }
            bar.set_position(done);
        }
        _ => bar.set_style(finishing.clone()),
    })
}
