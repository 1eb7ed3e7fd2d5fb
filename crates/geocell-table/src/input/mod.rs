//! Where a table's bytes come from, and which format they are in.

mod folder;
mod formats;
mod lakes;
mod text;

use std::{
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use arrow_array::ArrayRef;
use arrow_schema::Schema;
use geocell_shape::well_known;

use self::text::{Watched, peek, spool, unzip};
pub(crate) use self::{
    folder::Partition,
    text::{At, BOM, Replay, Text},
};
use crate::{
    error::{Error, Result, ensure, error},
    hint::hint,
    log::{Log, Show},
    settings::Encoding,
    split::csv::blocks::read_head,
};

/// Arrow arrays, one for each field, in batches of any length.
pub(crate) type Batches = Box<dyn Iterator<Item = Result<Vec<ArrayRef>>>>;

/// The files, the stream or the arrays of one table. [`From`] makes one of a path.
pub struct Input {
    origins: Vec<Origin>,
    show: Option<Show>,
}

enum Origin {
    Path(PathBuf),
    Stream(Box<dyn Read>),
    Arrays(Schema, Batches),
}

impl Input {
    /// Returns the rows of files and folders, one after another, with their columns matched by name. `-` is
    /// standard input.
    pub fn from_paths(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        let origins = paths.into_iter().map(|path| Origin::Path(path.into()));
        Self { origins: origins.collect(), show: None }
    }

    /// Returns the table in a stream, of any format that a file may have.
    pub fn from_reader(reader: impl Read + 'static) -> Self {
        Self { origins: vec![Origin::Stream(Box::new(reader))], show: None }
    }

    /// Returns a table in memory. Each batch has an array for each field.
    pub fn from_batches(
        schema: Schema,
        batches: impl Iterator<Item = Result<Vec<ArrayRef>, Error>> + 'static,
    ) -> Self {
        Self { origins: vec![Origin::Arrays(schema, Box::new(batches))], show: None }
    }

    /// Has any thread tell `show` the bytes that are done, and those of all the work, or 0 for a pipe.
    pub fn with_progress(self, show: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { show: Some(Box::new(show)), ..self }
    }

    /// Puts each folder's files in its place.
    pub(crate) fn list(self) -> Result<(Vec<Entry>, Arc<Log>)> {
        let log = Arc::new(Log::new(self.show));
        let mut entries = Vec::new();
        for origin in self.origins {
            let name = match &origin {
                Origin::Path(path) => name_of(path)?,
                _ => "the table".into(),
            };
            match origin {
                Origin::Path(path) if path.is_dir() => {
                    let files = formats::check_name(&path).and_then(|()| folder::list(&path, &log));
                    let files = files.map_err(|error| error.at(name))?;
                    entries.extend(files.into_iter().map(|(path, partitions)| Entry {
                        name: path.display().to_string(),
                        origin: Origin::Path(path),
                        partitions,
                    }));
                }
                origin => {
                    if let Origin::Path(path) = &origin
                        && path.is_file()
                        && formats::is_parquet(path)
                    {
                        lakes::check_above(path).map_err(|error| error.at(&name))?;
                    }
                    entries.push(Entry { name, origin, partitions: Vec::new() });
                }
            }
        }
        log.expect(entries.iter().filter_map(Entry::file_len).sum());
        Ok((entries, log))
    }
}

impl<P: AsRef<Path>> From<P> for Input {
    fn from(path: P) -> Self {
        Self::from_paths([path.as_ref()])
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").finish_non_exhaustive()
    }
}

/// What to call a file in a message. A URL may hold a secret, so it is not repeated.
fn name_of(path: &Path) -> Result<String> {
    ensure!(
        !path.to_string_lossy().contains("://") || path.exists(),
        Format,
        "the URL: tables and shapes are read from files, or from standard input: download it first"
    );
    Ok(if path == "-" { "standard input".into() } else { path.display().to_string() })
}

/// One file of a table, which is not open yet.
pub(crate) struct Entry {
    pub(crate) name: String,
    origin: Origin,
    /// The columns that its path stands for.
    pub(crate) partitions: Vec<Partition>,
}

/// What a file has turned out to be.
pub(crate) enum Content {
    /// With its first bytes.
    Text(Text, Vec<u8>),
    Wkb(Box<dyn Read>),
    #[cfg_attr(not(feature = "parquet"), expect(dead_code, reason = "it is only refused"))]
    Parquet(File),
    Arrays(Schema, Batches),
}

impl Entry {
    /// Its length, unless it is a stream.
    pub(crate) fn file_len(&self) -> Option<u64> {
        let Origin::Path(path) = &self.origin else { return None };
        path.metadata()
            .ok()
            .filter(|file| file.is_file() && path.as_os_str() != "-")
            .map(|file| file.len())
    }

    /// A copy, if it can be read a second time.
    pub(crate) fn again(&self) -> Option<Self> {
        let (Origin::Path(path), Some(_)) = (&self.origin, self.file_len()) else { return None };
        let origin = Origin::Path(path.clone());
        Some(Self { name: self.name.clone(), origin, partitions: self.partitions.clone() })
    }

    pub(crate) fn open(self, encoding: Option<Encoding>, log: &Arc<Log>) -> Result<Content> {
        let mut path = PathBuf::from("FILE");
        let mut file = None;
        let raw: Box<dyn Read> = match self.origin {
            Origin::Arrays(schema, batches) => return Ok(Content::Arrays(schema, batches)),
            Origin::Stream(stream) => stream,
            Origin::Path(dash) if dash.as_os_str() == "-" => Box::new(io::stdin()),
            Origin::Path(given) => {
                path = given;
                formats::check_name(&path)?;
                let opened = File::open(&path)?;
                if !opened.metadata()?.is_file() {
                    Box::new(opened)
                } else if formats::is_parquet(&path) {
                    return Ok(Content::Parquet(opened));
                } else {
                    Box::new(At::new(file.insert(Arc::new(opened)), 0))
                }
            }
        };

        let plain = unzip(Box::new(Watched(raw, log.clone())))?;
        let (head, mut plain) = peek(plain, formats::HEAD_LEN)?;
        match formats::binary_format(&head) {
            // Parquet has its index at its end.
            Some(formats::PARQUET) => return Ok(Content::Parquet(spool(&mut plain)?)),
            Some(format) => return Err(formats::refusal(format, &path)),
            None if well_known::is_binary(&head) => return Ok(Content::Wkb(plain)),
            None => {}
        }
        let mut text = Text::new(plain, file, encoding, log);
        let start = loop {
            let (start, is_all) = read_head(&mut text.reader)?;
            if is_all || !start.trim_ascii_start().is_empty() {
                break start;
            }
        };
        text.unread(io::Cursor::new(start.clone()));
        // The format is told by the first bytes after any blank lines.
        let start = start.strip_prefix(BOM).unwrap_or(&start).trim_ascii_start();
        let head = &start[..start.len().min(4096)];
        ensure!(
            !formats::is_binary(head),
            error!(Format, "it is binary, and not Parquet or any other format that is known").with(
                hint!("if it is text in UTF-16, pass {} with utf-16le or utf-16be", Encoding)
            )
        );

        ensure!(!formats::is_xml(head), formats::refusal(formats::XML, &path));
        Ok(Content::Text(text, head.to_vec()))
    }
}
