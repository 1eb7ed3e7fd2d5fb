//! Real inputs from public data, built once under `target/inputs`.

use std::path::PathBuf;

use crate::tools::{Tools, once};

/// Returns the folder of `countries-110m.geojson`, `countries-10m.geojson`, `cities.csv` and
/// `cities.geojsonl`.
pub(crate) fn places(tools: &Tools<'_>) -> anyhow::Result<PathBuf> {
    const FOLDER: &str = "target/inputs/places";
    once(tools.sh, FOLDER, include_str!("../scripts/places.js"), || {
        Ok(tools.script("places.js").arg(FOLDER).run()?)
    })?;
    Ok(tools.sh.current_dir().join(FOLDER))
}

/// Returns the folder of the dense `world9` and the sparse `cities14`, as MBTiles and PMTiles.
/// `fine7` and `coarse7` are different layers over the same addresses.
pub(crate) fn tilesets(tools: &Tools<'_>) -> anyhow::Result<PathBuf> {
    const FOLDER: &str = "target/inputs/tilesets";
    const SETS: [(&str, &str, &str); 4] = [
        ("world9", "-z9", "countries-10m.geojson"),
        ("cities14", "-z14", "cities.geojsonl"),
        ("fine7", "-z7", "countries-10m.geojson"),
        ("coarse7", "-z7", "countries-110m.geojson"),
    ];
    let (places, folder) = (places(tools)?, tools.sh.current_dir().join(FOLDER));
    once(tools.sh, FOLDER, &format!("{SETS:?}"), || {
        let _here = tools.sh.push_dir(&places);
        for (name, max_zoom, source) in SETS {
            let [mbtiles, pmtiles] =
                ["mbtiles", "pmtiles"].map(|format| folder.join(name).with_extension(format));
            tools.command("tippecanoe").args(["-q", max_zoom, source, "-o"]).arg(&mbtiles).run()?;
            tools.command("pmtiles-convert").args([mbtiles, pmtiles]).run()?;
        }
        Ok(())
    })?;
    Ok(folder)
}
