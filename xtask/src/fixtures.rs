//! The golden files. `fixtures/README.md` says what each one is.

use std::path::Path;

use s2tiles_io::{Compression, Metadata, Surface, TileAddress, Writer, Zoom};
use xshell::Shell;

use crate::{generated::Mode, inputs, tools::Tools};

pub(crate) fn run(sh: &Shell, mode: Mode) -> anyhow::Result<()> {
    let tools = &Tools::install(sh)?;
    sh.remove_path("target/fixtures")?;
    let fresh = &sh.create_dir("target/fixtures")?;
    let places = inputs::places(tools)?;
    let countries = places.join("countries-110m.geojson");

    tools.script("world.py").arg(&countries).arg(fresh.join("world.mbtiles")).run()?;
    tools.script("large_cities.js").arg(fresh.join("places.csv")).run()?;
    tools.script("s2_cells.py").arg(sh.create_dir(fresh.join("s2"))?).run()?;
    tools.script("h3_cells.py").arg(sh.create_dir(fresh.join("h3"))?).run()?;
    tools.script("shapes.py").arg(sh.create_dir(fresh.join("shapes"))?).arg(&places).run()?;
    tools.script("measures.py").arg(sh.create_dir(fresh.join("measures"))?).run()?;
    archive(tools, &sh.create_dir(fresh.join("archives"))?.join("mixed.s2tiles"))?;
    mode.apply(sh, fresh, Path::new("fixtures"))
}

/// Writes tiles whose bytes are their addresses, and has a reader in Python find each one.
fn archive(tools: &Tools<'_>, path: &Path) -> anyhow::Result<()> {
    let mut addresses = vec!["7/100/27".parse()?, "4/30/123456789/987654321".parse()?];
    addresses.extend(Surface::all().map(TileAddress::whole));
    for zoom in Zoom::all().skip(1) {
        addresses.push(TileAddress::new(Surface::WebMercator, zoom, zoom.width() - 1, 0)?);
    }

    let mut writer = Writer::create(path, Compression::None)?;
    for &address in &addresses {
        writer.add(address, address.to_string().as_bytes())?;
    }
    writer.finish(&Metadata::from_json(br#"{"name":"mixed"}"#)?)?;
    let names = addresses.iter().map(TileAddress::to_string);
    Ok(tools.script("check_archive.py").arg(path).args(names).quiet().run()?)
}
