use s2tiles_format::{Center, LatLngBounds, Metadata, Scheme, TileKind, Zoom};

fn metadata(json: &str) -> Metadata {
    Metadata::from_json(json.as_bytes()).unwrap()
}

#[test]
fn known_keys_are_typed() {
    let all = metadata(
        r#"{"name": "a", "type": "raster-dem", "scheme": "fzxy", "minzoom": 2.0, "maxzoom": 9,
            "bounds": [176, -19, 182, -16], "centerpoint": {"lon": 179, "lat": -17, "zoom": 4},
            "vector_layers": [{"id": "roads", "minzoom": 3, "maxzoom": 7, "fields": {"ref": "String"}}, {}]}"#,
    );
    assert_eq!((all.name(), all.kind()), (Some("a"), Some(TileKind::RasterDem)));
    assert_eq!(all.scheme(), Some(Scheme::Fzxy));
    assert_eq!([all.min_zoom(), all.max_zoom()], [2, 9].map(|zoom| Zoom::new(zoom).ok()));
    assert_eq!(all.bounds().map(|it| [it.west(), it.east()]), Some([176.0, -178.0]));
    assert_eq!(all.center().unwrap().point.to_string(), "-17,179");

    let [roads] = all.vector_layers().collect::<Vec<_>>()[..] else { panic!("not one layer") };
    assert_eq!(
        (roads.id(), roads.min_zoom(), roads.max_zoom()),
        ("roads", Zoom::new(3).ok(), Zoom::new(7).ok())
    );
    assert!(roads.fields().eq([("ref", "String")]));
}

#[test]
fn typed_keys_are_written_as_the_specifications_have_them() {
    let mut all = metadata(r#"{"attribution":"a","description":"d","extension":"e","old":1}"#);
    assert_eq!([all.attribution(), all.description(), all.extension()], ["a", "d", "e"].map(Some));
    let [low, high] = [2, 9].map(|zoom| Zoom::new(zoom).unwrap());
    assert_eq!(
        [all.remove("old"), all.insert("extension", "png")],
        [Some(1.into()), Some("e".into())]
    );
    all.set_kind(TileKind::RasterDem);
    all.set_scheme(Scheme::TimeFzxy);
    all.set_zooms(low..=high);
    all.set_bounds(LatLngBounds::WORLD);
    all.set_center(Center { point: "-17,179".parse().unwrap(), zoom: low });
    let expected = serde_json::json!({
        "attribution": "a", "description": "d", "extension": "png",
        "type": "raster-dem", "scheme": "tfzxy", "minzoom": 2, "maxzoom": 9,
        "bounds": [-180.0, -90.0, 180.0, 90.0],
        "center": [179.0, -17.0, 2], "centerpoint": {"lon": 179.0, "lat": -17.0, "zoom": 2},
    });
    assert_eq!(Some(all.as_map()), expected.as_object());
    assert_eq!(Metadata::from(all.as_map().clone()), all);
    all.remove("centerpoint");
    assert_eq!(all.center().unwrap().point.to_string(), "-17,179");
}

#[test]
fn values_of_the_wrong_type_are_absent_and_kept() {
    let json = r#"{"bounds":[0,99,1,1],"center":"x","maxzoom":31,"minzoom":1.5,"name":7,"type":"overlay","z":{"id":18446744073709551615}}"#;
    let odd = metadata(json);
    assert_eq!((odd.bounds(), odd.center(), odd.name(), odd.kind()), (None, None, None, None));
    assert_eq!((odd.min_zoom(), odd.max_zoom()), (None, None));
    assert_eq!(odd.to_string(), json);
}

#[test]
fn bounds_a_whole_turn_wide_are_the_whole_world() {
    let bounds = metadata(r#"{"bounds": [0, -10, 360, 10]}"#).bounds().unwrap();
    assert_eq!([bounds.west(), bounds.east()], [-180.0, 180.0]);
}

#[test]
fn only_an_object_is_metadata() {
    assert_eq!(metadata("\u{feff}{}"), metadata(""));
    for json in ["[]", "null", "{", &"[".repeat(100_000)] {
        assert!(Metadata::from_json(json.as_bytes()).is_err());
    }
}
