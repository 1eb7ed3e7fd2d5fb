//! Addresses, the header and metadata. Whole archives are tested in `s2tiles-io`.

mod addresses;
mod header;
mod metadata;
