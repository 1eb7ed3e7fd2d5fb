use s2_region::{CellId, Coverer, LatLngBounds, Region};
use serde::Deserialize;
use test_support::{countries, digest, json_lines};

use crate::{level, place, polygon};

/// Our areas as shares of the official ones: of coverings, and of interior coverings.
#[derive(Default)]
struct Shares([Vec<f64>; 2]);

impl Shares {
    fn add(&mut self, region: &Region, official: &[f64]) {
        let area = |cells: &[CellId]| cells.iter().map(|cell| cell.area_steradians()).sum::<f64>();
        let per_budget = official.chunks((official.len() / 3).max(1));
        for ((min, step, budget), official) in
            [(0, 1, 8), (0, 1, 100), (2, 2, 30)].into_iter().zip(per_budget)
        {
            let coverer = Coverer::new().min_level(level(min)).level_step(step).max_cells(budget);
            let covering = coverer.covering(region).unwrap();
            assert!(covering.len() <= budget.max(region.cells(level(min)).count()));
            assert!(covering.iter().all(|cell| (cell.level().get() - min) % step == 0));
            self.0[0].push(area(&covering) / official[0]);
            if let Some(official) = official.get(1).filter(|&&area| area > 0.0) {
                self.0[1].push(area(&coverer.interior_covering(region).unwrap()) / official);
            }
        }
    }

    fn assert_close(self) {
        let [outer, inner] = self.0.map(|shares| shares.iter().sum::<f64>() / shares.len() as f64);
        assert!(outer < 1.05 && inner > 0.95, "{outer} and {inner}");
    }
}

#[test]
fn caps_rectangles_and_lines() {
    #[derive(Debug, Deserialize)]
    enum Shape {
        Cap((f64, f64), f64),
        Box([(f64, f64); 2]),
        Line([(f64, f64); 2]),
    }
    #[derive(Deserialize)]
    struct Official {
        shape: Shape,
        level: u8,
        cells: u64,
        areas: Vec<f64>,
    }
    let mut shares = Shares::default();
    for official in json_lines::<Official>("shapes/simple.jsonl") {
        let region = match official.shape {
            Shape::Cap(center, radius) => Region::cap(place(center), radius).unwrap(),
            Shape::Box([low, high]) => LatLngBounds::new(place(low), place(high)).unwrap().into(),
            Shape::Line(ends) => Region::line(&ends.map(place)).unwrap(),
        };
        assert_eq!(
            digest(region.cells(level(official.level)).map(u64::from)),
            official.cells,
            "{:?}",
            official.shape
        );
        shares.add(&region, &official.areas);
    }
    shares.assert_close();
}

fn assert_countries(scale: &str) {
    let mut shares = Shares::default();
    for (index, country) in countries(scale).into_iter().enumerate() {
        let region: Region = country.answered_parts().map(polygon).collect();
        let fixed = Coverer::new().min_level(level(country.level)).max_level(level(country.level));
        assert_eq!(
            digest(region.cells(level(country.level)).map(u64::from)),
            country.cells,
            "country {index}"
        );
        assert!(region.cells(level(country.level)).eq(fixed.covering(&region).unwrap()));
        shares.add(&region, &country.areas);
    }
    shares.assert_close();
}

#[test]
fn countries_at_110m() {
    assert_countries("110m");
}

#[test]
#[ignore = "conformance"]
fn countries_at_10m() {
    assert_countries("10m");
}
