//! A second reader and writer of S2Tiles, as plain as can be.

/// Returns the stored bytes of a tile under root 0 to 6. Like the format author's reader, it
/// ignores the lengths of directories.
pub fn walk_archive(file: &[u8], root: usize, zoom: u8, x: u32, y: u32) -> Option<&[u8]> {
    let (max_zoom, mut path) = (file[4], Vec::new());
    if zoom > max_zoom {
        return None;
    }
    let (mut level, mut x, mut y) = (u32::from(zoom), x as usize, y as usize);
    while level >= 5 {
        path.push(341 + 32 * (y % 32) + x % 32);
        (level, x, y) = (level - 5, x / 32, y / 32);
    }
    if !(zoom == max_zoom && level == 0 && zoom > 0) {
        path.push((4_usize.pow(level) - 1) / 3 + y * 2_usize.pow(level) + x);
    }

    let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| 256 * sum + usize::from(byte));
    let (mut offset, mut length) = (Handmade::root(root), 0);
    for slot in path {
        let entry = &file[offset + 10 * slot..][..10];
        (offset, length) = (number(&entry[..6]), number(&entry[6..]));
        if length == 0 {
            return None;
        }
    }
    Some(&file[offset..][..length])
}

/// An uncompressed archive that is put together byte by byte.
#[derive(Debug)]
pub struct Handmade(pub Vec<u8>);

impl Handmade {
    /// Returns where a root starts.
    pub const fn root(index: usize) -> usize {
        131_072 + 13_650 * index
    }

    /// Returns a header, and zeros up to `len`.
    pub fn new(max_zoom: u8, metadata: &str, len: usize) -> Self {
        let fields = [b'S', b'2', 1, 0, max_zoom, 1, metadata.len() as u8, 0, 0, 0];
        Self(vec![0; len]).put(0, &fields).put(10, metadata.as_bytes())
    }

    /// Overwrites some bytes.
    pub fn put(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.0[offset..][..bytes.len()].copy_from_slice(bytes);
        self
    }

    /// Sets an entry of the directory that starts at byte `directory`.
    pub fn entry(self, directory: usize, slot: usize, offset: usize, length: u32) -> Self {
        let position = directory + 10 * slot;
        self.put(position, &(offset as u64).to_le_bytes()).put(position + 6, &length.to_le_bytes())
    }
}
