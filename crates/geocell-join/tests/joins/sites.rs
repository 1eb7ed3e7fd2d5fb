//! Sites beside a look at each of them.

use geocell_join::{Lat, LatLng, Lng, Neighbor, Radius, Sites};
use proptest::prelude::*;

use crate::{at, degrees};

fn plain(neighbor: Neighbor) -> (usize, f64) {
    (neighbor.site.index(), neighbor.metres)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    /// On a grid, many sites are at one place or equally far.
    #[test]
    fn every_way_of_asking_finds_the_same(
        seed: u64,
        len in prop_oneof![0..70_usize, 0..1500_usize],
        [lng, lat] in prop::sample::select(&[[0.0, 0.0], [180.0, 60.0], [20.0, 90.0]][..]),
        step in prop::sample::select(&[1e-8, 0.001, 0.5, 9.0][..]),
        is_on_a_grid: bool,
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut place = || {
            let [x, y] = [(); 2].map(|()| 40.0 * random.f64() - 20.0).map(|it| if is_on_a_grid { it.round() } else { it });
            let lat = (lat + step * y / 2.0).clamp(-90.0, 90.0);
            at(if lat.abs() == 90.0 { 0.0 } else { lng + step * x }, lat)
        };
        let places = Vec::from_iter((0..len).map(|site| Some(place()).filter(|_| site % 9 != 1)));
        let points = Vec::from_iter((0..60).map(|_| place()).chain([at(lng - 180.0, 1e-3 - lat), at(77.0, -33.0)]));
        // This reaches just to a site.
        let reach = Radius::from_metres(places.first().copied().flatten().map_or(0.0, |site| points[0].distance_m(site)))?;
        let sites = Sites::new(places.clone())?;
        prop_assert_eq!((sites.len(), sites.is_empty()), (len, len == 0));
        prop_assert_eq!(&sites.to_places(), &places);

        let (lats, lngs) = degrees(&points);
        for radius in [Radius::ANY, reach, Radius::from_metres(0.0)?] {
            let mut nearest = vec![None; points.len()];
            sites.nearest_batch(Lat(&lats), Lng(&lngs), radius, &mut nearest)?;
            let mut pairs = Vec::new();
            for (row, &point) in points.iter().enumerate() {
                let all = places.iter().enumerate().filter_map(|(site, &place)| Some((site, point.distance_m(place?))));
                let within = Vec::from_iter(all.filter(|&(_, metres)| metres <= radius.metres()));
                let least = within.iter().map(|&(_, metres)| metres).fold(f64::MAX, f64::min);
                prop_assert_eq!(nearest[row].map(plain), within.iter().copied().find(|&(_, metres)| metres <= least + 2e-8));
                prop_assert_eq!(sites.nearest_within(point, radius), nearest[row]);
                let found = sites.within(point, radius);
                prop_assert_eq!(Vec::from_iter(found.iter().copied().map(plain)), within);
                pairs.extend(found.into_iter().map(|neighbor| (row, neighbor)));
            }
            prop_assert_eq!(sites.count_pairs(Lat(&lats), Lng(&lngs), radius)?, pairs.len());
            prop_assert_eq!(sites.pairs(Lat(&lats), Lng(&lngs), radius)?, pairs);
        }
    }
}

#[test]
fn a_tie_goes_to_the_first_in_spite_of_rounding() {
    let first = |sites: [LatLng; 2], point| {
        [sites, [sites[1], sites[0]]]
            .map(|sites| Sites::new(sites).unwrap().nearest(point).unwrap().site.index())
    };
    assert_eq!(first([at(170.1, 3.0), at(170.3, 3.0)], at(170.2, 3.0)), [0, 0]);
    assert_eq!(first([at(1.0, 0.0), at(0.0, 1.0)], at(0.0, 0.0)), [0, 0]);
    assert_eq!(first([at(10.0, 89.0), at(-123.0, 89.0)], at(0.0, 90.0)), [0, 0]);
    assert_eq!(first([at(-180.0, 5.0), at(180.0, 5.0)], at(179.0, 0.0)), [0, 0]);
    assert_eq!(first([at(1.0, 0.0), at(0.0, 1.0 + 1e-12)], at(0.0, 0.0)), [0, 1]);
}

#[test]
fn a_pole_is_one_place() {
    let sites = Sites::new([at(10.0, -90.0), at(77.0, -90.0)]).unwrap();
    let found = sites.within(at(77.0, -90.0), Radius::from_metres(0.0).unwrap());
    assert_eq!(Vec::from_iter(found.into_iter().map(plain)), [(0, 0.0), (1, 0.0)]);
}

#[test]
fn a_site_takes_the_bytes_that_the_docs_say() {
    let sites = Sites::new((0..6400).map(|site| at(f64::from(site) / 100.0, 0.0))).unwrap();
    assert_eq!(sites.bytes().div_ceil(sites.len()), 54);
}
