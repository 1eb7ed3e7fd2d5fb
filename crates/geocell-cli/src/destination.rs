//! Standard output, a pipe or a device, or a file that is replaced whole or not at all.

use std::{
    fs::File,
    io::{self, BufWriter, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use flate2::{Compression, write::GzEncoder};
use geocell_shell::Refusal;
use geocell_staging::{Overwrite, Target, is_stream, open_stream};
use geocell_table::{Format, Ids, Output};

use crate::messages::classify;

/// Any thread may write to it.
pub(crate) type Out<'a> = &'a mut (dyn Write + Send);

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Destination {
    /// Write to this file, in the format that its name ends in: .csv, .tsv, .geojson or .geojsonl, each
    /// also with .gz, or .parquet. It is replaced only if all goes well [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// In CSV, put no ' before text that a spreadsheet would run as a formula, such as =1+1 or +49 30 123456
    #[arg(long)]
    no_formula_guard: bool,
}

impl Destination {
    pub(crate) fn table<'a>(&self, out: Out<'a>, format: Format, ids: Option<Ids>) -> Output<'a> {
        let mut output = Output::new(out, format);
        output.ids = ids;
        output.guards_formulas = !self.no_formula_guard;
        output
    }

    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    /// The folder that it is in, if it is a file.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        let file = std::path::absolute(self.path().filter(|path| !is_stream(path))?).ok()?;
        Some(file.parent()?.into())
    }

    /// The format that its name asks for.
    pub(crate) fn format(&self) -> anyhow::Result<Option<Format>> {
        Ok(self.path().map_or(Ok(None), Format::of_path)?)
    }

    /// That, or else `usual`. Parquet is written only to a file, and not within gzip.
    pub(crate) fn format_or(&self, usual: Format) -> anyhow::Result<Format> {
        let takes_parquet = self.path().is_some_and(|path| !is_gzip(path));
        Ok(self.format()?.unwrap_or(if usual.is_parquet() && !takes_parquet {
            Format::Csv
        } else {
            usual
        }))
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.path().is_none() && io::stdout().is_terminal()
    }

    /// Runs a `job` that reads `inputs`, and whose bare [`io::Error`]s are those of its output.
    pub(crate) fn write<T>(
        &self,
        inputs: &[PathBuf],
        stdout: Out<'_>,
        job: impl FnOnce(Out<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let Some(path) = self.path() else {
            // With `>> input.csv`, the command would read its own output.
            #[cfg(unix)]
            inputs.iter().try_for_each(|input| check_apart(input, "/dev/stdout".as_ref()))?;
            // On a terminal, any remarks should come after the rows.
            return job(stdout).and_then(|result| Ok(stdout.flush().map(|()| result)?));
        };
        inputs.iter().try_for_each(|input| check_apart(input, path))?;
        let write = |file: &File| {
            if is_gzip(path) {
                let mut file = BufWriter::new(GzEncoder::new(file, Compression::default()));
                let result = job(&mut file)?;
                file.into_inner().map_err(io::IntoInnerError::into_error)?.try_finish()?;
                return Ok(result);
            }
            let mut file = BufWriter::with_capacity(1 << 18, file);
            job(&mut file).and_then(|result| Ok(file.flush().map(|()| result)?))
        };
        let cannot_write = || format!("cannot write {}", path.display());
        let named = |error: anyhow::Error| {
            let error = classify(error);
            match error.chain().next().and_then(|outermost| outermost.downcast_ref::<io::Error>()) {
                // A reader that goes away ends the command quietly, as on standard output.
                Some(bare) if bare.kind() != io::ErrorKind::BrokenPipe => {
                    error.context(cannot_write())
                }
                _ => error,
            }
        };
        if is_stream(path) {
            return write(&open_stream(path).with_context(cannot_write)?).map_err(named);
        }
        let staged = Target::new(path, Overwrite::Replace)?.stage_file()?;
        let result = staged.while_syncing(write)?.map_err(named)?;
        staged.commit()?;
        Ok(result)
    }
}

fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"))
}

/// An output must not replace its input, or become a part of it.
pub(crate) fn check_apart(input: &Path, output: &Path) -> anyhow::Result<()> {
    // Comparing opens both, and to open a named pipe is to wait for its writer.
    let is_same = || match input.to_str() {
        _ if !output.is_file() && !output.is_dir() => Ok(false),
        // Standard input may come from the file too, by the shell's `<`.
        Some("-") => Ok(same_file::Handle::stdin()? == same_file::Handle::from_path(output)?),
        _ if !input.is_file() && !input.is_dir() => Ok(false),
        _ => same_file::is_same_file(input, output),
    };
    let is_within = || {
        let folder = std::path::absolute(output)?.parent().map(Path::canonicalize).transpose()?;
        io::Result::Ok(folder.unwrap_or_default().starts_with(input.canonicalize()?))
    };
    let refusal = |what| Refusal::Usage(format!("{} is {what}", output.display()));
    ensure!(!is_same().unwrap_or(false), refusal("both the input and the output"));
    ensure!(
        !input.is_dir() || !is_within().unwrap_or(false),
        refusal("within the input, and would be read as a part of it")
    );
    Ok(())
}
