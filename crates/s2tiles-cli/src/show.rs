use std::io::{self, Write};

use indicatif::DecimalBytes;
use s2tiles_io::{Center, LatLngBounds, VectorLayer};
use s2tiles_store::{Format, Store, Surface};
use serde_json::json;

use crate::{
    access::Access,
    arguments::Tileset,
    stats::Stats,
    text::{row, warn},
};

/// Show a tileset's header and metadata
#[derive(clap::Args)]
#[command(after_help = "Examples:
  s2tiles show world.s2tiles --json
  s2tiles show world.mbtiles --stats")]
pub(crate) struct Show {
    #[command(flatten)]
    tileset: Tileset,
    /// Print one JSON object, with all of the metadata
    #[arg(long)]
    json: bool,
    /// Add the tiles and bytes of each zoom, and the largest tiles. It reads all directories
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    access: Access,
}

impl Show {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let (stats, store) = self.tileset.with_restarts(&self.access, |store| {
            Ok((self.stats.then(|| Stats::of(&store)).transpose()?, store))
        })?;
        warn(store.location(), store.warnings());
        if self.json {
            return Ok(json(out, &store, stats.as_ref())?);
        }
        table(out, &store)?;
        Ok(stats.map_or(Ok(()), |stats| stats.print(out))?)
    }
}

fn json(out: &mut impl Write, store: &Store, stats: Option<&Stats>) -> io::Result<()> {
    let mut object = json!({
        "compression": store.compression().to_string(),
        "faces": store.surfaces().filter_map(Surface::face_number).collect::<Vec<_>>(),
        "file_bytes": store.file_len(),
        "format": store.format().extension().unwrap_or("folder"),
        "max_zoom": store.zooms().end().get(),
        "metadata": store.metadata().as_map(),
        "web_mercator": store.surfaces().any(|surface| surface == Surface::WebMercator),
    });
    if let Some(stats) = stats {
        object["stats"] = stats.json();
    }
    writeln!(out, "{object:#}")
}

fn table(out: &mut impl Write, store: &Store) -> io::Result<()> {
    let (metadata, is_other) = (store.metadata(), store.format() != Format::S2Tiles);
    // An S2Tiles header has no least zoom.
    let min_zoom = if is_other { Some(*store.zooms().start()) } else { metadata.min_zoom() };
    let list = |items: Vec<String>| (!items.is_empty()).then(|| items.join(", "));
    let sides = |bounds: LatLngBounds| {
        let latitudes = format!("{} to {}", bounds.south(), bounds.north());
        format!("latitude {latitudes}, longitude {} to {}", bounds.west(), bounds.east())
    };
    let place = |Center { point, zoom }| {
        format!("latitude {}, longitude {}, zoom {zoom}", point.lat(), point.lng())
    };
    let rows = [
        ("name", metadata.name().map(String::from)),
        ("description", metadata.description().map(String::from)),
        ("attribution", metadata.attribution_html()),
        (
            "tiles on",
            list(store.surfaces().map(|it| it.to_string()).collect()).or(Some("nothing".into())),
        ),
        ("type", metadata.kind().map(|kind| kind.to_string())),
        ("extension", metadata.extension().map(String::from)),
        ("layers", list(metadata.vector_layers().map(VectorLayer::id).map(String::from).collect())),
        ("min zoom", min_zoom.map(|zoom| zoom.to_string())),
        ("max zoom", Some(store.zooms().end().to_string())),
        ("bounds", metadata.bounds().map(sides)),
        ("center", metadata.center().map(place)),
        ("compression", Some(store.compression().to_string())),
        ("file", store.file_len().map(|len| DecimalBytes(len).to_string())),
        ("format", is_other.then(|| store.format().to_string())),
    ];
    rows.into_iter()
        .try_for_each(|(label, value)| value.map_or(Ok(()), |value| row(out, label, value)))
}
