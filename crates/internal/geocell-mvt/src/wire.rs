//! The fields of a message, on `prost`'s numbers and keys. Its generated types would copy every layer
//! apart, and drop the fields that they do not know.

use prost::encoding::{WireType, decode_key, decode_varint};

use crate::Error;

const GARBLED: Error = Error("it is cut short, or is no Protocol Buffers message");

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub(crate) number: u32,
    wire_type: WireType,
    /// Without the key, and without any length.
    payload: &'a [u8],
    /// With both.
    pub(crate) whole: &'a [u8],
}

/// The fields of a message. They end after the first error.
pub(crate) fn fields(mut message: &[u8]) -> impl Iterator<Item = Result<Field<'_>, Error>> {
    std::iter::from_fn(move || {
        let field = (!message.is_empty()).then(|| Field::first_of(message))?;
        message = &message[field.map_or(message.len(), |it| it.whole.len())..];
        Some(field.ok_or(GARBLED))
    })
}

impl<'a> Field<'a> {
    fn first_of(message: &'a [u8]) -> Option<Self> {
        let mut rest = message;
        let (number, wire_type) = decode_key(&mut rest).ok()?;
        let len = match wire_type {
            WireType::Varint => rest.iter().position(|&byte| byte < 0x80)? + 1,
            WireType::ThirtyTwoBit => 4,
            WireType::SixtyFourBit => 8,
            WireType::LengthDelimited => decode_varint(&mut rest).ok()?.try_into().ok()?,
            WireType::StartGroup | WireType::EndGroup => return None,
        };
        let (payload, after) = rest.split_at_checked(len)?;
        Some(Self { number, wire_type, payload, whole: &message[..message.len() - after.len()] })
    }

    fn payload_of(self, expected: WireType) -> Result<&'a [u8], Error> {
        (self.wire_type == expected)
            .then_some(self.payload)
            .ok_or(Error("a field has the wrong type"))
    }

    pub(crate) fn bytes(self) -> Result<&'a [u8], Error> {
        self.payload_of(WireType::LengthDelimited)
    }

    pub(crate) fn integer(self) -> Result<u64, Error> {
        decode_varint(&mut self.payload_of(WireType::Varint)?).map_err(|_| GARBLED)
    }

    /// The bytes of a `float` or a `double`.
    pub(crate) fn fixed<const N: usize>(self) -> Result<[u8; N], Error> {
        let expected = if N == 4 { WireType::ThirtyTwoBit } else { WireType::SixtyFourBit };
        self.payload_of(expected)?.try_into().map_err(|_| GARBLED)
    }

    /// Appends the numbers of a repeated field, whether they are packed or not.
    pub(crate) fn unpack(self, numbers: &mut Vec<u32>) -> Result<(), Error> {
        let mut rest = self.payload_of(WireType::Varint).or_else(|_| self.bytes())?;
        while !rest.is_empty() {
            numbers.push(decode_varint(&mut rest).map_err(|_| GARBLED)? as u32);
        }
        Ok(())
    }
}

/// Seven bits a byte, the lowest first. `prost`'s own takes any kind of buffer, and is several times as slow.
#[inline]
pub(crate) fn put_varint(out: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

#[inline]
pub(crate) fn put_integer(out: &mut Vec<u8>, number: u32, value: impl Into<u64>) {
    put_varint(out, (number << 3 | WireType::Varint as u32).into());
    put_varint(out, value.into());
}

#[inline]
pub(crate) fn put_bytes(out: &mut Vec<u8>, number: u32, bytes: &[u8]) {
    put_varint(out, (number << 3 | WireType::LengthDelimited as u32).into());
    put_varint(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

pub(crate) fn put_packed(out: &mut Vec<u8>, number: u32, values: &[u32]) {
    prost::encoding::uint32::encode_packed(number, values, out);
}

/// Signed numbers are stored in the order 0, -1, 1, -2, …
pub(crate) const fn from_zigzag(stored: u64) -> i64 {
    (stored >> 1) as i64 ^ -((stored & 1) as i64)
}

pub(crate) const fn to_zigzag(number: i32) -> u32 {
    ((number << 1) ^ (number >> 31)) as u32
}
