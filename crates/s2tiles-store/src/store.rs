use std::{
    borrow::Cow,
    fmt, io,
    ops::{Range, RangeInclusive},
};

use geocell_bytes::Fetch;

use crate::{
    CellId, Compression, Encoding, Error, Format, Item, LatLng, Location, Metadata, OpenOptions,
    Scratch, Surface, TileAddress, TileFilter, TileFormat, Verified, Zoom,
    cell_map::mirrored_layer,
    filter::Wanted,
    grid::other_grid,
    open::{AnySource, Opened, open},
    sample,
    source::{Description, Source, Stop},
    survey::survey,
    verify::Audit,
};

/// An open tileset of any [`Format`]. Threads share it by reference.
///
/// Every call blocks. From a URL, a store keeps to the version that it opened, and fails if that
/// [is replaced](Error::as_read_error).
///
/// The methods for one tile take a [`TileAddress`], or the [`CellId`] of a tile on an S2 face.
pub struct Store {
    source: AnySource,
    location: Location,
    format: Format,
    file_len: Option<u64>,
    description: Description,
    /// The compression of the first tiles, once they were sampled.
    sampled: Option<Compression>,
    scratch: Scratch,
}

impl Store {
    /// Opens a file, a folder or a URL. The format is found from the content.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no tileset, or is cut short or damaged at its start.
    pub fn open(location: impl Into<Location>) -> Result<Self, Error> {
        Self::open_with(location, &OpenOptions::new())
    }

    /// Opens a file, a folder or a URL, with options.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn open_with(location: impl Into<Location>, options: &OpenOptions) -> Result<Self, Error> {
        let location = location.into();
        let Opened { format, source, mut description, file_len } = open(&location, options)?;
        if options.scheme.is_some() && format != Format::Folder {
            let warning = "only a folder takes a scheme: its rows are read as its format says";
            description.warnings.push(warning.into());
        }
        description.warnings.extend(other_grid(&description.metadata));
        let mut store = Self {
            source,
            location,
            format,
            file_len,
            description,
            sampled: None,
            scratch: Scratch::default(),
        };
        let metadata = &mut store.description.metadata;
        match (format, store.location.as_path()) {
            (Format::S2Tiles, _) => {}
            (_, Some(_)) => store.sample(None)?,
            (_, None) => {
                let declared = TileFormat::declared(metadata).and_then(TileFormat::named);
                declared.inspect(|&content| sample::label(metadata, content));
                store.description.encoding.suspects_brotli = declared.is_some();
            }
        }
        Ok(store)
    }

    /// Sets where to sort the entries of a large file, which [`for_each_tile`](Self::for_each_tile) and
    /// [`verify`](Self::verify) do. The default is the system's temporary folder.
    #[must_use]
    pub fn with_scratch(self, scratch: Scratch) -> Self {
        Self { scratch, ..self }
    }

    /// Looks at the first few tiles, and corrects what the store says of their format and compression.
    ///
    /// Opening has done that for all but S2Tiles, whose metadata it leaves as it is, and URLs. There
    /// it takes requests, unless `filter` is that of the tiles which are read next.
    ///
    /// # Errors
    ///
    /// If the tiles cannot be read.
    pub fn sample(&mut self, filter: Option<&mut dyn TileFilter>) -> Result<(), Error> {
        if self.sampled.is_none() {
            let wanted = Wanted(filter.map(|filter| filter as _));
            match sample::sample(self.source.get(), wanted, &mut self.description) {
                Ok(compression) => self.sampled = Some(compression),
                Err(stop) => stop.into_result(&self.location)?,
            }
        }
        Ok(())
    }

    /// Returns the path or the URL.
    pub const fn location(&self) -> &Location {
        &self.location
    }

    /// Returns the format.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// Returns the metadata.
    pub const fn metadata(&self) -> &Metadata {
        &self.description.metadata
    }

    /// Returns the metadata with what a map needs and only the tiles can tell: the `tileSize` of
    /// images, or `vector_layers` if there are none. For those it reads up to 200,000 tiles, or from
    /// a URL 32.
    ///
    /// # Errors
    ///
    /// If the tiles cannot be read.
    pub fn completed_metadata(&self) -> Result<Metadata, Error> {
        survey(self.source.get(), &self.description)
            .or_else(|stop| stop.into_result(&self.location).map(|()| self.metadata().clone()))
    }

    /// Returns the layer that is upside down in the tiles on S2 faces, if this is a map from Geocell
    /// 0.1.1. There `y` falls as `t` grows, and in every other vector tile it grows with `t`.
    pub fn mirrored_layer(&self) -> Option<&'static str> {
        mirrored_layer(self.metadata()).filter(|_| self.has_faces())
    }

    pub(crate) fn has_faces(&self) -> bool {
        self.surfaces().any(|surface| surface != Surface::WebMercator)
    }

    /// Returns the number of UTFGrids in an MBTiles file. They are no tiles, and are not read.
    pub fn grid_count(&self) -> u64 {
        self.source.get().grid_count()
    }

    /// Checks that the tiles are where their addresses say, before they are placed on the globe.
    ///
    /// # Errors
    ///
    /// If the metadata puts them on another grid than Web Mercator, as GDAL's `crs` can.
    pub fn check_grid(&self) -> Result<(), Error> {
        other_grid(self.metadata())
            .map_or(Ok(()), |it| Err(Error::invalid(self.location.clone(), it)))
    }

    /// Returns what was odd about the metadata, in sentences for its owner.
    pub fn warnings(&self) -> &[String] {
        &self.description.warnings
    }

    /// Returns the compression of the [sampled](Self::sample) tiles, or else the one in the header.
    pub fn compression(&self) -> Compression {
        self.sampled.unwrap_or(self.encoding().stated())
    }

    /// Returns the decompressor for this tileset's tiles.
    pub const fn encoding(&self) -> Encoding {
        self.description.encoding
    }

    /// Returns the surfaces that have tiles.
    pub fn surfaces(&self) -> impl Iterator<Item = Surface> + Clone + use<> {
        self.source.get().surfaces().into_iter()
    }

    /// Returns the first and the last zoom. A header may give more zooms than have tiles.
    pub fn zooms(&self) -> RangeInclusive<Zoom> {
        self.source.get().zooms()
    }

    /// Returns about how many tiles there are, if the store can tell without going through them.
    pub fn tile_count(&self) -> Option<u64> {
        self.source.get().count()
    }

    /// Returns the length of the file, or `None` for a folder.
    pub const fn file_len(&self) -> Option<u64> {
        self.file_len
    }

    /// Returns a tile, decompressed.
    ///
    /// # Errors
    ///
    /// If the way to the tile or the tile itself is damaged, or cannot be read.
    pub fn tile(&self, tile: impl Into<TileAddress>) -> Result<Option<Cow<'_, [u8]>>, Error> {
        let address = tile.into();
        if let AnySource::Archive(archive) = &self.source
            && self.encoding().is_known()
        {
            return archive.tile(address);
        }
        let Some(stored) = self.stored_tile(address)? else { return Ok(None) };
        match self.encoding().decompress(&stored) {
            Ok(Cow::Owned(plain)) => Ok(Some(plain.into())),
            Ok(Cow::Borrowed(_)) => Ok(Some(stored)),
            Err(cause) => {
                Err(Error::InvalidTile { location: self.location.clone(), address, cause })
            }
        }
    }

    /// Returns a tile's bytes as they are stored.
    ///
    /// # Errors
    ///
    /// If the way to the tile is damaged, or cannot be read. A failure never passes for an absent tile.
    #[inline(always)]
    pub fn stored_tile(
        &self,
        tile: impl Into<TileAddress>,
    ) -> Result<Option<Cow<'_, [u8]>>, Error> {
        let address = tile.into();
        if let AnySource::Archive(archive) = &self.source
            && let Some(lent) = archive.lend(address)
        {
            return Ok(lent.map(Cow::Borrowed));
        }
        self.find(address.surface(), address.zoom(), address.x(), address.y())
            .map_err(|error| *error)
    }

    /// The address comes in parts and the error goes in a box, so that nothing of the inlined look-up
    /// beside this call has to pass through memory.
    #[cold]
    #[inline(never)]
    fn find(
        &self,
        surface: Surface,
        zoom: Zoom,
        x: u32,
        y: u32,
    ) -> Result<Option<Cow<'_, [u8]>>, Box<Error>> {
        let address = TileAddress::new(surface, zoom, x, y).expect("the parts of an address");
        self.source.get().stored_tile(address).map_err(Box::new)
    }

    /// Returns the tiles of `zoom` that hold `point` on this store's surfaces, Web Mercator's first.
    pub fn addresses_at(
        &self,
        point: LatLng,
        zoom: Zoom,
    ) -> impl Iterator<Item = TileAddress> + use<> {
        let (surfaces, cell) =
            (self.source.get().surfaces(), CellId::from_lat_lng(point, zoom.into()));
        let both = TileAddress::from_lat_lng(point, zoom).into_iter().chain([cell.into()]);
        both.filter(move |address| surfaces.contains(&address.surface()))
    }

    /// Shows `visit` the stored bytes of all tiles, in the order that is fastest to read. From a URL,
    /// no byte is fetched twice.
    ///
    /// # Errors
    ///
    /// If the store is damaged or cannot be read, its [scratch space](Self::with_scratch) fails, or
    /// `visit` does.
    pub fn for_each_tile<E: From<Error>>(
        &self,
        visit: impl FnMut(Item<&[u8]>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.read(Wanted(None), visit)
    }

    /// The same, for the tiles that a filter takes. Where the format has an index, the work follows
    /// their number and not the size of the store.
    ///
    /// # Errors
    ///
    /// As [`for_each_tile`](Self::for_each_tile).
    pub fn for_each_tile_in<E: From<Error>>(
        &self,
        filter: &mut impl TileFilter,
        visit: impl FnMut(Item<&[u8]>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.read(Wanted(Some(filter)), visit)
    }

    /// Shows `visit` the stored size of all tiles in bytes, without reading them.
    ///
    /// # Errors
    ///
    /// As [`for_each_tile`](Self::for_each_tile).
    pub fn for_each_size<E: From<Error>>(
        &self,
        mut visit: impl FnMut(Item<u64>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.visit(|source, stop| source.list(&mut |item| visit(item).map_err(&mut *stop)))
    }

    fn read<E: From<Error>>(
        &self,
        wanted: Wanted<'_>,
        mut visit: impl FnMut(Item<&[u8]>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.visit(|source, stop| {
            source.read(wanted, &self.scratch, &mut |item| visit(item).map_err(&mut *stop))
        })
    }

    /// `walk` gets a way to put a visitor's error aside, for it is of a type that the sources do not know.
    fn visit<E: From<Error>>(
        &self,
        walk: impl FnOnce(&dyn Source, &mut dyn FnMut(E) -> Stop) -> Result<(), Stop>,
    ) -> Result<(), E> {
        let mut refusal = None;
        let ending = walk(self.source.get(), &mut |error| {
            refusal = Some(error);
            Stop::Visitor
        });
        ending.or_else(|stop| stop.into_result(&self.location))?;
        refusal.map_or(Ok(()), Err)
    }

    /// Holds the store to the specification of its format, and decodes every tile on all cores.
    ///
    /// # Errors
    ///
    /// At the first fault that could make a reader miss a tile or get wrong bytes. Others are warnings.
    /// Also if the [scratch space](Self::with_scratch) fails.
    pub fn verify(&self) -> Result<Verified, Error> {
        let Self { location, description, scratch, .. } = self;
        let mut audit = Audit { location, description, scratch, warnings: self.warnings().into() };
        Ok(Verified { summary: self.source.get().verify(&mut audit)?, warnings: audit.warnings })
    }

    /// Returns any bytes of an S2Tiles, PMTiles or S2-PMTiles file. From a URL it always asks the
    /// server, so it also shows whether the file was replaced.
    ///
    /// # Errors
    ///
    /// For another format, if the range is reversed or reaches past the end, or if it cannot be read.
    pub fn read_range(&self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        let Some(file) = self.source.get().file() else {
            return Err(Error::invalid(self.location.clone(), "its format is not read by ranges"));
        };
        let Range { start, end } = range;
        let len = file.size();
        let refusal = |fault: &str| {
            io::Error::new(io::ErrorKind::InvalidInput, format!("the range {start}..{end} {fault}"))
        };
        let bytes = match file {
            _ if start > end => Err(refusal("is reversed")),
            _ if end > len => Err(refusal(&format!("reaches past the end, at byte {len}"))),
            #[cfg(feature = "remote")]
            geocell_bytes::FileOrUrl::Url(url) => {
                url.fetch(start..end).map(Vec::from).map_err(io::Error::other)
            }
            _ => file.range(start..end).map(Vec::from),
        };
        bytes.map_err(|cause| Error::read(self.location.clone(), cause))
    }

    /// Returns a number that differs between the versions of a URL's file, or `None` for a path.
    #[cfg(feature = "remote")]
    pub fn fingerprint(&self) -> Option<u64> {
        let geocell_bytes::FileOrUrl::Url(url) = self.source.get().file()? else { return None };
        Some(url.version().fingerprint())
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Store({}, {})", self.format, self.location)
    }
}
