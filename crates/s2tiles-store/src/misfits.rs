//! Tiles that are not what the metadata says they are.

use std::sync::{Mutex, PoisonError};

use geocell_mvt::Tile;

use crate::{Metadata, TileAddress, TileFormat, TileKind};

/// Counts them, from any thread.
pub(crate) struct Misfits {
    stated: Option<TileFormat>,
    found: Mutex<Option<Found>>,
}

struct Found {
    count: u64,
    /// The least address, so that the warning does not depend on which thread was first.
    example: TileAddress,
    fault: Option<geocell_mvt::Error>,
}

impl Misfits {
    pub(crate) fn new(metadata: &Metadata) -> Self {
        // Vector tiles of no stated format are Mapbox's.
        let is_vector =
            TileFormat::declared(metadata).is_none() && metadata.kind() == Some(TileKind::Vector);
        let stated = if is_vector { Some(TileFormat::Mvt) } else { TileFormat::stated(metadata) };
        Self { stated, found: Mutex::new(None) }
    }

    pub(crate) fn inspect(&self, address: TileAddress, plain: &[u8]) {
        let fault = match self.stated {
            Some(TileFormat::Mvt) => {
                let Err(fault) = Tile::parse(plain).and_then(|tile| geocell_mvt::check(&tile))
                else {
                    return;
                };
                Some(fault)
            }
            Some(stated) if !stated.may_be(plain) => None,
            _ => return,
        };
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        let found = found.get_or_insert(Found { count: 0, example: address, fault });
        found.count += 1;
        if address < found.example {
            *found = Found { example: address, fault, ..*found };
        }
    }

    pub(crate) fn warning(self) -> Option<String> {
        let stated = self.stated?;
        let Found { count, example, fault } =
            self.found.into_inner().unwrap_or_else(PoisonError::into_inner)?;
        let tiles = format!("tiles that are not {stated}, which is the stated format: {count}");
        Some(match fault {
            Some(fault) => format!("{tiles}; tile {example} is {fault}"),
            None => format!("{tiles}; tile {example} is one"),
        })
    }
}
