use std::{
    borrow::Cow,
    cell::RefCell,
    collections::BTreeSet,
    fs::{self, File},
    io::{self, Read},
    ops::RangeInclusive,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use s2tiles_io::{DEFAULT_TILE_LIMIT, METADATA_LIMIT};

use super::{
    METADATA,
    first::{FirstTile, first_tile},
    name::TileName,
    stated,
    tree::{Numbers, Tree, is},
};
use crate::{
    Error, FolderScheme, Item, Metadata, OpenOptions, Scratch, Summary, Surface, TileAddress,
    TileKind, Zoom,
    filter::Wanted,
    foreign,
    source::{Description, Source, Stop, VisitBytes, VisitSizes, checked_address},
    verify::Audit,
};

pub(crate) struct Folder {
    tree: Tree,
    scheme: FolderScheme,
    first: FirstTile,
    /// The real path of the folder, if no link may lead out of it.
    fence: Option<PathBuf>,
    /// Each surface and zoom that has a tile.
    levels: OnceLock<BTreeSet<(Surface, Zoom)>>,
}

impl Folder {
    pub(crate) fn open(path: &Path, options: &OpenOptions) -> Result<(Self, Description), Error> {
        let fence = options
            .is_served
            .then(|| path.canonicalize())
            .transpose()
            .map_err(|it| Error::read(path, it))?;
        let json =
            read_file(&path.join(METADATA), METADATA_LIMIT, fence.as_deref())?.unwrap_or_default();
        let mut warnings = Vec::new();
        let (mut stated, scheme) = stated::read(path, &json, options, &mut warnings)?;

        let declared = ["extension", "format"].iter().find_map(|key| stated.get(key)?.as_str());
        let tree = Tree { root: path.to_owned(), declared: declared.map(str::to_lowercase) };
        let first = first_tile(&tree, &mut warnings)?;
        if tree.declared.is_none() && !matches!(first.extension.as_str(), "" | "bin") {
            stated.insert("extension", first.extension.as_str());
        }
        let mut description = foreign::import(Vec::from_iter(stated.as_map().clone()));
        description.warnings.splice(..0, warnings);
        let mut folder = Self { tree, scheme, first, fence, levels: OnceLock::new() };
        // The levels are found once. After a failure, a server would leave zooms out of its TileJSON for good.
        if options.is_served {
            let (levels, ending) = folder.find_levels();
            ending.or_else(|stop| stop.into_result(&path.into()))?;
            folder.levels = levels.into();
        }
        Ok((folder, description))
    }

    fn address(&self, numbers: Numbers<'_>) -> Result<TileAddress, String> {
        let on_the_map = |place| checked_address(Surface::WebMercator, place);
        match (numbers, self.scheme) {
            (&[zoom, x, y], FolderScheme::Xyz) | (&[zoom, y, x], FolderScheme::Zyx) => {
                on_the_map([zoom, x, y])
            }
            (&[zoom, x, y], FolderScheme::Tms) => {
                on_the_map([zoom, x, y]).map(TileAddress::flipped)
            }
            (&[face, zoom, x, y], _)
                if let Ok(Ok(face)) = u8::try_from(face).map(Surface::from_face_number) =>
            {
                checked_address(face, [zoom, x, y])
            }
            _ => Err("is outside faces 0 to 5".into()),
        }
    }

    /// The reverse of [`address`](Self::address).
    fn numbers(&self, address: TileAddress) -> Vec<i64> {
        let (zoom, x, y) = (address.zoom().get().into(), address.x().into(), address.y().into());
        match (address.surface().face_number(), self.scheme) {
            (Some(face), _) => vec![face.into(), zoom, x, y],
            (None, FolderScheme::Xyz) => vec![zoom, x, y],
            (None, FolderScheme::Tms) => vec![zoom, x, address.flipped().y().into()],
            (None, FolderScheme::Zyx) => vec![zoom, y, x],
        }
    }

    /// Gives each file as an item. A tile has its path in place of its bytes.
    fn walk(
        &self,
        is_wanted: &dyn Fn(Numbers<'_>) -> bool,
        mut visit: impl FnMut(Item<&Path>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.tree.walk(is_wanted, &mut |path, tile| {
            let numbers =
                tile.filter(|(_, name)| name.label == self.first.label).map(|(numbers, _)| numbers);
            visit(match numbers.map(|numbers| self.address(numbers)) {
                None => Item::Stray,
                Some(Ok(address)) => Item::Tile(address, path),
                Some(Err(problem)) => Item::Invalid(Error::InvalidAddress {
                    location: path.into(),
                    reason: format!("the tile {problem}"),
                }),
            })
        })
    }

    /// Finds a tile that is spelled in another way than the first one, in the folder `likely` or anywhere.
    fn search(&self, numbers: Numbers<'_>, likely: &Path) -> Result<Option<PathBuf>, Error> {
        let mut found = None;
        let is_on_the_way = |prefix: Numbers<'_>| numbers.starts_with(prefix);
        let mut take = |path: &Path, tile: Option<(Numbers<'_>, TileName)>| {
            if tile.is_some_and(|(its, name)| its == numbers && name.label == self.first.label) {
                found.get_or_insert(path.to_owned());
            }
            Ok(())
        };
        let folders = &numbers[..numbers.len() - 1];
        let ending = match (self.first.has_plain_folders, is(likely, fs::Metadata::is_dir)?) {
            (true, true) => self.tree.walk_under(likely, folders, &is_on_the_way, &mut take),
            (true, false) => Ok(()),
            (false, _) => self.tree.walk(&is_on_the_way, &mut take),
        };
        ending.or_else(|stop| stop.into_result(&likely.into())).map(|()| found)
    }

    /// Looks into each level only until it has found a tile there. After a failure, some are missing.
    fn find_levels(&self) -> (BTreeSet<(Surface, Zoom)>, Result<(), Stop>) {
        let levels = RefCell::new(BTreeSet::new());
        // The start of a path may lead to `z/x/y` or to `face/z/x/y`, so both lengths are tried.
        let is_wanted = |numbers: Numbers<'_>| {
            let lengths = (3..=4).filter(|&len| numbers.len() <= len);
            let mut firsts =
                lengths.map(|len| Vec::from_iter(numbers.iter().copied().chain([0; 3]).take(len)));
            let is_new =
                |first: TileAddress| !levels.borrow().contains(&(first.surface(), first.zoom()));
            matches!(numbers, [0..6]) || firsts.any(|first| self.address(&first).is_ok_and(is_new))
        };
        let ending = self.walk(&is_wanted, |item| {
            if let Item::Tile(address, _) = item {
                levels.borrow_mut().insert((address.surface(), address.zoom()));
            }
            Ok(())
        });
        (levels.into_inner(), ending)
    }

    fn levels(&self) -> &BTreeSet<(Surface, Zoom)> {
        // A folder that cannot be listed fails when its tiles are read.
        self.levels.get_or_init(|| self.find_levels().0)
    }

    fn read_tile(&self, path: &Path) -> Result<Option<Vec<u8>>, Error> {
        read_file(path, DEFAULT_TILE_LIMIT, self.fence.as_deref())
    }
}

impl Source for Folder {
    fn surfaces(&self) -> Vec<Surface> {
        let mut surfaces = Vec::from_iter(self.levels().iter().map(|&(surface, _)| surface));
        surfaces.dedup();
        surfaces
    }

    fn zooms(&self) -> RangeInclusive<Zoom> {
        let zooms = || self.levels().iter().map(|&(_, zoom)| zoom);
        zooms().min().unwrap_or(Zoom::MIN)..=zooms().max().unwrap_or(Zoom::MIN)
    }

    fn stored_tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error> {
        let numbers = self.numbers(address);
        let (folders, last) = (&numbers[..numbers.len() - 1], numbers[numbers.len() - 1]);
        let folder = folders
            .iter()
            .fold(self.tree.root.clone(), |path, number| path.join(number.to_string()));
        let likely = folder.join(format!("{last}{}", self.first.ending));
        let path = if is(&likely, fs::Metadata::is_file)? {
            Some(likely)
        } else {
            self.search(&numbers, &folder)?
        };
        let Some(path) = path else { return Ok(None) };
        match self.read_tile(&path)? {
            // A file that exists is left unread only if it lies outside the fence.
            None if self.fence.is_some() && path.exists() => {
                Err(Error::invalid(path, "a link leads from it out of the served folder"))
            }
            stored => Ok(stored.filter(|stored| !stored.is_empty()).map(Cow::Owned)),
        }
    }

    fn read(&self, mut wanted: Wanted<'_>, _: &Scratch, visit: VisitBytes<'_>) -> Result<(), Stop> {
        self.walk(&|_| true, |item| match item {
            Item::Tile(address, _) if !wanted.takes(address) => Ok(()),
            Item::Tile(address, path) => {
                visit(Item::of_bytes(address, &self.read_tile(path)?.unwrap_or_default()))
            }
            Item::Invalid(error) => visit(Item::Invalid(error)),
            Item::Empty(_) | Item::Stray => visit(Item::Stray),
        })
    }

    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop> {
        self.walk(&|_| true, |item| match item {
            Item::Tile(address, path) => {
                let file = path.metadata().map_err(|cause| Error::read(path, cause))?;
                visit(Item::of_size(address, file.len()))
            }
            Item::Invalid(error) => visit(Item::Invalid(error)),
            Item::Empty(_) | Item::Stray => visit(Item::Stray),
        })
    }

    fn verify(&self, audit: &mut Audit<'_>) -> Result<Summary, Error> {
        let metadata = &audit.description.metadata;
        // A folder may mix PNG and JPEG, so images are not checked against the stated extension.
        let has_images = metadata.kind() == Some(TileKind::Raster);
        let stated = if has_images { &Metadata::new() } else { metadata };
        let mut summary = audit.separate_tiles(self, stated, false)?;
        let json_len = self.tree.root.join(METADATA).metadata().map_or(0, |json| json.len());
        summary.file_bytes = summary.tile_bytes + json_len;
        Ok(summary)
    }
}

/// Returns `None` if the file is not there, or lies outside the `fence`.
fn read_file(path: &Path, limit: usize, fence: Option<&Path>) -> Result<Option<Vec<u8>>, Error> {
    let read = || {
        let real = fence.map(|_| path.canonicalize()).transpose()?;
        if real.as_ref().zip(fence).is_some_and(|(real, fence)| !real.starts_with(fence)) {
            return Ok(None);
        }
        let (file, mut bytes) = (File::open(real.as_deref().unwrap_or(path))?, Vec::new());
        if file.metadata()?.len() > limit as u64 {
            return Err(io::Error::other(format!("larger than the limit of {limit} bytes")));
        }
        (&file).read_to_end(&mut bytes).map(|_| Some(bytes))
    };
    match read() {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map_err(|cause| Error::read(path, cause)),
    }
}
