//! A second reader of S2Tiles, as plain as can be.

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
    let (mut offset, mut length) = (131_072 + 13_650 * root, 0);
    for slot in path {
        let entry = &file[offset + 10 * slot..][..10];
        (offset, length) = (number(&entry[..6]), number(&entry[6..]));
        if length == 0 {
            return None;
        }
    }
    Some(&file[offset..][..length])
}
