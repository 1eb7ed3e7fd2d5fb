//! The benchmarks of cells. A full run builds these, peers and all, for this very processor.

mod h3_cells;
mod nulls;
mod s2_cells;
#[cfg(feature = "shapes")]
mod shapes;

use h3_grid::LatLng;

fn main() {
    benchmarks::run(&[
        ("s2/", s2_cells::bench),
        ("h3/", h3_cells::bench),
        ("s2/nulls", nulls::s2),
        ("h3/nulls", nulls::h3),
        #[cfg(feature = "shapes")]
        ("s2/cover", shapes::cover),
        #[cfg(feature = "shapes")]
        ("h3/fill", shapes::fill),
        #[cfg(feature = "shapes")]
        ("h3/trace", shapes::trace),
    ]);
}

/// Whether a peer's degrees are those of `centers`, but for rounding.
fn are_near(degrees: impl IntoIterator<Item = (f64, f64)>, centers: &[LatLng]) -> bool {
    let is_near = |((lat, lng), center): ((f64, f64), &LatLng)| {
        (lat - center.lat()).abs() < 1e-10 && (lng - center.lng()).abs() < 1e-10
    };
    degrees.into_iter().zip(centers).filter(|&it| is_near(it)).count() == centers.len()
}

/// The degrees in an official library's result.
fn degrees(words: &[u64]) -> impl Iterator<Item = (f64, f64)> {
    words.as_chunks().0.iter().map(|&[lat, lng]| (f64::from_bits(lat), f64::from_bits(lng)))
}

/// Each text as two words, with zeros after it.
fn text_words(texts: &[String]) -> Vec<u64> {
    let padded = String::from_iter(texts.iter().map(|text| format!("{text:\0<16}")));
    padded.as_bytes().as_chunks().0.iter().copied().map(u64::from_ne_bytes).collect()
}
