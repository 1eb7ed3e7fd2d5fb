//! Reading a file that may be damaged, or may lie about its sizes.
//!
//! The `parquet` crate sets aside as much memory as a page's header claims, and panics at some kinds of
//! damage. So each header is checked before the crate sees it, and a panic becomes an error.

use std::{
    cell::Cell,
    fs::File,
    io::{self, BufRead, BufReader, Read},
    panic::{self, AssertUnwindSafe},
    sync::{
        Arc, Once,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use bytes::Bytes;
use parquet::{
    errors::{ParquetError, Result},
    file::{
        metadata::ParquetMetaData,
        reader::{ChunkReader, Length},
    },
};

use crate::{
    error::{Error, ensure, error},
    input::At,
};

/// The most bytes of a page, and of a file's footer.
const LIMIT: u64 = 256 << 20;

/// A file that any number of threads read at once.
#[derive(Clone)]
pub(crate) struct Shared {
    file: Arc<File>,
    len: u64,
    /// The most bytes per value in any page so far. It is `Some` if each `get_read` starts at a page's header.
    densest_page: Option<Arc<AtomicU64>>,
}

impl Shared {
    pub(crate) fn new(file: File) -> io::Result<Self> {
        Ok(Self { len: file.metadata()?.len(), file: Arc::new(file), densest_page: None })
    }

    pub(crate) fn for_pages(&self) -> Self {
        Self { densest_page: Some(Arc::default()), ..self.clone() }
    }

    /// The highest ratio of bytes to values in any page that was read or skipped. The `parquet` crate does not tell a
    /// page's size without unpacking it, so this comes from the check of each header.
    pub(super) fn most_bytes_per_value(&self) -> u64 {
        self.densest_page.as_ref().map_or(0, |bytes| bytes.load(Relaxed))
    }
}

impl Length for Shared {
    fn len(&self) -> u64 {
        self.len
    }
}

impl ChunkReader for Shared {
    type T = Reader;

    fn get_read(&self, start: u64) -> Result<Reader> {
        let room = if self.densest_page.is_some() { 1 << 9 } else { 1 << 16 };
        Ok(Reader {
            input: BufReader::with_capacity(room, At::new(&self.file, start)),
            densest_page: self.densest_page.clone(),
        })
    }

    fn get_bytes(&self, start: u64, len: usize) -> Result<Bytes> {
        if len as u64 > LIMIT.min(self.len.saturating_sub(start)) {
            return Err(ParquetError::General(too_large("a part", len as u64)));
        }
        let mut bytes = vec![0; len];
        At::new(&self.file, start).read_exact(&mut bytes)?;
        Ok(bytes.into())
    }
}

fn too_large(what: &str, len: u64) -> String {
    format!(
        "{what} claims {len} bytes, which is more than the file has, or than the limit of 256 MiB"
    )
}

pub(crate) struct Reader {
    input: BufReader<At>,
    /// `Some` until the page's header has been checked.
    densest_page: Option<Arc<AtomicU64>>,
}

impl Read for Reader {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if let Some(densest) = self.densest_page.take() {
            let bytes_per_value = check_page(self.input.fill_buf()?).map_err(io::Error::other)?;
            densest.fetch_max(bytes_per_value, Relaxed);
        }
        self.input.read(bytes)
    }
}

/// Returns the bytes that a page has for each value.
///
/// A header is a struct in Thrift's compact protocol. It starts with the page's type, its size, its
/// compressed size and perhaps a checksum, and goes on with a struct that starts with its number of values.
fn check_page(mut header: &[u8]) -> Result<u64, String> {
    const DICTIONARY: u64 = 2;
    const INTEGER: u8 = 5;
    const STRUCT: u8 = 12;
    let mut numbers = Vec::new();
    let mut is_within = false;
    while let [field, rest @ ..] = header {
        header = rest;
        match field & 15 {
            STRUCT if !is_within => is_within = true,
            INTEGER if field >> 4 > 0 => {
                // A zigzag varint: seven bits in each byte, lowest first, with the sign in the lowest
                // bit.
                let len =
                    header.iter().position(|byte| byte & 0x80 == 0).map_or(0, |last| last + 1);
                let (digits, rest) = header.split_at(len);
                numbers.push(
                    digits.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
                        >> 1,
                );
                header = rest;
                if is_within {
                    break;
                }
            }
            _ => return Err("a page has no valid header".into()),
        }
    }
    match numbers[..] {
        [_, size, ..] if size > LIMIT => Err(too_large("a page", size)),
        [DICTIONARY, size, .., values] if values > size.max(1) => {
            Err(format!("a page of {size} bytes claims {values} values"))
        }
        [_, size, .., values] => Ok(size / values.max(1)),
        _ => Ok(0),
    }
}

/// Checks that the footer's figures fit each other and the file.
pub(crate) fn check_footer(footer: &ParquetMetaData, file: &Shared) -> Result<(), Error> {
    let rows: i128 = footer.row_groups().iter().map(|group| i128::from(group.num_rows())).sum();
    let claimed = footer.file_metadata().num_rows();
    ensure!(rows == claimed.into(), Format, "it claims {claimed} rows, and its row groups {rows}");
    for group in footer.row_groups() {
        ensure!(group.num_rows() >= 0, Format, "a row group claims {} rows", group.num_rows());
        for chunk in group.columns() {
            let name = chunk.column_path();
            let start = chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset());
            let end = start
                .checked_add(chunk.compressed_size())
                .filter(|&end| 0 <= start && start <= end);
            ensure!(
                chunk.file_path().is_none_or(str::is_empty),
                Format,
                "column {name} is in another file"
            );
            ensure!(
                end.is_some_and(|end| end as u64 <= file.len),
                Format,
                "column {name} claims to lie outside the file"
            );
            let (values, rows) = (chunk.num_values(), group.num_rows());
            let fits =
                values == rows || (values > rows && chunk.column_descr().max_rep_level() > 0);
            ensure!(fits, Format, "column {name} claims {values} values in {rows} rows");
        }
    }
    Ok(())
}

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs the crate on a file's bytes. Any failure of it is the file's.
pub(crate) fn guarded<T>(
    job: impl FnOnce() -> Result<T, Box<dyn std::error::Error>>,
) -> Result<T, Error> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                usual(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(job));
    IS_GUARDED.set(was_guarded);
    let cause = match result {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "its data contradicts itself".into(),
    };
    // Each layer of the Arrow crates adds a prefix to the message, which tells a user nothing.
    let cause = ["Parquet argument error: ", "Parquet error: ", "External: ", "EOF: ", "Arrow: "]
        .iter()
        .fold(cause, |text, name| text.replace(name, ""));
    Err(error!(Format, "the Parquet is damaged or cut short: {cause}"))
}
