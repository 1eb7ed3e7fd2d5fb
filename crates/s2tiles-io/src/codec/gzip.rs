//! Gzip, by RFC 1952. Making an encoder or a decoder costs more than a small tile does, so each thread
//! keeps one of each.

use std::{
    cell::RefCell,
    io::{Cursor, Error, Read, Result, Write},
};

use flate2::{Compress, Crc, FlushCompress, Status, bufread::GzDecoder, write::GzEncoder};

pub(super) const MAGIC: &[u8] = b"\x1f\x8b\x08";

const LEVEL: flate2::Compression = flate2::Compression::new(6);
/// The longest tile for which the encoder is reused.
const SMALL: usize = 16 << 10;
/// No name, no time, and an unknown system.
const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

pub(super) fn compress(plain: &[u8]) -> Result<Vec<u8>> {
    thread_local!(static REUSED: RefCell<Compress> = Compress::new(LEVEL, false).into());
    if plain.len() > SMALL {
        let mut encoder = GzEncoder::new(Vec::new(), LEVEL);
        return encoder.write_all(plain).and_then(|()| encoder.finish());
    }
    // Deflate adds a few bytes at worst.
    let mut stored = Vec::with_capacity(plain.len() + plain.len() / 8 + 128);
    stored.extend(HEADER);
    let status = REUSED.with_borrow_mut(|encoder| {
        encoder.reset();
        // A writer also tells the end apart from the bytes. Telling both at once finds other matches.
        encoder.compress_vec(plain, &mut stored, FlushCompress::None)?;
        encoder.compress_vec(
            &plain[encoder.total_in() as usize..],
            &mut stored,
            FlushCompress::Finish,
        )
    })?;
    if status != Status::StreamEnd {
        return Err(Error::other("the stream grew beyond its bound"));
    }
    let mut checksum = Crc::new();
    checksum.update(plain);
    stored.extend([checksum.sum(), plain.len() as u32].map(u32::to_le_bytes).as_flattened());
    Ok(stored)
}

pub(super) fn read(stored: &mut &[u8], room: u64, plain: &mut Vec<u8>) -> Result<usize> {
    // To outlive the tile, the decoder gets a copy.
    thread_local!(static REUSED: RefCell<GzDecoder<Cursor<Vec<u8>>>> = GzDecoder::new(Cursor::default()).into());
    if stored.len() > 4096 {
        return GzDecoder::new(stored).take(room).read_to_end(plain);
    }
    REUSED.with_borrow_mut(|decoder| {
        decoder.reset(Cursor::new(stored.to_vec()));
        let len = decoder.take(room).read_to_end(plain)?;
        *stored = &stored[decoder.get_ref().position() as usize..];
        Ok(len)
    })
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use proptest::{collection::vec, prelude::*};

    proptest! {
        /// Equal tiles have to give equal bytes, whatever the thread has compressed before.
        #[test]
        fn a_used_encoder_writes_what_a_new_one_does(tiles in vec((vec(0..4_u8, 0..600), 1..40_usize, vec(any::<u8>(), 0..3000)), 1..4)) {
            for (pattern, times, noise) in tiles {
                for plain in [[pattern.repeat(times), noise].concat(), pattern] {
                    let mut fresh = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(6));
                    fresh.write_all(&plain)?;
                    prop_assert!(super::compress(&plain)? == fresh.finish()?);
                }
            }
        }
    }
}
