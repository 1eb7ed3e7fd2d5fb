//! Missing and invalid input, and the limit on pairs.

use std::ops::ControlFlow;

use geocell_join::{Edges, Lat, Lng, MAX_PAIRS, Polygon, Position, Radius, Shape, Sites, Zones};
use geocell_shape::Conventions;

use crate::{at, read};

fn square() -> Shape {
    read("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))", Conventions::default())
}

#[test]
fn a_row_without_a_place_matches_nothing_and_a_longitude_wraps() {
    let lats = Lat(&[f64::NAN, 1.0, 1.0, f64::NAN, 1.0][..]);
    let lngs = Lng(&[1.0, f64::NAN, 361.0, f64::INFINITY, -719.0][..]);
    let zones = Zones::new([Shape::default(), square()]).unwrap();
    let mut found = [zones.locate(at(1.0, 1.0)); 5];
    zones.locate_batch(lats, lngs, &mut found).unwrap();
    assert_eq!(found.map(|zone| zone.map(Position::index)), [None, None, Some(1), None, Some(1)]);

    let none = Zones::new([] as [Shape; 0]).unwrap();
    none.locate_batch(lats, lngs, &mut found).unwrap();
    assert_eq!(
        (found, none.is_empty(), zones.is_empty(), zones.len()),
        ([None; 5], true, false, 2)
    );

    let sites = Sites::new([at(1.0, 1.0)]).unwrap();
    let mut nearest = [sites.nearest(at(5.0, 5.0)); 5];
    sites.nearest_batch(lats, lngs, Radius::ANY, &mut nearest).unwrap();
    assert_eq!(
        nearest.map(|near| near.map(|near| near.metres)),
        [None, None, Some(0.0), None, Some(0.0)]
    );
    assert!(sites.pairs(lats, lngs, Radius::ANY).unwrap().iter().map(|&(row, _)| row).eq([2, 4]));
}

#[test]
fn a_visitor_can_stop() {
    let degrees = [1.0; 600];
    let mut rows = 0;
    let stopped =
        Zones::new([square()]).unwrap().for_each_row(Lat(&degrees), Lng(&degrees), |row, _| {
            rows += 1;
            if row == 300 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    assert_eq!((stopped, rows), (Ok(()), 301));
}

#[test]
fn errors() {
    let zones = Zones::new([square()]).unwrap();
    let mut lats = [0.0; 400];
    lats[333] = 91.0;
    let with_a_point = read(
        "GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1, 0 0)), POINT (1 1))",
        Conventions::default(),
    );
    let antipodal = Shape::from(Polygon::new([at(0.0, 0.0), at(180.0, 0.0), at(90.0, 40.0)]));
    let crowd = Sites::new(vec![at(0.0, 0.0); 1 << 16]).unwrap();
    let zeros = vec![0.0; (MAX_PAIRS >> 16) + 1];
    assert_eq!(crowd.count_pairs(Lat(&zeros[1..]), Lng(&zeros[1..]), Radius::ANY), Ok(MAX_PAIRS));
    let errors = [
        zones.pairs(Lat(&lats), Lng(&[0.0; 400])).err(),
        zones.pairs(Lat(&[0.0]), Lng(&[f64::INFINITY])).err(),
        zones.pairs(Lat(&[0.0]), Lng(&[])).err(),
        zones.locate_batch(Lat(&[0.0]), Lng(&[0.0]), &mut []).err(),
        crowd.nearest_batch(Lat(&[]), Lng(&[]), Radius::ANY, &mut [None]).err(),
        Zones::new([square(), Shape::line([at(0.0, 0.0), at(1.0, 1.0)])]).err(),
        Zones::new([with_a_point]).err(),
        Zones::new([antipodal.with_edges(Edges::GreatCircle)]).err(),
        Radius::from_metres(-1.0).err(),
        Radius::from_metres(f64::NAN).err(),
        crowd.pairs(Lat(&zeros), Lng(&zeros), Radius::ANY).err(),
    ];
    insta::assert_snapshot!(errors.map(|error| error.unwrap().to_string()).join("\n"));
}
