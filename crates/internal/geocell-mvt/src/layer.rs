use crate::{
    Error, Feature,
    feature::value_of,
    wire::{Field, fields},
};

pub(crate) const NAME: u32 = 1;
pub(crate) const FEATURE: u32 = 2;
pub(crate) const KEY: u32 = 3;
pub(crate) const VALUE: u32 = 4;
pub(crate) const EXTENT: u32 = 5;
pub(crate) const VERSION: u32 = 15;

/// Features under one name.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    name: &'a str,
    extent: u32,
    pub(crate) version: u32,
    pub(crate) body: &'a [u8],
    /// The body as a field of a tile.
    pub(crate) whole: &'a [u8],
}

/// A layer's fields by their kind, each still unparsed.
#[derive(Default)]
pub(crate) struct Parts<'a> {
    pub(crate) features: Vec<&'a [u8]>,
    pub(crate) keys: Vec<&'a [u8]>,
    pub(crate) values: Vec<&'a [u8]>,
    pub(crate) extensions: Vec<&'a [u8]>,
}

impl<'a> Layer<'a> {
    pub(crate) fn parse(field: Field<'a>) -> Result<Self, Error> {
        let (body, mut name, mut extent, mut version) = (field.bytes()?, None, 4096, 1);
        for field in fields(body) {
            let field = field?;
            match field.number {
                NAME => name = Some(field.bytes()?),
                EXTENT => extent = field.integer()?,
                VERSION => version = field.integer()? as u32,
                _ => {}
            }
        }
        let name = str::from_utf8(name.ok_or(Error("a layer has no name"))?);
        let extent = u32::try_from(extent).ok().filter(|&extent| extent > 0);
        Ok(Self {
            name: name.map_err(|_| Error("a layer's name is not UTF-8"))?,
            extent: extent.ok_or(Error("a layer has an impossible extent"))?,
            version,
            body,
            whole: field.whole,
        })
    }

    /// Returns the name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// Returns the width of the tile, in the units of this layer's points.
    pub const fn extent(&self) -> u32 {
        self.extent
    }

    /// Decodes the features.
    ///
    /// # Errors
    ///
    /// If one is damaged.
    pub fn features(&self) -> Result<Vec<Feature>, Error> {
        let Parts { features, keys, values, .. } = self.parts()?;
        let values = values.into_iter().map(value_of).collect::<Result<Vec<_>, _>>()?;
        features.into_iter().map(|feature| Feature::decode(feature, &keys, &values)).collect()
    }

    pub(crate) fn parts(&self) -> Result<Parts<'a>, Error> {
        let mut parts = Parts::default();
        for field in fields(self.body) {
            let field = field?;
            match field.number {
                FEATURE => parts.features.push(field.bytes()?),
                KEY => parts.keys.push(field.bytes()?),
                VALUE => parts.values.push(field.bytes()?),
                NAME | EXTENT | VERSION => {}
                _ => parts.extensions.push(field.whole),
            }
        }
        Ok(parts)
    }
}
