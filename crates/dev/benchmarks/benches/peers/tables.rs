//! Tagging four million rows, file to file, against PyPI's `polars` with `polars-h3`.

use std::fs;

use criterion::Criterion;

use crate::{Job, ours, provided, python, run};

/// Lazy and streaming, which is the peer at its fastest.
const POLARS: &str = "
import sys, polars, polars_h3
cell = polars_h3.latlng_to_cell('lat', 'lon', 9, return_dtype=polars.Utf8)
polars.scan_csv(sys.argv[1]).with_columns(h3_9=cell).sink_csv(sys.argv[2])";

pub(crate) fn bench(criterion: &mut Criterion) {
    let folder = provided("GEOCELL_BENCH_PLACES");
    let cities = fs::read_to_string(folder.join("cities.csv")).unwrap();
    let (header, rows) = cities.split_once('\n').unwrap();
    let [input, output] = ["cities-30.csv", "tagged.csv"].map(|name| folder.join(name));
    fs::write(&input, format!("{header}\n{}", rows.repeat(30))).unwrap();

    Job::new(criterion, "cli/tag", 1)
        .slow()
        .whole("geocell", || {
            run(ours("geocell").arg("tag").arg(&input).args(["--h3", "9", "-o"]), &output);
        })
        .whole("polars-h3", || run(python("python").args(["-c", POLARS]).arg(&input), &output));
}
