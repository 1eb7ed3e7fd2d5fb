//! The archives that releases wrote. They are never made again, and every later release reads them.

use s2tiles_io::{Compression, Reader, Scheme};
use test_support::{assert_digest, fixture, walk_archive};

use crate::{COMPRESSIONS, named, read_all};

const MERCATOR: &[&str] = &["0/0/0", "1/1/0", "4/15/3", "5/7/30", "6/39/62", "7/100/27"];
const FACES: &[&str] = &["0/0/0/0", "1/1/0/1", "2/4/9/2", "3/5/7/30", "4/6/39/62", "5/7/100/27"];

#[test]
fn the_archives_of_0_1_0_open_whole() {
    for &compression in COMPRESSIONS.iter().filter(|&&it| it != Compression::Unknown) {
        for (scheme, addresses) in [(Scheme::Xyz, MERCATOR), (Scheme::Fzxy, FACES)] {
            let name = format!("0.1.0/{scheme}-{compression}.s2tiles");
            let file = std::fs::read(fixture("releases").join(&name)).unwrap();
            assert_digest("releases/digests.txt", &name, file.iter().map(|&byte| byte.into()));

            let (reader, tiles) = (Reader::from_bytes(&file).unwrap(), named(addresses));
            assert_eq!(reader.header().compression(), compression);
            assert_eq!(reader.metadata().name(), Some("Geocell 0.1.0"));
            assert_eq!(reader.metadata().scheme(), Some(scheme));
            assert_eq!(reader.verify().unwrap().tiles, 6);
            assert_eq!(read_all(&reader), tiles);
            for (&at, tile) in &tiles {
                assert_eq!(reader.tile(at).unwrap().as_deref(), Some(&tile[..]), "{name}");
                let root = at.surface().face_number().map_or(6, usize::from);
                let stored = walk_archive(&file, root, at.zoom().get(), at.x(), at.y());
                assert_eq!(reader.stored_tile(at).unwrap().as_deref(), stored, "{name}");
            }
        }
    }
}
