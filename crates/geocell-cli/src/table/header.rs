//! Finding the delimiter, the header and the coordinates among the first lines.

use anyhow::{Context, bail, ensure};
use geocell_shell::BOM;

use super::{Records, unquote};

const MAX_TITLE_ROWS: usize = 100;

#[derive(Default, clap::Args)]
pub(crate) struct Columns {
    /// The name of the latitude column [default: lat, latitude, y and the like]
    #[arg(long, value_name = "COLUMN")]
    lat: Option<String>,
    /// The name of the longitude column [default: lon, lng, long, longitude, x and the like]
    #[arg(long, value_name = "COLUMN", alias = "lng")]
    lon: Option<String>,
}

pub(crate) struct Header {
    /// All from the start of the file to the end of the header, and then its line ending.
    pub(crate) text: Vec<u8>,
    pub(crate) ending: Vec<u8>,
    pub(crate) next_line: u64,
    pub(crate) delimiter: u8,
    pub(crate) names: Vec<String>,
    /// The columns of the latitude and the longitude.
    pub(crate) coordinates: [usize; 2],
}

impl Header {
    /// The header is the first row that names both coordinates, under any delimiter.
    pub(super) fn find(bytes: &[u8], is_all: bool, columns: &Columns) -> anyhow::Result<Self> {
        ensure!(!bytes.strip_prefix(BOM).unwrap_or(bytes).trim_ascii().is_empty(), "it is empty");
        if let (Some(lat), Some(lon)) = (&columns.lat, &columns.lon) {
            ensure!(lat != lon, "--lat and --lon both name the column {lat:?}");
        }
        let rows = || b",;\t|".iter().flat_map(|&delimiter| Self::rows(bytes, delimiter, is_all));
        let matches = |row: &Self| {
            [Axis::lat(columns), Axis::lon(columns)].map(|axis| axis.matches(&row.names))
        };
        let is_header = |row: &Self| matches!(matches(row), [lats, lons] if !lats.is_empty() && !lons.is_empty() && lats != lons);
        let Some(header) = rows()
            .filter(is_header)
            .min_by_key(|row| (row.next_line, usize::MAX - row.names.len()))
        else {
            let widest = rows().min_by_key(|row| (usize::MAX - row.names.len(), row.next_line));
            let names =
                widest.context("line 1 is longer than 512 KiB, or a quote is never closed")?.names;
            let [lat, lon] = [(&columns.lat, "a latitude"), (&columns.lon, "a longitude")];
            let [lat, lon] = [lat, lon]
                .map(|(name, what)| name.as_ref().map_or(what.into(), |it| format!("{it:?}")));
            // Among rows of one field, the search may have ended before the table began.
            let is_cut_off = !is_all || rows().any(|row| row.next_line > MAX_TITLE_ROWS as u64);
            ensure!(
                !is_cut_off || names.len() > 1,
                "no header: at most {MAX_TITLE_ROWS} title rows and 512 KiB may lie above it"
            );
            bail!(
                "no header names {lat} and {lon}: pass --lat and --lon with two of {:?}",
                &names[..names.len().min(30)]
            );
        };
        let only = |found: &[usize], flag| match *found {
            [column] => Ok(column),
            _ => bail!(
                "more than one column could be meant: pass {flag} with one of {:?}",
                Vec::from_iter(found.iter().map(|&it| &header.names[it]))
            ),
        };
        let [lats, lons] = matches(&header);
        Ok(Self { coordinates: [only(&lats, "--lat")?, only(&lons, "--lon")?], ..header })
    }

    fn rows(bytes: &[u8], delimiter: u8, is_all: bool) -> impl Iterator<Item = Self> {
        let (start, mut next_line) = (if bytes.starts_with(BOM) { BOM.len() } else { 0 }, 1);
        let mut records = Records::new(&bytes[start..], delimiter, is_all);
        let next = move || {
            let mut names = Vec::new();
            let name =
                |field| names.push(String::from_utf8_lossy(unquote(field)).trim().to_owned());
            let record = records.read(name)?;
            let text = bytes[..start + records.position() - record.ending.len()].to_vec();
            next_line += record.lines;
            Some(Self {
                text,
                ending: record.ending.to_vec(),
                next_line,
                delimiter,
                names,
                coordinates: [0; 2],
            })
        };
        std::iter::from_fn(next).take(MAX_TITLE_ROWS + 1)
    }
}

struct Axis<'a> {
    given: Option<&'a str>,
    usual: &'static [&'static str],
    letter: &'static str,
}

impl<'a> Axis<'a> {
    fn lat(columns: &'a Columns) -> Self {
        let usual = &["lat", "latitude", "latitud", "latitudine", "breitengrad", "decimallatitude"];
        Self { given: columns.lat.as_deref(), usual, letter: "y" }
    }

    fn lon(columns: &'a Columns) -> Self {
        let usual = &[
            "lon",
            "lng",
            "long",
            "longitude",
            "longitud",
            "longitudine",
            "längengrad",
            "decimallongitude",
        ];
        Self { given: columns.lon.as_deref(), usual, letter: "x" }
    }

    /// The columns that fit best. A title can hold the words too, but not in so few.
    fn matches(&self, names: &[String]) -> Vec<usize> {
        let rank = |name: &String| {
            let lower = name.to_lowercase();
            let words: Vec<_> =
                lower.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty()).collect();
            let fits = match self.given.map(str::trim) {
                Some(given) => [name == given, lower == given.to_lowercase(), false],
                None => [
                    self.usual.contains(&lower.as_str()),
                    words.len() <= 3 && words.iter().any(|word| self.usual.contains(word)),
                    lower == self.letter,
                ],
            };
            fits.iter().position(|&it| it)
        };
        let best = names.iter().filter_map(rank).min();
        (0..names.len()).filter(|&column| best.is_some() && rank(&names[column]) == best).collect()
    }
}
