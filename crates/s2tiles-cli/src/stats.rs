//! Where a tileset's tiles and bytes are, for `show --stats`.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
    io::{self, Write},
};

use indicatif::{DecimalBytes, HumanCount};
use s2tiles_store::{Store, TileAddress, Zoom};
use serde_json::{Value, json};

use crate::sizes;

const LARGEST: usize = 10;

/// Sizes are those of the stored tiles, and equal tiles count each time.
pub(crate) struct Stats {
    zooms: BTreeMap<Zoom, Tally>,
    /// The largest first, and among equals the lowest address.
    largest: Vec<(Reverse<u64>, TileAddress)>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    tiles: u64,
    bytes: u64,
    largest: u64,
}

impl Tally {
    fn and(self, other: Self) -> Self {
        Self {
            tiles: self.tiles + other.tiles,
            bytes: self.bytes + other.bytes,
            largest: self.largest.max(other.largest),
        }
    }
}

impl Stats {
    pub(crate) fn of(store: &Store) -> anyhow::Result<Self> {
        let (mut zooms, mut largest) = (BTreeMap::<Zoom, Tally>::new(), BinaryHeap::new());
        sizes::for_each(store, |address, size| {
            let tally = zooms.entry(address.zoom()).or_default();
            *tally = tally.and(Tally { tiles: 1, bytes: size, largest: size });
            largest.push((Reverse(size), address));
            if largest.len() > LARGEST {
                largest.pop();
            }
            Ok(())
        })?;
        Ok(Self { zooms, largest: largest.into_sorted_vec() })
    }

    pub(crate) fn json(&self) -> Value {
        let zoom = |(zoom, it): (&Zoom, &Tally)| json!({"zoom": zoom.get(), "tiles": it.tiles, "bytes": it.bytes, "largest_bytes": it.largest});
        let tile = |(Reverse(bytes), address): &(Reverse<u64>, TileAddress)| json!({"address": address.to_string(), "bytes": bytes});
        json!({
            "zooms": Vec::from_iter(self.zooms.iter().map(zoom)),
            "largest": Vec::from_iter(self.largest.iter().map(tile)),
        })
    }

    pub(crate) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let all = self.zooms.values().copied().fold(Tally::default(), Tally::and);
        let rows = self.zooms.iter().map(|(zoom, &tally)| (zoom.to_string(), tally));
        writeln!(out, "\nzoom{:>15}{:>12}{:>12}{:>12}", "tiles", "bytes", "mean", "largest")?;
        for (zoom, Tally { tiles, bytes, largest }) in rows.chain([("all".into(), all)]) {
            let [bytes, mean, largest] =
                [bytes, bytes / tiles.max(1), largest].map(|it| DecimalBytes(it).to_string());
            writeln!(
                out,
                "{zoom:>4}{:>15}{bytes:>12}{mean:>12}{largest:>12}",
                HumanCount(tiles).to_string()
            )?;
        }
        writeln!(out, "\nlargest tiles")?;
        self.largest.iter().try_for_each(|&(Reverse(bytes), address)| {
            writeln!(out, "{:>10}  {address}", DecimalBytes(bytes).to_string())
        })
    }
}
