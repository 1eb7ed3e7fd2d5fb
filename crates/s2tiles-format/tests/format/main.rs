//! Addresses, the header and metadata. Whole archives are tested in `s2tiles-io`.

mod addresses;
mod header;
mod metadata;
#[cfg(feature = "serde")]
mod serde;

fn at(address: &str) -> s2tiles_format::TileAddress {
    address.parse().unwrap()
}
