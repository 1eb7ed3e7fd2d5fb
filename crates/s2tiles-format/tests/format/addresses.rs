use proptest::prelude::*;
use s2tiles_format::{Lat, LatLng, Lng, Surface, TileAddress, TilePath, Zoom};

use crate::at;

fn addresses() -> impl Strategy<Value = TileAddress> {
    (0..7_usize, 0..=30_u8, any::<[u32; 2]>()).prop_map(|(surface, zoom, [x, y])| {
        let zoom = Zoom::new(zoom).unwrap();
        TileAddress::new(
            Surface::all().nth(surface).unwrap(),
            zoom,
            x % zoom.width(),
            y % zoom.width(),
        )
        .unwrap()
    })
}

proptest! {
    #[test]
    fn an_address_comes_back_from_each_of_its_forms(address in addresses()) {
        prop_assert_eq!(address.to_string().parse(), Ok(address));
        prop_assert_eq!(TilePath::from(address).address(), address);
        prop_assert_eq!(TileAddress::from_bits(address.to_bits()), Some(address));
        prop_assert_eq!(address.flipped().y() + address.y() + 1, address.zoom().width());
    }

    #[test]
    fn bits_keep_the_order_and_name_one_address(a in addresses(), b in addresses(), bits: u64) {
        prop_assert_eq!(a.to_bits().cmp(&b.to_bits()), a.cmp(&b));
        prop_assert!(TileAddress::from_bits(bits).is_none_or(|address| address.to_bits() == bits));
    }

    #[test]
    fn a_tile_is_the_parent_of_its_children(address in addresses(), other in addresses()) {
        prop_assert_eq!(address.children().count(), if address.zoom() == Zoom::MAX { 0 } else { 4 });
        for child in address.children() {
            prop_assert_eq!(child.parent(), Some(address));
            prop_assert!(address.contains(child) && !child.contains(address));
        }
        let mut line = std::iter::successors(Some(other), |it| it.parent());
        prop_assert_eq!(address.contains(other), line.any(|it| it == address));
    }

    #[test]
    fn a_place_is_within_its_tile(lat in -85.0..85.0, lng in -180.0..=180.0, zoom in 0..=30_u8) {
        let point = LatLng::new(Lat(lat), Lng(lng))?;
        let tile = TileAddress::from_lat_lng(point, Zoom::new(zoom)?).unwrap();
        prop_assert!(tile.bounds().unwrap().contains(point));
    }
}

#[test]
fn children_come_row_by_row() {
    assert!(at("4/1/1/0").children().eq(["4/2/2/0", "4/2/3/0", "4/2/2/1", "4/2/3/1"].map(at)));
}

#[test]
fn names() {
    let names = format!("{:?}, {}, {}", at("3/2/4"), Surface::Face5, Surface::WebMercator);
    assert_eq!(names, "TileAddress(3/2/4), face 5, Web Mercator");
}

#[test]
fn the_last_slot_is_dropped_at_a_maximum_zoom_of_five_or_ten() {
    let slots = |address: &str, max_zoom| {
        let path = TilePath::from(address.parse::<TileAddress>().unwrap());
        path.slots(Zoom::new(max_zoom).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(slots("0/0/0", 0), [0]);
    assert_eq!(slots("4/15/15", 9), [340]);
    assert_eq!(slots("5/1/2", 5), [406]);
    assert_eq!(slots("5/1/2", 6), [406, 0]);
    assert_eq!(slots("10/33/0", 10), [342, 342]);
    assert_eq!(slots("10/33/0", 11), [342, 342, 0]);
    assert_eq!(slots("6/0/0", 5), [0; 0]);
}

#[test]
fn places_on_the_edges_of_web_mercator_tiles() {
    for (place, tile) in [
        ("0,0", "2/2/2"),
        ("1e-300,-1e-300", "2/1/1"),
        ("85.05113,-180", "2/0/0"),
        ("-85.05113,180", "2/3/3"),
        ("52.5163,13.3777", "17/70406/42987"),
    ] {
        let tile: TileAddress = tile.parse().unwrap();
        assert_eq!(TileAddress::from_lat_lng(place.parse().unwrap(), tile.zoom()), Some(tile));
    }
}

#[cfg(feature = "s2-cell")]
#[test]
fn a_tile_on_a_face_is_the_official_cell() {
    for row in test_support::json_lines::<serde_json::Value>("s2/cells.jsonl") {
        let cell: s2tiles_format::CellId = row["token"].as_str().unwrap().parse().unwrap();
        let zoom = row["level"].as_u64().unwrap();
        let [face, si, ti] = [0, 1, 2].map(|index| row["si_ti"][index].as_u64().unwrap());
        let address = format!("{face}/{zoom}/{}/{}", si >> (31 - zoom), ti >> (31 - zoom));
        assert_eq!(TileAddress::from(cell).to_string(), address);
        assert_eq!(TileAddress::from(cell).cell(), Some(cell));
    }
}

#[test]
fn bad_addresses() {
    let texts = ["31/0/0", "6/0/0/0", "3/8/0", "3/0/-1", "3/+1/0", "3/1", "0/0/0/0/0", "3/1/0.png"];
    let messages =
        texts.map(|text| format!("{text}: {}", text.parse::<TileAddress>().unwrap_err()));
    insta::assert_snapshot!(messages.join("\n"));
}
