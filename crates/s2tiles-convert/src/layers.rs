//! Choosing layers by name, and the metadata that lists them.

use std::{collections::BTreeSet, ops::ControlFlow, sync::Mutex};

use geocell_mvt::{Inventory, Tile};
use s2tiles_io::{
    DEFAULT_TILE_LIMIT, Metadata, Packer, SortedTiles, TileAddress, VectorLayer, WriteError,
    decompress,
};
use s2tiles_store::{Store, TileFormat};
use serde_json::Value;

use crate::{Error, unite::with_layer};

/// Up to this size, a name that the metadata lacks is looked for in the tiles.
const QUICKLY_READ: u64 = 1 << 30;

#[derive(Clone, Debug)]
pub(crate) struct LayerFilter {
    /// If there are none, all are kept.
    pub(crate) kept: BTreeSet<String>,
    pub(crate) dropped: BTreeSet<String>,
}

impl LayerFilter {
    pub(crate) const ALL: Self = Self { kept: BTreeSet::new(), dropped: BTreeSet::new() };

    pub(crate) fn is_active(&self) -> bool {
        !self.kept.is_empty() || !self.dropped.is_empty()
    }

    pub(crate) fn keeps(&self, name: &str) -> bool {
        (self.kept.is_empty() || self.kept.contains(name)) && !self.dropped.contains(name)
    }

    /// Fails for a name that the metadata does not list.
    pub(crate) fn check(&self, metadata: &Metadata) -> Result<(), Error> {
        let layers =
            Vec::from_iter(metadata.vector_layers().map(VectorLayer::id).map(String::from));
        match self.kept.iter().chain(&self.dropped).find(|name| !layers.contains(name)) {
            Some(name) => Err(Error::UnknownLayer { name: name.clone(), layers }),
            None => Ok(()),
        }
    }

    /// Whether the layers have to be learned from an input's tiles. A typing error should not cost a
    /// pass over the planet, so a large input is taken at its word.
    pub(crate) fn needs_inventory(&self, input: &Store) -> bool {
        let (metadata, is_local) = (input.metadata(), input.location().as_path().is_some());
        let is_quick = is_local && input.file_len().is_none_or(|len| len <= QUICKLY_READ);
        let listed = metadata.get("vector_layers").and_then(Value::as_array);
        if listed.is_none_or(|all| all.is_empty() || all.iter().any(|it| !it["fields"].is_object()))
        {
            self.is_active() || TileFormat::stated(metadata) == Some(TileFormat::Mvt)
        } else {
            is_quick && self.check(metadata).is_err()
        }
    }
}

/// Fails unless the tiles of all inputs can be Mapbox Vector Tiles.
pub(crate) fn check_vector(inputs: &[Store]) -> Result<(), Error> {
    inputs.iter().try_for_each(|input| match TileFormat::stated(input.metadata()) {
        None | Some(TileFormat::Mvt) => Ok(()),
        Some(other) => {
            let reason = format!(
                "its tiles are {other}, and only the layers of Mapbox Vector Tiles can be read"
            );
            Err(Error::input(input.location(), reason))
        }
    })
}

/// Lists the layers that were found, beside any that are listed already.
pub(crate) fn list(metadata: &mut Metadata, found: &Inventory) {
    if found.names().next().is_some() {
        let listed =
            metadata.get("vector_layers").and_then(Value::as_array).cloned().unwrap_or_default();
        metadata.insert(
            "vector_layers",
            found.vector_layers().fold(listed, |all, it| with_layer(all, &it)),
        );
    }
}

/// Returns the names of the layers in some tiles, unless one is no vector tile.
pub(crate) fn names_in(tiles: &SortedTiles) -> Result<Option<BTreeSet<String>>, WriteError> {
    let names = Mutex::new(BTreeSet::new());
    let read = |send: &mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>| {
        let mut packer = Packer::new(tiles);
        for tile in tiles.iter() {
            let (address, content) = tile?;
            packer.place(content, |stored| send(address, stored).continue_value().ok_or(None))?;
        }
        Ok(())
    };
    // The error is `None` at a tile that is no vector tile, which also ends the reading.
    let step = |_, stored: &[u8], _: &mut Vec<u8>| {
        let plain = decompress(tiles.compression(), stored, DEFAULT_TILE_LIMIT).or(Err(None))?;
        let tile = Tile::parse(&plain).or(Err(None))?;
        names
            .lock()
            .or(Err(None))?
            .extend(tile.layers().iter().map(|layer| layer.name().to_owned()));
        Ok::<_, Option<WriteError>>(false)
    };
    match geocell_stream::run(1024, read, || step, |_, _| Ok(())) {
        Ok(()) => Ok(names.into_inner().ok()),
        Err(error) => error.map_or(Ok(None), Err),
    }
}

/// Whether a layer is listed for none of the zooms that the tiles have.
pub(crate) fn has_other_zooms(metadata: &Metadata, tiles: &SortedTiles) -> bool {
    let (low, high) = tiles.zooms().into_inner();
    metadata
        .vector_layers()
        .any(|it| it.min_zoom() > Some(high) || it.max_zoom().is_some_and(|last| last < low))
}

/// Takes the layers that `keeps` refuses out of every key that names them.
pub(crate) fn retain(metadata: &mut Metadata, keeps: impl Fn(&str) -> bool) {
    let retain_by = |field: &str, layers: &mut Vec<Value>| {
        layers.retain(|it| it[field].as_str().is_none_or(&keeps));
    };
    for key in ["vector_layers", "layers", "tilestats", "mbtiles_tilestats"] {
        let Some(mut value) = metadata.remove(key) else { continue };
        match (key, &mut value) {
            ("vector_layers", Value::Array(layers)) => retain_by("id", layers),
            ("layers", Value::Object(layers)) => layers.retain(|name, _| keeps(name)),
            (_, stats) => {
                if let Some(Value::Array(layers)) = stats.get_mut("layers") {
                    retain_by("layer", layers);
                    stats["layerCount"] = layers.len().into();
                }
            }
        }
        metadata.insert(key, value);
    }
}
