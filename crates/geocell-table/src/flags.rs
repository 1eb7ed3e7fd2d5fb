//! What a user can say about a table, where it does not say so itself.

use crate::Grid;

/// The flags of any table.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(skip)]
pub struct Flags {
    /// The first row is no header. Columns are given by their numbers, from 1
    #[arg(long)]
    pub no_header: bool,
    /// The mark before a number's fraction, which settles 1,234 and 1.234 [default: that of the
    /// table's other numbers]
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<DecimalMark>,
    /// Take the geometries as WGS 84 degrees, whichever system the file names
    #[arg(long)]
    pub assume_wgs84: bool,
    /// Take bad values as missing, and count them
    #[arg(long)]
    pub skip_invalid: bool,
    /// The columns of numbers that [`Table::scan`](crate::Table::scan) gives.
    #[arg(skip)]
    pub numbers: Vec<String>,
}

/// The flags that say where a table has its places.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(skip)]
pub struct PlaceFlags {
    /// The name of the latitude column [default: lat, latitude, y and the like]
    #[arg(long, value_name = "COLUMN")]
    pub lat: Option<String>,
    /// The name of the longitude column [default: lon, lng, long, longitude, x and the like]
    #[arg(long, value_name = "COLUMN", alias = "lng")]
    pub lon: Option<String>,
    /// The name of one column with both: WKT, WKB, or a pair such as "48.86, 2.35"
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon"])]
    pub point: Option<String>,
    /// Which comes first in a pair [default: as the column's name says, or else lat-lon]
    #[arg(long, value_name = "ORDER")]
    pub point_order: Option<Order>,
    /// A column that says N or S, E or W, or `none`; may be repeated [default: `lat_dir`, NS and the like]
    #[arg(long, value_name = "COLUMN")]
    pub hemisphere: Vec<String>,
}

/// The flags that say where a table has its cells.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(skip)]
pub struct CellFlags {
    /// The name of the column of cells, as text or as IDs
    #[arg(long, value_name = "COLUMN")]
    pub cell: Option<String>,
    /// Whose cells they are [default: as the column's name or its first cells say]
    #[arg(long)]
    pub grid: Option<Grid>,
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// The order of two coordinates in one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Order {
    /// As people write them
    LatLon,
    /// As GeoJSON and PostGIS do
    LonLat,
}
