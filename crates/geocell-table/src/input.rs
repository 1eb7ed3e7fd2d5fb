//! Where a table's bytes come from, and which format they are in.

use std::{
    fmt,
    fs::File,
    io::{self, Cursor, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, bail, ensure};
use geocell_shell::{BOM, Features, HEAD_LEN, binary_format, is_binary, peek, to_utf8, unzip};

use crate::log::{Log, Show};

/// A file, a folder of parts, or a stream.
pub struct Input {
    pub(crate) name: String,
    origin: Origin,
    show: Option<Show>,
}

enum Origin {
    Path(PathBuf),
    Stream(Box<dyn Read>),
}

/// What an input has turned out to be.
pub(crate) enum Opened {
    Csv(Text),
    Json(Text),
    #[cfg_attr(not(feature = "parquet"), expect(dead_code, reason = "it is only refused"))]
    Parquet(Parquet),
}

#[cfg_attr(not(feature = "parquet"), expect(dead_code, reason = "it is only refused"))]
pub(crate) enum Parquet {
    File(File),
    Folder(PathBuf),
}

impl Input {
    /// Returns the table at a path, or on standard input for `-`.
    pub fn new(path: &Path) -> Self {
        let origin = if path == "-" {
            Origin::Stream(Box::new(io::stdin()))
        } else {
            Origin::Path(path.into())
        };
        Self { name: Features::name(path), origin, show: None }
    }

    /// Returns the table in a stream.
    pub fn from_reader(reader: impl Read + 'static) -> Self {
        Self { name: "the table".into(), origin: Origin::Stream(Box::new(reader)), show: None }
    }

    /// Has any thread tell `show` the bytes that are done, and those of all the work, or 0 for a pipe.
    pub fn with_progress(self, show: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { show: Some(Box::new(show)), ..self }
    }

    /// Returns whether a path is that of a Parquet file, or of a folder that may hold such.
    pub fn is_parquet(path: &Path) -> bool {
        let mut head = [0; 4];
        let mut read = || File::open(path)?.read_exact(&mut head);
        let is_geodatabase = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gdb"));
        (path.is_dir() && !is_geodatabase) || (path.is_file() && read().is_ok() && head == *b"PAR1")
    }

    pub(crate) fn open(self) -> anyhow::Result<(Opened, Arc<Log>)> {
        let log = Arc::new(Log::new(self.show));
        let (raw, file): (Box<dyn Read>, _) = match self.origin {
            Origin::Path(path) if path.is_dir() => {
                return Ok((Opened::Parquet(Parquet::Folder(path)), log));
            }
            Origin::Path(path) => {
                ensure!(
                    self.name != "the URL",
                    "tables are read from files, or from standard input: download it first"
                );
                let file = File::open(&path)?;
                if file.metadata()?.is_file() {
                    let file = Arc::new(file);
                    if format_of(At::new(&file, 0))? == Some("Parquet") {
                        return Ok((Opened::Parquet(Parquet::File(file.try_clone()?)), log));
                    }
                    (Watched::file(&file, &log)?, Some(file))
                } else {
                    (Box::new(Watched(file, log.clone())), None)
                }
            }
            Origin::Stream(stream) => (Box::new(Watched(stream, log.clone())), None),
        };

        let (head, mut plain) = peek(unzip(raw)?, HEAD_LEN)?;
        match binary_format(&head) {
            // Parquet has its index at its end.
            Some("Parquet") => {
                return Ok((Opened::Parquet(Parquet::File(spool(&mut plain)?)), log));
            }
            Some("a ZIP file") | None => {}
            Some(format) => {
                bail!("it is {format}, not CSV, GeoJSON or Parquet: unpack or convert it first")
            }
        }
        let (head, reader) = peek(to_utf8(plain)?, 4096)?;
        ensure!(
            !is_binary(&head),
            "it is binary, and not Parquet or any other format that is known"
        );
        let text = Text { reader, file, log: log.clone() };
        Ok((by_start(&head, text)?, log))
    }
}

fn format_of(reader: impl Read) -> io::Result<Option<&'static str>> {
    Ok(binary_format(&peek(Box::new(reader), HEAD_LEN)?.0))
}

/// A header such as `[lat],[lon]` starts with a bracket too.
fn by_start(head: &[u8], text: Text) -> anyhow::Result<Opened> {
    let head = head.strip_prefix(BOM).unwrap_or(head).trim_ascii_start().to_ascii_lowercase();
    let tags = ["<?xml", "<!doctype", "<html", "<kml", "<gpx", "<osm"];
    ensure!(
        !tags.iter().any(|tag| head.starts_with(tag.as_bytes())),
        "it is XML or HTML, not CSV, GeoJSON or Parquet: convert it first"
    );
    let mut marks = head.iter().filter(|byte| !byte.is_ascii_whitespace());
    Ok(match (marks.next(), marks.next()) {
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b']')) | (Some(0x1e), _) => {
            Opened::Json(text)
        }
        _ => Opened::Csv(text),
    })
}

/// Copies a stream to a file without a name.
fn spool(stream: &mut dyn Read) -> anyhow::Result<File> {
    let mut copy = || {
        let mut file = tempfile::tempfile()?;
        io::copy(stream, &mut file).map(|_| file)
    };
    copy().context("cannot copy it to the temporary folder")
}

/// UTF-8 or a code page.
pub(crate) struct Text {
    pub(crate) reader: Box<dyn Read>,
    /// The file behind `reader`, if the text can be read a second time.
    file: Option<Arc<File>>,
    log: Arc<Log>,
}

impl Text {
    /// Puts back what has been read from the start.
    pub(crate) fn unread(&mut self, start: Vec<u8>) {
        self.reader = Box::new(Cursor::new(start).chain(self.take()));
    }

    pub(crate) fn take(&mut self) -> Box<dyn Read> {
        std::mem::replace(&mut self.reader, Box::new(io::empty()))
    }

    /// Returns a second reader of a text that is at its start. A stream is kept on disk for that.
    pub(crate) fn duplicate(&mut self) -> anyhow::Result<Box<dyn Read>> {
        if let Some(file) = &self.file {
            return Ok(to_utf8(unzip(Watched::file(file, &self.log)?)?)?);
        }
        let file = Arc::new(spool(&mut self.reader)?);
        self.log.expect(file.metadata()?.len());
        self.reader = Watched::file(&file, &self.log)?;
        Ok(Watched::file(&file, &self.log)?)
    }
}

/// A reader whose bytes count as progress.
struct Watched<R>(R, Arc<Log>);

impl Watched<At> {
    fn file(file: &Arc<File>, log: &Arc<Log>) -> io::Result<Box<dyn Read>> {
        log.expect(file.metadata()?.len());
        Ok(Box::new(Self(At::new(file, 0), log.clone())))
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).inspect(|&len| self.1.advance(len as u64))
    }
}

/// A reader with a position of its own, so that several can share a file.
pub(crate) struct At {
    file: Arc<File>,
    position: u64,
}

impl At {
    pub(crate) fn new(file: &Arc<File>, position: u64) -> Self {
        Self { file: file.clone(), position }
    }
}

impl Read for At {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let len = std::os::unix::fs::FileExt::read_at(&*self.file, bytes, self.position)?;
        #[cfg(windows)]
        let len = std::os::windows::fs::FileExt::seek_read(&*self.file, bytes, self.position)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
