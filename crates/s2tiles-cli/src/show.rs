use std::io::{self, Write};

use indicatif::DecimalBytes;
use s2tiles_io::{Surface, VectorLayer};
use serde_json::json;

use crate::{
    arguments::{Archive, Reader},
    text::row,
};

/// Show an archive's header and metadata
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles show world.s2tiles --json")]
pub(crate) struct Show {
    #[command(flatten)]
    archive: Archive,
    /// Print one JSON object, with all of the metadata
    #[arg(long)]
    json: bool,
}

impl Show {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        self.archive
            .with(|reader| Ok(if self.json { json(out, reader) } else { table(out, reader) }?))
    }
}

fn json(out: &mut impl Write, reader: &Reader) -> io::Result<()> {
    let object = json!({
        "compression": reader.header().compression().to_string(),
        "faces": reader.surfaces().filter_map(Surface::face_number).collect::<Vec<_>>(),
        "file_bytes": reader.file_len(),
        "max_zoom": reader.header().max_zoom().get(),
        "metadata": reader.metadata().as_map(),
        "web_mercator": reader.surfaces().any(|surface| surface == Surface::WebMercator),
    });
    writeln!(out, "{object:#}")
}

fn table(out: &mut impl Write, reader: &Reader) -> io::Result<()> {
    let (header, metadata) = (reader.header(), reader.metadata());
    let list = |items: Vec<String>| (!items.is_empty()).then(|| items.join(", "));
    let rows = [
        ("name", metadata.name().map(String::from)),
        ("description", metadata.description().map(String::from)),
        ("attribution", metadata.attribution().map(String::from)),
        (
            "tiles on",
            list(reader.surfaces().map(|it| it.to_string()).collect()).or(Some("nothing".into())),
        ),
        ("type", metadata.kind().map(|kind| kind.to_string())),
        ("extension", metadata.extension().map(String::from)),
        ("layers", list(metadata.vector_layers().map(VectorLayer::id).map(String::from).collect())),
        ("min zoom", metadata.min_zoom().map(|zoom| zoom.to_string())),
        ("max zoom", Some(header.max_zoom().to_string())),
        (
            "bounds",
            metadata.bounds().map(|it| {
                format!(
                    "latitude {} to {}, longitude {} to {}",
                    it.south(),
                    it.north(),
                    it.west(),
                    it.east()
                )
            }),
        ),
        (
            "center",
            metadata.center().map(|it| {
                format!(
                    "latitude {}, longitude {}, zoom {}",
                    it.point.lat(),
                    it.point.lng(),
                    it.zoom
                )
            }),
        ),
        ("compression", Some(header.compression().to_string())),
        ("file", Some(DecimalBytes(reader.file_len()).to_string())),
    ];
    rows.into_iter()
        .try_for_each(|(label, value)| value.map_or(Ok(()), |value| row(out, label, value)))
}
