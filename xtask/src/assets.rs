//! What the viewer has of others: OpenLayers as it is published, and Natural Earth's coasts and borders.

use std::{
    io::{Read, Write},
    path::Path,
};

use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use xshell::Shell;

use crate::{generated::Mode, tools::Tools};

pub(crate) fn run(sh: &Shell, mode: Mode) -> anyhow::Result<()> {
    let tools = Tools::install(sh)?;
    let (package, committed) =
        (tools.modules().join("ol"), Path::new("crates/s2tiles-server/vendor"));
    sh.remove_path("target/assets")?;
    let fresh = sh.create_dir("target/assets")?;
    sh.copy_file(package.join("LICENSE.md"), fresh.join("LICENSE-OpenLayers.md"))?;
    let files = [
        ("ol.js.gz", sh.read_binary_file(package.join("dist/ol.js"))?),
        ("ol.css.gz", sh.read_binary_file(package.join("ol.css"))?),
        ("coasts.json.gz", tools.script("coasts.js").read()?.into()),
    ];
    for (name, plain) in files {
        let mut old = Vec::new();
        let mut packed = sh.read_binary_file(committed.join(name)).unwrap_or_default();
        // Another compressor's bytes for the same text are no drift.
        if GzDecoder::new(&packed[..]).read_to_end(&mut old).is_err() || old != plain {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
            encoder.write_all(&plain)?;
            packed = encoder.finish()?;
        }
        sh.write_file(fresh.join(name), packed)?;
    }
    mode.apply(sh, &fresh, committed)
}
