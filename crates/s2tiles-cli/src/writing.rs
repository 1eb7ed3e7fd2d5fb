//! The options, progress and summary of every subcommand that writes tiles.

use std::{
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use geocell_shell::{Refusal, note};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use s2tiles_convert::{Compression, Error, OnConflict, Options, Overwrite, Progress, Report};
use s2tiles_store::{Error as StoreError, Format, Location, OutputOptions};

use crate::{
    access::{Access, ambiguous_header},
    arguments::Memory,
    text,
};

#[derive(clap::Args)]
pub(crate) struct Writing {
    /// A file or an s3, gs or az URL that ends in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, or a
    /// folder without an extension
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The output's compression [default: that of the input's tiles, if common readers open it]
    #[arg(long, value_name = "C", ignore_case = true)]
    compression: Option<Codec>,
    /// Replace OUT if it exists
    #[arg(long)]
    force: bool,
    /// Give the exact size of OUT, and do not write it
    #[arg(long)]
    dry_run: bool,
    /// Skip and count tiles with an impossible address, broken compression or broken layers
    #[arg(long)]
    skip_invalid: bool,
    /// What to do about different tiles at one address
    #[arg(long, default_value = "error")]
    on_conflict: Conflict,
    /// Leave a key out of the metadata; may be repeated
    #[arg(long, value_name = "KEY")]
    drop_metadata: Vec<String>,
    /// The folder for scratch files [default: that of OUT, or for a URL the system's]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    pub(crate) access: Access,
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
    /// Fail
    Error,
    /// Keep the first
    First,
    /// Keep the last
    Last,
    /// Put the layers of all into one vector tile
    Join,
}

impl Writing {
    pub(crate) fn run(
        self,
        out: &mut impl Write,
        job: impl FnOnce(&Path, &Options) -> Result<Report, Error>,
    ) -> anyhow::Result<()> {
        let (bar, mut options) = (ProgressBar::no_length(), self.options()?);
        if !bar.is_hidden() {
            options = options.on_progress(draw(bar.clone())?);
        }
        let farewell = geocell_staging::on_abandon(|| {
            note("error", "interrupted: the unfinished work is removed");
        });
        let report = job(&self.output, &options);
        drop(farewell);
        bar.finish_and_clear();
        let report = report.map_err(|error| match error {
            Error::Store(StoreError::UnknownFormat(_) | StoreError::Unwritable { .. })
            | Error::SameFile(_) => Refusal::Usage(error.to_string()).into(),
            Error::AmbiguousHeader(error) => ambiguous_header(&error).into(),
            other => anyhow::Error::from(other),
        })?;

        report.warnings.iter().for_each(|warning| note("warning", warning));
        let output = Location::from(&self.output);
        text::row(out, if self.dry_run { "would write" } else { "wrote" }, &output)?;
        text::row(out, "compression", report.compression)?;
        let left_out = [
            (report.empty_tiles, "empty"),
            (report.invalid_tiles, "invalid"),
            (report.stray_files, "stray"),
            (report.lost_tiles, "that lost a conflict"),
            (report.grids, "UTFGrid"),
        ];
        for (count, kind) in left_out.into_iter().filter(|&(count, _)| count > 0) {
            text::row(out, "left out", format_args!("{} {kind}", HumanCount(count)))?;
        }
        if report.joined_tiles > 0 {
            text::row(out, "joined", HumanCount(report.joined_tiles))?;
        }
        text::sizes(out, report.summary)?;
        let format = Format::from_name(output).unwrap_or(Format::Folder);
        Ok(text::directory_cost(out, format, report.summary)?)
    }

    fn options(&self) -> Result<Options, Refusal> {
        let overwrite = if self.force { Overwrite::Replace } else { Overwrite::Refuse };
        let output = OutputOptions::new()
            .remote(self.access.remote()?)
            .overwrite(overwrite)
            .dry_run(self.dry_run);
        let mut options = Options::new()
            .open_options(self.access.options()?)
            .output_options(self.temp_dir.iter().fold(output, OutputOptions::temp_dir))
            .skip_invalid(self.skip_invalid)
            .memory(self.memory.bytes);
        options = self.drop_metadata.iter().fold(options, Options::drop_metadata);
        let codec = self.compression.map(|codec| match codec {
            Codec::None => Compression::None,
            Codec::Gzip => Compression::Gzip,
            Codec::Brotli => Compression::Brotli,
            Codec::Zstd => Compression::Zstd,
        });
        options = codec.into_iter().fold(options, Options::compression);
        Ok(match self.on_conflict {
            Conflict::Error => options.on_conflict(OnConflict::Refuse),
            Conflict::First => options.on_conflict(OnConflict::KeepFirst),
            Conflict::Last => options.on_conflict(OnConflict::KeepLast),
            Conflict::Join => options.join_on_conflict(),
        })
    }
}

fn draw(bar: ProgressBar) -> anyhow::Result<impl Fn(Progress)> {
    let counted =
        ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} tiles, {eta} left")?;
    let finishing = ProgressStyle::with_template("{spinner} writing tiles and directories")?;
    let uploading = ProgressStyle::with_template(
        "{wide_bar} {decimal_bytes} of {decimal_total_bytes} uploaded, {eta} left",
    )?;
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
        Progress::Uploading { done: 0, total, .. } => {
            bar.set_style(uploading.clone());
            bar.set_length(total);
            bar.reset();
        }
        Progress::Uploading { done, .. } => bar.set_position(done),
        _ => bar.set_style(finishing.clone()),
    })
}
