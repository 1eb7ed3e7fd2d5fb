use std::{borrow::Cow, path::Path};

use geocell_bytes::Fetch;
use s2tiles_format::Layout;

#[cfg(feature = "mmap")]
use crate::MappedFile;
use crate::{
    CodecError, Compression, DEFAULT_TILE_LIMIT, Extent, Header, InMemory, LatLng, METADATA_LIMIT,
    Metadata, OpenFile, ReadError, Surface, TileAddress, Zoom, bulk::range, decompress,
};

/// Where a [`Reader`] gets its bytes: a file, a memory map or memory.
pub trait Storage: Fetch + Sync {}

impl<T: Fetch + Sync> Storage for T {}

/// An open archive. Threads share it by reference, and never wait for each other.
///
/// Opening checks the header and the roots. Damage further in is an error of the tiles that it
/// touches, and [`verify`](Self::verify) looks for all of it.
///
/// The methods for one tile take a [`TileAddress`], or the `CellId` of a tile on an S2 face.
#[derive(Debug)]
pub struct Reader<S = OpenFile> {
    pub(crate) storage: S,
    pub(crate) layout: Layout,
    metadata: Metadata,
    pub(crate) tile_limit: usize,
}

/// A tile that an archive has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TileEntry {
    /// The tile's address.
    pub address: TileAddress,
    /// Where its stored bytes are. Equal tiles may share them.
    pub extent: Extent,
}

impl Reader {
    /// Opens a file for plain reads.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not an archive, or has a damaged header or roots.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::new(OpenFile::open(path.as_ref())?)
    }
}

#[cfg(feature = "mmap")]
impl Reader<InMemory<MappedFile>> {
    /// Maps a file into memory. This is the fastest reader, and lends stored tiles without a copy.
    ///
    /// Nothing may change the file *in place* while it is mapped: lent bytes would change, and
    /// cutting the file short kills the process. Renaming another file over it, as
    /// [`Writer`](crate::Writer) does, is safe. If you cannot promise that, use [`Reader::open`].
    ///
    /// # Errors
    ///
    /// As [`Reader::open`].
    pub fn map(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::from_bytes(MappedFile::open(path.as_ref())?)
    }
}

impl<B: AsRef<[u8]> + Sync> Reader<InMemory<B>> {
    /// Reads an archive from owned or borrowed bytes.
    ///
    /// # Errors
    ///
    /// If they are not an archive, or have a damaged header or roots.
    pub fn from_bytes(bytes: B) -> Result<Self, ReadError> {
        Self::new(InMemory(bytes))
    }
}

/// For `s2tiles-store`, which chooses the storage at run time. Not part of the API.
#[doc(hidden)]
impl<S: Storage> Reader<S> {
    pub fn new(storage: S) -> Result<Self, ReadError> {
        let start = 0..storage.size().min(Layout::PREFIX_LEN as u64);
        let prefix = storage.many(&[start], true)?.pop().unwrap_or_default();
        let metadata = read_metadata(&prefix)?;
        let layout = Layout::new(&prefix, storage.size(), &metadata)?;
        Ok(Self { storage, layout, metadata, tile_limit: DEFAULT_TILE_LIMIT })
    }

    pub const fn storage(&self) -> &S {
        &self.storage
    }

    /// As `stored_tile`, from the same bytes under a type that the compiler can see through.
    #[inline(always)]
    pub fn stored_tile_in<'a>(
        &self,
        storage: &'a impl Fetch,
        address: TileAddress,
    ) -> Result<Option<Cow<'a, [u8]>>, ReadError> {
        self.entry_in(storage, address)?
            .map(|entry| self.read_stored_in(storage, entry))
            .transpose()
    }
}

impl<S: Storage> Reader<S> {
    /// Sets the most bytes that a tile may have, stored or decompressed, in place of
    /// [`DEFAULT_TILE_LIMIT`].
    pub fn with_tile_limit(self, bytes: usize) -> Self {
        Self { tile_limit: bytes, ..self }
    }

    /// Returns the header, which has the compression and the maximum zoom.
    pub const fn header(&self) -> Header {
        self.layout.header()
    }

    /// Returns the metadata. Under [`Compression::Unknown`], it is empty unless it is plain JSON.
    pub const fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Returns the length of the archive.
    pub const fn file_len(&self) -> u64 {
        self.layout.file_len()
    }

    /// Returns the surfaces that have tiles.
    pub fn surfaces(&self) -> impl Iterator<Item = Surface> + Clone + use<S> {
        self.layout.surfaces()
    }

    /// Returns a tile, decompressed.
    ///
    /// # Errors
    ///
    /// If the way to the tile or the tile itself is damaged, or the tile is above the limit.
    pub fn tile(&self, tile: impl Into<TileAddress>) -> Result<Option<Cow<'_, [u8]>>, ReadError> {
        self.entry(tile)?.map(|entry| self.read(entry)).transpose()
    }

    /// Returns a tile's bytes as they are stored.
    ///
    /// # Errors
    ///
    /// If the way to the tile is damaged, or the tile is above the limit.
    #[inline(always)]
    pub fn stored_tile(
        &self,
        tile: impl Into<TileAddress>,
    ) -> Result<Option<Cow<'_, [u8]>>, ReadError> {
        self.stored_tile_in(&self.storage, tile.into())
    }

    /// Returns the tile of `zoom` that holds `point`, decompressed. See [`entry_at`](Self::entry_at).
    ///
    /// # Errors
    ///
    /// As [`tile`](Self::tile).
    pub fn tile_at(&self, point: LatLng, zoom: Zoom) -> Result<Option<Cow<'_, [u8]>>, ReadError> {
        self.entry_at(point, zoom)?.map(|entry| self.read(entry)).transpose()
    }

    /// Returns whether the archive has a tile, without reading it.
    ///
    /// # Errors
    ///
    /// If the way to the tile is damaged.
    pub fn contains(&self, tile: impl Into<TileAddress>) -> Result<bool, ReadError> {
        Ok(self.entry(tile)?.is_some())
    }

    /// Finds a tile without reading it.
    ///
    /// # Errors
    ///
    /// If the way to the tile is damaged.
    #[inline(always)]
    pub fn entry(&self, tile: impl Into<TileAddress>) -> Result<Option<TileEntry>, ReadError> {
        self.entry_in(&self.storage, tile.into())
    }

    #[inline(always)]
    fn entry_in(
        &self,
        storage: &impl Fetch,
        address: TileAddress,
    ) -> Result<Option<TileEntry>, ReadError> {
        let read = |directory, position| {
            Ok(storage.field(range(directory), position, Extent::from_entry)?)
        };
        let found = self.layout.walk::<ReadError>(address, read)?;
        Ok(found.map(|extent| TileEntry { address, extent }))
    }

    /// Finds the tile of `zoom` that holds `point`: on Web Mercator, or else on an S2 face. The
    /// second needs the feature `s2-cell`.
    ///
    /// # Errors
    ///
    /// If the way to the tile is damaged.
    pub fn entry_at(&self, point: LatLng, zoom: Zoom) -> Result<Option<TileEntry>, ReadError> {
        let candidates = [
            TileAddress::from_lat_lng(point, zoom),
            #[cfg(feature = "s2-cell")]
            Some(crate::CellId::from_lat_lng(point, zoom.into()).into()),
        ];
        // An archive that answers to two surfaces is still on only one of them.
        let is_listed = |address: &TileAddress| self.surfaces().any(|it| it == address.surface());
        let mut listed = candidates.into_iter().flatten().filter(is_listed);
        listed.find_map(|address| self.entry(address).transpose()).transpose()
    }

    /// Reads a tile that this reader found, and decompresses it.
    ///
    /// # Errors
    ///
    /// If the tile is damaged or above the limit.
    pub fn read(&self, entry: TileEntry) -> Result<Cow<'_, [u8]>, ReadError> {
        let stored = self.read_stored(entry)?;
        match decompress(self.header().compression(), &stored, self.tile_limit) {
            Ok(Cow::Owned(plain)) => Ok(plain.into()),
            Ok(Cow::Borrowed(_)) => Ok(stored),
            Err(cause) => Err(entry.error(cause)),
        }
    }

    /// Reads the stored bytes of a tile that this reader found.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or the tile is above the limit.
    #[inline(always)]
    pub fn read_stored(&self, entry: TileEntry) -> Result<Cow<'_, [u8]>, ReadError> {
        self.read_stored_in(&self.storage, entry)
    }

    #[inline(always)]
    fn read_stored_in<'a>(
        &self,
        storage: &'a impl Fetch,
        entry: TileEntry,
    ) -> Result<Cow<'a, [u8]>, ReadError> {
        entry.check_limit(self.tile_limit)?;
        Ok(storage.bytes(entry.extent.offset(), entry.extent.length() as usize)?)
    }
}

impl TileEntry {
    #[inline]
    pub(crate) fn check_limit(self, limit: usize) -> Result<(), ReadError> {
        if self.extent.length() as usize > limit {
            Err(self.error(CodecError::TooLarge(limit)))
        } else {
            Ok(())
        }
    }

    #[cold]
    pub(crate) fn error(self, cause: CodecError) -> ReadError {
        ReadError::Tile { address: self.address, extent: self.extent, cause }
    }
}

pub(crate) fn read_metadata(prefix: &[u8]) -> Result<Metadata, ReadError> {
    let header = Header::parse(prefix)?;
    match (header.compression(), &prefix[header.metadata_range()]) {
        (_, []) => Ok(Metadata::new()),
        (Compression::Unknown, stored) => Ok(Metadata::from_json(stored).unwrap_or_default()),
        (compression, stored) => {
            let json =
                decompress(compression, stored, METADATA_LIMIT).map_err(ReadError::Metadata)?;
            Ok(Metadata::from_json(&json)?)
        }
    }
}
