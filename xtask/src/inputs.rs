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

/// Returns the folder of `cities4m.csv`, which has the cities 30 times over, and `points4m.parquet`.
pub(crate) fn tables(tools: &Tools<'_>) -> anyhow::Result<PathBuf> {
    const FOLDER: &str = "target/inputs/tables";
    let (cities, folder) = (places(tools)?.join("cities.csv"), tools.sh.current_dir().join(FOLDER));
    once(tools.sh, FOLDER, include_str!("../scripts/points.py"), || {
        let text = tools.sh.read_file(&cities)?;
        let (header, rows) = text.split_once('\n').unwrap_or_default();
        tools
            .sh
            .write_file(folder.join("cities4m.csv"), format!("{header}\n{}", rows.repeat(30)))?;
        Ok(tools
            .script("points.py")
            .arg(&cities)
            .arg("4000000")
            .arg(folder.join("points4m.parquet"))
            .run()?)
    })?;
    Ok(folder)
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
