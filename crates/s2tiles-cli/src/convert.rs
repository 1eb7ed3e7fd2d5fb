use std::{
    io::Write,
    path::{Path, PathBuf},
    time::Duration,
};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use s2tiles_convert::{Compression, Options, Overwrite, Progress, convert};

use crate::text;
use geocell_shell::{Refusal, note};

/// Convert an MBTiles file to an S2Tiles archive
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles convert world.mbtiles world.s2tiles")]
pub(crate) struct Convert {
    /// The MBTiles file to read
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The archive to write, ending in .s2tiles
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The output's compression [default: that of the input's tiles]
    #[arg(long, value_name = "C", ignore_case = true)]
    compression: Option<Codec>,
    /// Replace OUT if it exists
    #[arg(long)]
    force: bool,
    /// Skip and count tiles with an impossible address or broken compression
    #[arg(long)]
    skip_invalid: bool,
    /// Leave a key out of the metadata; may be repeated
    #[arg(long, value_name = "KEY")]
    drop_metadata: Vec<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Codec {
    None,
    Gzip,
    Brotli,
    Zstd,
}

impl Convert {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        check_extension(&self.output)?;
        let overwrite = if self.force { Overwrite::Replace } else { Overwrite::Refuse };
        let mut options = Options::new().overwrite(overwrite).skip_invalid(self.skip_invalid);
        options = self.drop_metadata.into_iter().fold(options, Options::drop_metadata);
        if let Some(codec) = self.compression {
            options = options.compression(codec.into());
        }
        let bar = ProgressBar::no_length();
        if !bar.is_hidden() {
            options = options.on_progress(draw(bar.clone())?);
        }
        let report = convert(&self.input, &self.output, &options);
        bar.finish_and_clear();
        let report = report?;

        for warning in &report.warnings {
            note("warning", format!("{}: {warning}", self.input.display()));
        }
        text::row(out, "wrote", self.output.display())?;
        text::row(out, "compression", report.compression)?;
        for (count, kind) in [(report.empty_tiles, "empty"), (report.invalid_tiles, "invalid")] {
            if count > 0 {
                text::row(out, "left out", format_args!("{} {kind}", HumanCount(count)))?;
            }
        }
        Ok(text::summary(out, &report.summary)?)
    }
}

fn check_extension(output: &Path) -> Result<(), Refusal> {
    if output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("s2tiles")) {
        return Ok(());
    }
    Err(Refusal::Usage(format!("{}: the output's name must end in .s2tiles", output.display())))
}

fn draw(bar: ProgressBar) -> anyhow::Result<impl Fn(Progress)> {
    let counted =
        ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len} tiles, {eta} left")?;
    let finishing = ProgressStyle::with_template("{spinner} writing tiles and directories")?;
    bar.set_style(ProgressStyle::with_template("{spinner} {human_pos} tiles")?);
    bar.enable_steady_tick(Duration::from_millis(100));
    Ok(move |progress| match progress {
        Progress::Reading { done, total } => {
            if let (Some(total), None) = (total, bar.length()) {
                bar.set_length(total);
                bar.set_style(counted.clone());
            }
            bar.set_position(done);
        }
        _ => bar.set_style(finishing.clone()),
    })
}

impl From<Codec> for Compression {
    fn from(codec: Codec) -> Self {
        match codec {
            Codec::None => Self::None,
            Codec::Gzip => Self::Gzip,
            Codec::Brotli => Self::Brotli,
            Codec::Zstd => Self::Zstd,
        }
    }
}
