//! The examples in the manual and in `--help`.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use crate::desk;

#[test]
fn every_example_runs() {
    let desk = desk();
    let park = "[[13.33,52.51],[13.37,52.51],[13.37,52.52],[13.33,52.51]]";
    desk.write("park.geojson", format!(r#"{{"type":"Polygon","coordinates":[{park}]}}"#));
    desk.write("places.csv", "name,lat,lon\nBuenos Aires,-34.6,-58.4\n");
    let mut trips = GzEncoder::new(Vec::new(), Compression::fast());
    trips.write_all(b"pickup_x,pickup_y\n-74.006,40.7128\n").unwrap();
    desk.write("trips.csv.gz", trips.finish().unwrap());
    desk.write("fixtures/places.csv", std::fs::read(test_support::fixture("places.csv")).unwrap());
    let district = format!(r#"{{"type":"Polygon","coordinates":[{park}]}}"#);
    desk.write(
        "districts.geojson",
        format!(r#"{{"type":"Feature","properties":{{"name":"Mitte"}},"geometry":{district}}}"#),
    );
    desk.write("airports.csv", "code,lat,lon\nJFK,40.64,-73.78\n");
    desk.write("cells.csv", "h3_8,riders\n882a107289fffff,3\n");
    let trips = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,lat,lon,fare\n40.7,-74,40.8,-73.9,40.7,-74,9.5\n";
    desk.pipe(trips.as_bytes(), "tag - --s2 0 -o trips.parquet");

    for example in test_support::examples("geocell ").into_iter().chain(desk.help_examples()) {
        example.check(&desk);
    }
}
