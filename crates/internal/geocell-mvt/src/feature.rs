use serde_json::{Map, Value};

use crate::{
    Error, Geometry,
    wire::{fields, from_zigzag},
};

const ID: u32 = 1;
pub(crate) const TAGS: u32 = 2;
pub(crate) const TYPE: u32 = 3;
pub(crate) const GEOMETRY: u32 = 4;

/// A decoded feature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Feature {
    /// Its number, if it has one.
    pub id: Option<u64>,
    /// Its properties. A number that JSON does not have is `null`.
    pub properties: Map<String, Value>,
    /// Its shape, unless that is of an unknown type.
    pub geometry: Option<Geometry>,
}

/// A feature's fields as numbers. It keeps its memory from one feature to the next.
#[derive(Default)]
pub(crate) struct Numbers {
    id: Option<u64>,
    pub(crate) kind: u64,
    pub(crate) tags: Vec<u32>,
    pub(crate) commands: Vec<u32>,
}

impl Numbers {
    pub(crate) fn read(&mut self, feature: &[u8]) -> Result<(), Error> {
        self.id = None;
        self.kind = 0;
        self.tags.clear();
        self.commands.clear();
        for field in fields(feature) {
            let field = field?;
            match field.number {
                ID => self.id = Some(field.integer()?),
                TAGS => field.unpack(&mut self.tags)?,
                TYPE => self.kind = field.integer()?,
                GEOMETRY => field.unpack(&mut self.commands)?,
                _ => {}
            }
        }
        Ok(())
    }
}

impl Feature {
    pub(crate) fn decode(body: &[u8], keys: &[&[u8]], values: &[Value]) -> Result<Self, Error> {
        let mut numbers = Numbers::default();
        numbers.read(body)?;
        let Numbers { id, kind, tags, commands } = numbers;
        let property =
            |(key, value): (&&[u8], &Value)| (String::from_utf8_lossy(key).into(), value.clone());
        let properties = pairs(&tags, keys, values).map(|pair| pair.map(property));
        Ok(Self {
            id,
            properties: properties.collect::<Result<_, _>>()?,
            geometry: Geometry::decode(kind, &commands)?,
        })
    }
}

/// Looks up a feature's tags, which are pairs of a key's index and a value's index. `keys` and `values`
/// have one item for each key and value of the layer, in the same order.
pub(crate) fn pairs<'a, K, V>(
    tags: &[u32],
    keys: &'a [K],
    values: &'a [V],
) -> impl Iterator<Item = Result<(&'a K, &'a V), Error>> {
    let pair =
        |tags: &[u32]| Some((keys.get(tags[0] as usize)?, values.get(*tags.get(1)? as usize)?));
    tags.chunks(2)
        .map(move |tags| pair(tags).ok_or(Error("a feature has a property that its layer lacks")))
}

/// Reads one of a layer's values, which is a message with one field of the right type.
pub(crate) fn value_of(message: &[u8]) -> Result<Value, Error> {
    let Some(field) = fields(message).last().transpose()? else { return Ok(Value::Null) };
    Ok(match field.number {
        1 => String::from_utf8_lossy(field.bytes()?).into(),
        // An `f32` is widened through its shortest decimal text, so that 0.1 does not become
        // 0.10000000149011612.
        2 => f32::from_le_bytes(field.fixed()?).to_string().parse::<f64>().ok().into(),
        3 => f64::from_le_bytes(field.fixed()?).into(),
        4 => (field.integer()? as i64).into(),
        5 => field.integer()?.into(),
        6 => from_zigzag(field.integer()?).into(),
        7 => (field.integer()? != 0).into(),
        _ => Value::Null,
    })
}
