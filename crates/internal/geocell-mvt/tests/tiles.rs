//! The examples of the specification, and properties of a join.

use geocell_mvt::{Feature, Geometry, Inventory, Tile, check, join, mirror};
use proptest::{collection::vec, prelude::*, sample::Index};
use serde_json::{Value, json};
use test_support::vector_layer;

const MULTI_POLYGON: [u32; 33] = [
    9, 0, 0, 26, 20, 0, 0, 20, 19, 0, 15, 9, 22, 2, 26, 18, 0, 0, 18, 17, 0, 15, 9, 4, 13, 26, 0,
    8, 8, 0, 0, 7, 15,
];

fn features(tile: &[u8]) -> Vec<Feature> {
    Tile::parse(tile).unwrap().layers()[0].features().unwrap()
}

fn joined(tiles: &[&[u8]]) -> Vec<u8> {
    join(&Vec::from_iter(tiles.iter().map(|tile| Tile::parse(tile).unwrap()))).unwrap()
}

#[test]
fn a_check_follows_section_4_3_4() {
    let is_sound = |tile: &[u8]| check(&Tile::parse(tile).unwrap()).is_ok();
    let cases: [(u64, &[u32], bool); _] = [
        (1, &[17, 10, 14, 3, 9], true),
        (2, &[9, 4, 4, 18, 0, 16, 16, 0, 9, 17, 17, 10, 4, 8], true),
        (3, &MULTI_POLYGON, true),
        (0, &[3], true),
        (1, &[], false),
        (1, &[17, 10, 14], false),
        (1, &[9, 4, 4, 10, 4, 8], false),
        (2, &[9, 4, 4], false),
        (2, &[10, 4, 8], false),
        (2, &[9, 4, 4, 12, 4, 8], false),
        (3, &MULTI_POLYGON[..32], false),
        (3, &[9, 4, 4, 10, 4, 8, 15], false),
        // The hole alone.
        (3, &MULTI_POLYGON[22..], false),
    ];
    for (kind, numbers, expected) in cases {
        let tile = vector_layer("a", 4096, &[(1, kind, numbers, &[])]);
        assert_eq!(is_sound(&tile), expected, "{kind} {numbers:?}");
    }
    let [a, b] = ["a", "b"].map(|name| vector_layer(name, 4096, &[]));
    assert!(is_sound(&[&a[..], &b].concat()) && !is_sound(&[&a[..], &b, &a].concat()));
    // A feature with the tags 0 and 0, in a layer without keys; and a layer of version 3.
    assert!(!is_sound(b"\x1a\x09\x0a\x01a\x12\x04\x12\x02\0\0"));
    assert!(!is_sound(b"\x1a\x05\x0a\x01a\x78\x03"));
    assert!(!is_sound(&vector_layer("a", 4096, &[(1, 1, &[9, 2, 2], &[("k", &[])])])));
}

#[test]
fn a_mirrored_layer_keeps_its_holes() {
    let layer = |name| vector_layer(name, 32, &[(7, 3, &MULTI_POLYGON, &[("k", &[0x28, 1])])]);
    let mirrored = mirror(&Tile::parse(&[layer("a"), layer("b")].concat()).unwrap(), "a").unwrap();
    let polygons = vec![
        vec![vec![[0, 32], [0, 22], [10, 22], [10, 32]]],
        vec![
            vec![[11, 21], [11, 12], [20, 12], [20, 21]],
            vec![[13, 19], [17, 19], [17, 15], [13, 15]],
        ],
    ];
    let geometry = Some(Geometry::Polygons(polygons));
    assert_eq!(features(&mirrored), [Feature { geometry, ..features(&layer("a")).remove(0) }]);
    assert_eq!(check(&Tile::parse(&mirrored).unwrap()), Ok(()));
    assert!(mirrored.ends_with(&layer("b")));
}

#[test]
fn the_geometries_of_section_4_3_5() {
    let polygons = vec![
        vec![vec![[0, 0], [10, 0], [10, 10], [0, 10]]],
        vec![
            vec![[11, 11], [20, 11], [20, 20], [11, 20]],
            vec![[13, 13], [13, 17], [17, 17], [17, 13]],
        ],
    ];
    let lines = vec![vec![[2, 2], [2, 10], [10, 10]], vec![[1, 1], [3, 5]]];
    for (kind, numbers, expected) in [
        (1, &[9, 50, 34][..], Geometry::Points(vec![[25, 17]])),
        (1, &[17, 10, 14, 3, 9], Geometry::Points(vec![[5, 7], [3, 2]])),
        (2, &[9, 4, 4, 18, 0, 16, 16, 0, 9, 17, 17, 10, 4, 8], Geometry::Lines(lines)),
        (
            3,
            &[9, 6, 12, 18, 10, 12, 24, 44, 15],
            Geometry::Polygons(vec![vec![vec![[3, 6], [8, 12], [20, 34]]]]),
        ),
        (3, &MULTI_POLYGON, Geometry::Polygons(polygons)),
    ] {
        assert_eq!(
            features(&vector_layer("a", 4096, &[(1, kind, numbers, &[])]))[0].geometry,
            Some(expected)
        );
    }
}

#[test]
fn every_type_of_value() {
    let [float, double] =
        [[&[0x15][..], &0.1_f32.to_le_bytes()], [&[0x19], &1.23_f64.to_le_bytes()]]
            .map(|it| it.concat());
    let properties: [(_, &[u8]); _] = [
        ("text", b"\x0a\x02hi"),
        ("float", &float),
        ("double", &double),
        ("int", b"\x20\xfe\xff\xff\xff\xff\xff\xff\xff\xff\x01"),
        ("uint", b"\x28\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"),
        ("sint", b"\x30\x05"),
        ("bool", b"\x38\x01"),
    ];
    let tile =
        vector_layer("a", 4096, &[(1, 0, &[], &properties), (2, 0, &[], &[("sint", b"\x0a\0")])]);
    assert_eq!(
        Value::from(features(&tile).remove(0).properties),
        json!({"text": "hi", "float": 0.1, "double": 1.23, "int": -2, "uint": u64::MAX, "sint": -3, "bool": true})
    );
    let [mut inventory, mut other] = <[Inventory; 2]>::default();
    inventory.add(7, &Tile::parse(&vector_layer("a", 1, &[])).unwrap()).unwrap();
    other.add(3, &Tile::parse(&tile).unwrap()).unwrap();
    inventory.merge(other);
    let fields = json!({"text": "String", "float": "Number", "double": "Number", "int": "Number", "uint": "Number", "sint": "String", "bool": "Boolean"});
    assert!(
        inventory
            .vector_layers()
            .eq([json!({"id": "a", "minzoom": 3, "maxzoom": 7, "fields": fields})])
    );
}

#[test]
fn whole_layers_are_copied_without_a_look_at_their_features() {
    let [a, b, c] = ["a", "b", "c"].map(|name| vector_layer(name, 256, &[(1, 3, &[99], &[])]));
    let (first, second, extension) = ([&a[..], &b].concat(), [&c[..], &a].concat(), b"\x22\x01x");
    let all = joined(&[&first, &[&second[..], extension].concat()]);
    assert_eq!(all, [&a[..], &b, &c, extension].concat());
    assert_eq!(
        Tile::parse(&all).unwrap().filtered(|name| name != "b"),
        [&a[..], &c, extension].concat()
    );
}

/// A feature's steps, and the key and the value of its property.
type Points = (Vec<u32>, String, u8);

proptest! {
    #[test]
    fn a_join_keeps_every_feature_in_its_place(
        layers in vec((prop_oneof![Just(4096), Just(512), 100..9000_u32], vec((vec(0..20_000_u32, 6), "[a-c]", 0..4_u8), 1..5)), 2..4),
    ) {
        let layer = |(index, (extent, features)): (usize, &(u32, Vec<Points>))| {
            let parts = Vec::from_iter(features.iter().map(|(steps, key, value)| ([&[25], &steps[..]].concat(), key, [0x28, *value])));
            let properties = Vec::from_iter(parts.iter().map(|(_, key, value)| [(key.as_str(), &value[..])]));
            let features = parts.iter().zip(&properties).map(|(part, it)| (index as u64, 1, &part.0[..], &it[..]));
            vector_layer("a", *extent, &Vec::from_iter(features))
        };
        let tiles = Vec::from_iter(layers.iter().enumerate().map(layer));
        let all = joined(&Vec::from_iter(tiles.iter().map(Vec::as_slice)));
        let &[united] = Tile::parse(&all)?.layers() else { panic!("there is one layer") };

        let mut found = united.features()?.into_iter();
        for (tile, &(extent, _)) in tiles.iter().zip(&layers) {
            for old in features(tile) {
                let new = found.next().unwrap();
                prop_assert_eq!((new.id, new.properties), (old.id, old.properties));
                let (Some(Geometry::Points(new)), Some(Geometry::Points(old))) = (new.geometry, old.geometry) else { panic!() };
                prop_assert_eq!(new.len(), 3);
                for (new, old) in new.concat().into_iter().zip(old.concat()) {
                    let error = (new * i64::from(extent) - old * i64::from(united.extent())).abs();
                    prop_assert!(error == 0 || (united.extent() == 1 << 20 && 2 * error <= extent.into()));
                }
            }
        }
        prop_assert!(found.next().is_none());
    }

    #[test]
    fn a_damaged_tile_is_refused_or_joins_into_a_sound_one(place: Index, byte: u8) {
        let sound = vector_layer("a", 512, &[(1, 3, &MULTI_POLYGON, &[("k", b"\x0a\x01v")])]);
        let (mut damaged, other) = (sound.clone(), vector_layer("a", 4096, &[(2, 1, &[9, 50, 34], &[])]));
        damaged[place.index(sound.len())] = byte;
        prop_assert!(Tile::parse(&sound[..=place.index(sound.len() - 1)]).is_err());
        let Ok(tile) = Tile::parse(&damaged) else { return Ok(()) };
        let count = |tile: &Tile<'_>| tile.layers().iter().map(|it| it.features().map(|it| it.len())).sum::<Result<usize, _>>();
        if let (Ok(before), Ok(all)) = (count(&tile), join(&[tile, Tile::parse(&other)?])) {
            prop_assert_eq!(count(&Tile::parse(&all)?), Ok(before + 1));
        }
    }
}

#[test]
fn a_ring_that_leaves_the_box_and_comes_back_is_two() {
    // An M, with y down, whose middle dips to the side's line and beyond it.
    for (dip, inner) in [(4, [4, 4]), (6, [3, 5])] {
        let ring = vec![[0, 8], [0, 0], [2, 2], [4, dip], [6, 2], [8, 0], [8, 8]];
        let mut rings = geocell_mvt::clip(ring, [-9, -9], [99, 4]);
        rings.sort();
        assert_eq!(
            rings,
            [[[0, 4], [0, 0], [2, 2], [inner[0], 4]], [[inner[1], 4], [6, 2], [8, 0], [8, 4]]]
        );
    }
}

#[test]
fn a_spike_is_taken_out() {
    let ring = vec![[0, 11], [0, 2], [0, 2], [9, 5], [0, 10]];
    assert_eq!(geocell_mvt::clip(ring, [-64; 2], [64; 2]), [[[0, 2], [9, 5], [0, 10]]]);
}
