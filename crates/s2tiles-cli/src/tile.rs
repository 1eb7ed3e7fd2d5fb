use std::io::Write;

use clap::ArgGroup;
use geocell_shell::Refusal;
use s2tiles_convert::{Error, tile_as_geojson};
use s2tiles_store::{CellId, LatLng, Store, Surface, TileAddress, Zoom};

use crate::{
    access::Access,
    arguments::{Tileset, face, zoom},
};

const EXAMPLES: &str = "Examples:
  s2tiles tile world.s2tiles 3 2 4 > tile.pbf
  s2tiles tile world.s2tiles 3/2/4 --raw > tile.pbf.gz
  s2tiles tile world.s2tiles 3/2/4 --format geojson > tile.geojson
  s2tiles tile world.s2tiles --at -34.6,-58.4 --zoom 3 > tile.pbf
  s2tiles tile faces.s2tiles 3 7 0 --face 4 > tile.png
  s2tiles tile faces.s2tiles --cell 89c > tile.png";

/// Write one tile to standard output, decompressed
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    override_usage = "s2tiles tile <TILESET> <Z> <X> <Y> [--face <F>] [--raw]
       s2tiles tile <TILESET> <[F/]Z/X/Y> [--raw]
       s2tiles tile <TILESET> --at <LAT,LON> --zoom <Z> [--raw]
       s2tiles tile <TILESET> --cell <CELL> [--raw]",
    allow_negative_numbers = true,
    group = ArgGroup::new("which").required(true).args(["z", "at", "cell"]),
)]
pub(crate) struct Tile {
    #[command(flatten)]
    tileset: Tileset,
    /// The zoom, or a whole address as `list` prints it
    #[arg(value_parser = start)]
    z: Option<Start>,
    /// The column
    x: Option<u32>,
    /// The row; on Web Mercator it counts from the north
    y: Option<u32>,
    /// The S2 face that Z, X and Y are on [default: Web Mercator]
    #[arg(long, value_name = "F", value_parser = face, conflicts_with_all = ["at", "cell"])]
    face: Option<Surface>,
    /// The tile that holds this place, in degrees
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true, requires = "zoom")]
    at: Option<LatLng>,
    /// The zoom for --at
    #[arg(long, value_name = "Z", value_parser = zoom, conflicts_with_all = ["z", "cell"])]
    zoom: Option<Zoom>,
    /// The tile of this S2 cell, as a token or a decimal ID
    #[arg(long, value_parser = crate::region::cell)]
    cell: Option<CellId>,
    /// Write the bytes as they are stored
    #[arg(long)]
    raw: bool,
    /// Write a vector tile's features in this format
    #[arg(long, conflicts_with = "raw")]
    format: Option<Decoded>,
    #[command(flatten)]
    access: Access,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Decoded {
    Geojson,
}

#[derive(Clone, Copy)]
enum Start {
    Zoom(Zoom),
    Address(TileAddress),
}

fn start(text: &str) -> Result<Start, String> {
    if text.contains('/') {
        text.parse().map(Start::Address).map_err(|error| error.to_string())
    } else {
        zoom(text).map(Start::Zoom)
    }
}

enum Request {
    Address(TileAddress),
    Place(LatLng, Zoom),
}

impl Tile {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let request = self.request()?;
        self.tileset.with_restarts(&self.access, |store| {
            let addresses = match request {
                Request::Address(address) => vec![address],
                Request::Place(point, zoom) => {
                    store.check_grid()?;
                    store.addresses_at(point, zoom).collect()
                }
            };
            let tile = addresses
                .into_iter()
                .find_map(|address| self.read(&store, address).transpose())
                .transpose()?;
            let absent =
                || Refusal::Absent(format!("{}: {}", store.location(), request.why_absent(&store)));
            Ok(out.write_all(&tile.ok_or_else(absent)?)?)
        })
    }

    fn read(&self, store: &Store, address: TileAddress) -> anyhow::Result<Option<Vec<u8>>> {
        Ok(match self.format {
            Some(Decoded::Geojson) => {
                // The hints for the converter's errors name flags that this command does not have.
                let json = tile_as_geojson(store, address).map_err(|error| match error {
                    Error::InvalidTile { .. } => anyhow::anyhow!("{error}"),
                    other => other.into(),
                });
                json?.map(|json| format!("{json}\n").into())
            }
            None if self.raw => store.stored_tile(address)?.map(Vec::from),
            None => store.tile(address)?.map(Vec::from),
        })
    }

    fn request(&self) -> Result<Request, Refusal> {
        match *self {
            Self { cell: Some(cell), .. } => Ok(Request::Address(cell.into())),
            Self { at: Some(point), zoom: Some(zoom), .. } => Ok(Request::Place(point, zoom)),
            Self { z: Some(Start::Address(address)), x: None, face: None, .. } => {
                Ok(Request::Address(address))
            }
            Self { z: Some(Start::Zoom(zoom)), x: Some(x), y: Some(y), face, .. } => {
                let address = TileAddress::new(face.unwrap_or(Surface::WebMercator), zoom, x, y);
                address.map(Request::Address).map_err(|error| Refusal::Usage(error.to_string()))
            }
            _ => Err(Refusal::Usage(
                "name a tile by Z X Y or Z/X/Y, by --at and --zoom, or by --cell".into(),
            )),
        }
    }
}

impl Request {
    fn why_absent(&self, store: &Store) -> String {
        let has = |surface| store.surfaces().any(|it| it == surface);
        let (what, zoom) = match *self {
            Self::Address(address) => (address.to_string(), address.zoom()),
            Self::Place(point, zoom) => (format!("at {point} at zoom {zoom}"), zoom),
        };
        let max_zoom = *store.zooms().end();
        let reason = match *self {
            _ if zoom > max_zoom => format!(": the archive ends at zoom {max_zoom}"),
            Self::Address(address) if !has(address.surface()) => {
                format!(": the archive has no tiles on {}", address.surface())
            }
            Self::Place(point, _)
                if has(Surface::WebMercator)
                    && TileAddress::from_lat_lng(point, zoom).is_none() =>
            {
                ": Web Mercator ends at 85.05° north and south".into()
            }
            _ => String::new(),
        };
        format!("no tile {what}{reason}")
    }
}
