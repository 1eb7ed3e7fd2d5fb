//! The flags that several subcommands have, and the settings that they stand for.

use std::path::PathBuf;

use geocell_shell::{one_of, parse_bytes, small_number};
use geocell_table::{
    Cell, CellForm, DecimalMark, Encoding, Figure, Grid, Ids, Order, Quotes, Settings, Weight,
};

pub(crate) const TABLE_HELP: &str = "CSV or other delimited text, GeoJSON, Parquet, or folders of them, as one table; - is standard input";
pub(crate) const READING: &str = "Reading the table";

pub(crate) const GRIDS: &[(&str, Grid, &str)] =
    &[("h3", Grid::H3, "Hexagons"), ("s2", Grid::S2, "Squares on the faces of a cube")];

pub(crate) const IDS_HELP: &str =
    "How cells are written [default: unsigned in Parquet, and else text]";
pub(crate) const IDS: &[(&str, Ids, &str)] = &[
    ("text", Ids::Text, "H3 strings and S2 tokens"),
    ("unsigned", Ids::Unsigned, "Unsigned 64-bit integers"),
    ("signed", Ids::Signed, "The same bits as signed integers, for Spark and SQL"),
];

pub(crate) const CELL_FORM_HELP: &str =
    "What an S2 cell of nothing but digits is [default: as the column's other cells show]";
pub(crate) const CELL_FORMS: &[(&str, CellForm, &str)] =
    &[("id", CellForm::Id, "A decimal ID"), ("token", CellForm::Token, "A token, such as 487")];

/// The flag that gives a grid's size.
pub(crate) const fn size_flag(grid: Grid) -> &'static str {
    if matches!(grid, Grid::H3) { "res" } else { "level" }
}

pub(crate) fn parse_size<C: Cell>(text: &str) -> Result<C::Size, String> {
    let rule = format!(
        "a {} is a whole number from 0 to {}",
        C::GRID.size_name(),
        C::GRID.finest().number()
    );
    small_number(text, C::Size::try_from, &rule)
}

/// Those of any file.
#[derive(Default, clap::Args)]
#[group(skip)]
pub(crate) struct FileFlags {
    /// The encoding of text that is not UTF-8, such as windows-1252. Text that is only copied needs none
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The first row is no header. Columns are given by their numbers, from 1
    #[arg(long)]
    no_header: bool,
    /// What a quote at the start of a field is [default: as in CSV; between tabs, a character unless it makes a
    /// well-formed quoted field]
    #[arg(long, value_name = "RULE", value_parser = one_of(&[
        ("csv", Quotes::Csv, "It opens a field, which may hold delimiters and line ends"),
        ("none", Quotes::None, "A character like any other"),
    ]))]
    quotes: Option<Quotes>,
    /// Take bad values as missing, and count them
    #[arg(long)]
    skip_invalid: bool,
}

impl FileFlags {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        Self {
            encoding: settings.encoding,
            no_header: settings.no_header,
            quotes: settings.quotes,
            skip_invalid: settings.skip_invalid,
        } = *self;
        settings
    }
}

/// Those of a table that may have numbers and geometries.
#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct TableFlags {
    #[command(flatten)]
    file: FileFlags,
    /// The mark before a number's fraction, which settles 1,234 and 1.234 [default: that of the
    /// table's other numbers]
    #[arg(long, value_name = "MARK", value_parser = one_of(&[
        ("point", DecimalMark::Point, "1,234.5"),
        ("comma", DecimalMark::Comma, "1.234,5"),
    ]))]
    decimal_mark: Option<DecimalMark>,
    /// Take the geometries as WGS 84 degrees, whichever system the file names
    #[arg(long)]
    assume_wgs84: bool,
}

impl TableFlags {
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.file.settings();
        settings.decimal_mark = self.decimal_mark;
        settings.assume_wgs84 = self.assume_wgs84;
        settings
    }
}

/// Those of a table of places.
#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct PlaceFlags {
    /// The name of the latitude column [default: lat, latitude, y and the like]
    #[arg(long, value_name = "COLUMN")]
    lat: Option<String>,
    /// The name of the longitude column [default: lon, lng, long, longitude, x and the like]
    #[arg(long, value_name = "COLUMN", alias = "lng")]
    lon: Option<String>,
    /// The name of one column with both: WKT, WKB, or a pair such as "48.86, 2.35"
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon"])]
    point: Option<String>,
    /// Which comes first in a pair [default: as the column's name says, or else lat-lon]
    #[arg(long, value_name = "ORDER", value_parser = one_of(&[
        ("lat-lon", Order::LatLon, "As people write them"),
        ("lon-lat", Order::LonLat, "As GeoJSON and PostGIS do"),
    ]))]
    point_order: Option<Order>,
    /// A column that says N or S, E or W, or `none`; may be repeated [default: `lat_dir`, NS and the like]
    #[arg(long, value_name = "COLUMN")]
    hemisphere: Option<Vec<String>>,
    #[command(flatten)]
    table: TableFlags,
}

impl PlaceFlags {
    pub(crate) fn of_places(&self) -> Settings {
        let mut settings = self.table.settings();
        (settings.lat, settings.lon) = (self.lat.clone(), self.lon.clone());
        (settings.point, settings.point_order) = (self.point.clone(), self.point_order);
        settings.hemispheres =
            self.hemisphere.clone().map(|names| if names == ["none"] { Vec::new() } else { names });
        settings
    }

    pub(crate) fn settings(&self, figures: &Figures) -> Settings {
        let mut settings = self.of_places();
        (settings.memory, settings.temp_dir) = (figures.memory, figures.temp_dir.clone());
        settings.weight = match figures.weight.clone() {
            Some(name) if name == "none" => Weight::Rows,
            name => name.map_or(Weight::Usual, Weight::Column),
        };
        settings
    }
}

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Figures {
    /// Give the sum of a column, as `sum_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    sum: Vec<String>,
    /// Give its mean, as `mean_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    mean: Vec<String>,
    /// Give its least value, as `min_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    min: Vec<String>,
    /// Give its greatest value, as `max_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    max: Vec<String>,
    /// A column that says how many points a row stands for, in `count` and in means; or `none` [default: in a
    /// table of cells, its column `count`]
    #[arg(long, value_name = "COLUMN")]
    weight: Option<String>,
    /// The memory for the figures; those that do not fit wait in scratch files [default: 512MiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_bytes)]
    memory: Option<usize>,
    /// The folder for those files [default: that of the output, or else the system's temporary one]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
}

impl Figures {
    pub(crate) fn all(&self) -> impl Iterator<Item = Figure> {
        let (sums, means) = (self.sum.iter().map(Figure::sum), self.mean.iter().map(Figure::mean));
        sums.chain(means)
            .chain(self.min.iter().map(Figure::min))
            .chain(self.max.iter().map(Figure::max))
    }
}
