//! Telling what kind of file it is, and taking it apart into features.

use std::{
    fmt,
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use anyhow::{Context, bail, ensure};
use geocell_shape::well_known;

use super::{Reading, TEXT_LIMIT, foreign, geojson};
use crate::{
    BOM, JsonItem, JsonItems, Scanner, excerpt, formats,
    text::{Limited, peek, to_utf8, unzip},
};

/// A file's features, as text or bytes that are not yet parsed.
pub struct Features {
    input: Scanner<BufReader<Box<dyn Read>>>,
    reading: Reading,
    /// That of the latest feature.
    key: Key,
    json: JsonItems,
    /// Binary WKB has no marks between its geometries. It is read whole, and taken up to here.
    taken: usize,
}

/// Which feature it is, and how it is written.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// Its place in the file, from 1.
    pub number: u64,
    pub(super) syntax: Syntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    GeoJson,
    /// WKT, or WKB in hexadecimal.
    Text,
    Binary,
}

impl Features {
    /// `limit` is for the whole input, after gzip is undone.
    pub(super) fn open(path: &Path, reading: Reading, limit: u64) -> anyhow::Result<Self> {
        ensure!(
            !is_url(path),
            "shapes are read from files, or from standard input: download it first"
        );
        if let Some(format) = foreign::by_name(path) {
            bail!(foreign::refusal(format, path));
        }
        let input: Box<dyn Read> =
            if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let (head, input) = peek(Box::new(Limited::new(unzip(input)?, limit)), 5)?;
        let is_binary = well_known::is_binary(&head);
        let (head, input) = if formats::may_be_known(&head) {
            peek(input, formats::HEAD_LEN)?
        } else {
            (head, input)
        };
        if let Some(format) = formats::binary_format(&head) {
            bail!(foreign::refusal(format, path));
        }

        let input =
            BufReader::with_capacity(1 << 16, if is_binary { input } else { to_utf8(input)? });
        let mut input = Scanner::new(input, TEXT_LIMIT as usize);
        let syntax = if is_binary {
            input.copy(|_| true)?;
            Syntax::Binary
        } else {
            match input.skip(|byte| byte.is_ascii_whitespace() || BOM.contains(&byte))? {
                None | Some(b'{' | b'[' | 0x1e) => Syntax::GeoJson,
                Some(b'<') => bail!(foreign::refusal("XML, such as KML, GML or GPX", path)),
                Some(_) => Syntax::Text,
            }
        };
        Ok(Self {
            input,
            reading,
            key: Key { number: 0, syntax },
            json: JsonItems::default(),
            taken: 0,
        })
    }

    /// Returns what to call a file in a message. A URL may hold a secret.
    pub fn name(path: &Path) -> String {
        match path.to_str() {
            Some("-") => "standard input".into(),
            _ if is_url(path) => "the URL".into(),
            _ => path.display().to_string(),
        }
    }

    /// Returns the next feature, for [`Reading::feature`].
    ///
    /// # Errors
    ///
    /// If the file is damaged between its features, is not in degrees, or has no features at all.
    pub fn next_feature(&mut self) -> anyhow::Result<Option<(Key, &[u8])>> {
        let (is_first, start) = (self.key.number == 0, self.taken);
        self.key.number += 1;
        let end = match self.key.syntax {
            Syntax::GeoJson => self.next_object()?,
            Syntax::Text => next_text(&mut self.input)?,
            // A line's end may follow the last geometry.
            Syntax::Binary if self.input.text[start..].trim_ascii().is_empty() => start,
            Syntax::Binary => {
                self.taken +=
                    well_known::binary_len(&self.input.text[start..]).context(self.key)?;
                self.taken
            }
        };
        let bytes = &self.input.text[start..end];
        ensure!(!is_first || !bytes.is_empty(), "there are no shapes in it");
        if is_first && self.key.syntax == Syntax::Text && !well_known::is_text(bytes) {
            let start = String::from_utf8_lossy(bytes);
            bail!("not GeoJSON, WKT or WKB: it starts with {:?}", excerpt(start.trim()));
        }
        Ok((!bytes.is_empty()).then_some((self.key, bytes)))
    }

    /// Returns the length of the next object, which is 0 at the end.
    fn next_object(&mut self) -> anyhow::Result<usize> {
        while self.json.next(&mut self.input)? == Some(JsonItem::Members) {
            geojson::check_collection(&self.input.text, self.reading)?;
        }
        Ok(self.input.text.len())
    }
}

/// Copies the next geometry, which may have several lines. Returns its length, which is 0 at the end.
fn next_text(input: &mut Scanner<impl BufRead>) -> anyhow::Result<usize> {
    input.text.clear();
    input.skip(|byte| byte.is_ascii_whitespace() || b",;\"'\xef\xbb\xbf".contains(&byte))?;
    input.copy(|byte| !b"(\r\n,\"'".contains(&byte))?;
    let is_whole = input.text.trim_ascii_end().to_ascii_uppercase().ends_with(b"EMPTY");
    if !is_whole && input.skip(|byte| byte.is_ascii_whitespace())? == Some(b'(') {
        let (mut depth, mut has_closed) = (0_u64, false);
        input.copy(|byte| {
            let goes_on = !has_closed;
            depth = (depth + u64::from(byte == b'(')).saturating_sub((byte == b')').into());
            has_closed |= depth == 0;
            goes_on
        })?;
    }
    Ok(input.text.len())
}

fn is_url(path: &Path) -> bool {
    path.to_string_lossy().contains("://") && !path.exists()
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Features").field("key", &self.key).finish_non_exhaustive()
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "feature {}", self.number)
    }
}
