use std::{
    fs::{self, File},
    io::{self, Read},
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use s2tiles_io::{DEFAULT_TILE_LIMIT, METADATA_LIMIT, Metadata, Scheme, Surface, TileAddress};

use super::METADATA;
use crate::{
    Error, Rows,
    blob::Format,
    foreign,
    stores::checked_address,
    stream::{Description, Item, Source, Visit, Wanted},
};

pub(in crate::stores) struct Folder {
    path: PathBuf,
    json: Vec<u8>,
    /// The ending that the metadata gives its tiles.
    extension: Option<String>,
    rows: Rows,
    /// What follows the row in a tile's name: nothing, unless all tiles have `@2x`.
    suffix: &'static str,
    /// The ending of the first tile.
    first_extension: Option<String>,
}

/// A file, with the numbers in its path and its ending if it is named like a tile.
type VisitFile<'a> =
    &'a mut dyn FnMut(&Path, Option<(&[i64], &str)>) -> Result<ControlFlow<()>, Error>;

impl Folder {
    pub(in crate::stores) fn open(path: &Path, rows: Option<Rows>) -> Result<Self, Error> {
        let json = match read_file(&path.join(METADATA), METADATA_LIMIT) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            other => other.map_err(|error| Error::input(&path.join(METADATA), error))?,
        };
        let text = foreign::text(&json, METADATA, &mut Vec::new());
        let parsed = Metadata::from_json(text.as_bytes());
        if rows.is_none() && parsed.is_err() && text.replace('\0', "").contains("tms") {
            return Err(Error::input(
                &path.join(METADATA),
                "it does not parse, and may say that rows count from the south: give the scheme",
            ));
        }
        let stated = parsed.unwrap_or_default();
        let is_tms = stated
            .scheme()
            .map_or_else(|| path.join("tilemapresource.xml").exists(), |it| it == Scheme::Tms);
        let rows = rows.unwrap_or(if is_tms { Rows::FromSouth } else { Rows::FromNorth });
        let extension = ["extension", "format"]
            .iter()
            .find_map(|key| stated.get(key)?.as_str())
            .map(str::to_lowercase);

        let mut folder = Self {
            path: path.to_owned(),
            json,
            extension,
            rows,
            suffix: "",
            first_extension: None,
        };
        for suffix in ["", "@2x"] {
            let mut first = None;
            folder.suffix = suffix;
            let _ = folder.walk(path, &[], &mut |_, tile| {
                first = tile.map(|(_, extension)| extension.to_owned());
                Ok(if first.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
            if first.is_some() {
                return Ok(Self { first_extension: first, ..folder });
            }
        }
        Err(Error::input(path, "it has no tiles, which are files such as 3/2/4.png"))
    }

    /// Goes through the files in the order of their names.
    fn walk(
        &self,
        folder: &Path,
        numbers: &[i64],
        visit: VisitFile<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let list =
            || fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>();
        let mut paths = list().map_err(|error| Error::input(folder, error))?;
        paths.sort_unstable();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            let (stem, extension) =
                name.trim_end_matches(".gz").split_once('.').unwrap_or((&name, ""));
            let is_known = Format::named(extension).is_some()
                || matches!(extension, "" | "bin" | "terrain")
                || self.extension.as_deref() == Some(extension);
            let flow =
                match (name.parse(), stem.strip_suffix(self.suffix).and_then(|it| it.parse().ok()))
                {
                    (Ok(number), _) if numbers.len() < 3 && path.is_dir() => {
                        self.walk(&path, &[numbers, &[number]].concat(), visit)
                    }
                    (_, Some(row)) if numbers.len() >= 2 && is_known && path.is_file() => {
                        visit(&path, Some((&[numbers, &[row]].concat(), extension)))
                    }
                    _ if numbers.is_empty() && name == METADATA => continue,
                    _ => visit(&path, None),
                }?;
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn address(&self, numbers: &[i64]) -> Result<TileAddress, String> {
        match *numbers {
            [zoom, x, y] if self.rows == Rows::FromSouth => {
                checked_address(Surface::WebMercator, [zoom, x, y]).map(TileAddress::flipped)
            }
            [zoom, x, y] => checked_address(Surface::WebMercator, [zoom, x, y]),
            [face, zoom, x, y]
                if let Ok(Ok(face)) = u8::try_from(face).map(Surface::from_face_number) =>
            {
                checked_address(face, [zoom, x, y])
            }
            _ => Err("is outside faces 0 to 5".into()),
        }
    }
}

fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > limit as u64 {
        return Err(io::Error::other(format!("larger than the limit of {limit} bytes")));
    }
    (&file).read_to_end(&mut bytes).map(|_| bytes)
}

impl Source for Folder {
    fn describe(&self, warnings: &mut Vec<String>) -> Result<Description, Error> {
        let text = foreign::text(&self.json, METADATA, warnings);
        let mut rows = match Metadata::from_json(text.as_bytes()) {
            Ok(stated) => Vec::from_iter(stated.as_map().clone()),
            Err(error) => {
                warnings.push(format!("{METADATA} is kept as the text \"mbtiles_json\": {error}"));
                vec![("mbtiles_json".into(), text.into())]
            }
        };
        if self.extension.is_none()
            && let Some(extension) =
                self.first_extension.as_deref().filter(|it| !matches!(*it, "" | "bin"))
        {
            rows.push(("extension".into(), extension.into()));
        }
        Ok(foreign::import(rows, warnings))
    }

    fn read(&self, wanted: Wanted<'_>, visit: Visit<'_>) -> Result<(), Error> {
        let mut visit_file = |path: &Path, tile: Option<(&[i64], &str)>| {
            Ok(match tile.map(|(numbers, _)| self.address(numbers)) {
                None => visit(Item::Stray),
                Some(Err(problem)) => visit(Item::Invalid(Error::InvalidAddress {
                    path: path.to_owned(),
                    reason: format!("the tile {problem}"),
                })),
                Some(Ok(address)) if !wanted(address) => ControlFlow::Continue(()),
                Some(Ok(address)) => visit(Item::Tile(
                    address,
                    &read_file(path, DEFAULT_TILE_LIMIT)
                        .map_err(|error| Error::input(path, error))?,
                )),
            })
        };
        self.walk(&self.path, &[], &mut visit_file).map(drop)
    }
}
