use std::io;

use anyhow::bail;
use geocell_shell::printable;
use geocell_table::{Cell, parse_cell};
use h3_grid::{DirectedEdgeIndex, EdgeGeometry, Fields, Index, VertexGeometry, VertexIndex};
use s2_cell::CellId;

use crate::{
    destination::Out,
    sizes::{AREAS, in_units},
};

/// Lay out the bits of an S2 or H3 value, with its place and size, or say why it is neither
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  geocell inspect 89c25\n  geocell inspect 8928308280fffff\n  geocell inspect -8520146389961801728"
)]
pub(crate) struct Inspect {
    /// A token, an H3 string, or a signed or unsigned decimal
    #[arg(allow_negative_numbers = true)]
    value: String,
}

impl Inspect {
    pub(crate) fn run(self, out: Out<'_>) -> anyhow::Result<()> {
        let text = self.value.trim();
        let hex = text.strip_prefix("0x").unwrap_or(text);
        let number = text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok();
        let is_hex = number.is_none() || (text.len() <= 16 && !text.starts_with(['-', '+']));

        let mut s2 = Vec::from_iter(number.map(|id| ("a decimal", CellId::new(id))));
        let mut h3 = Vec::from_iter(number.map(|bits| ("a decimal", Index::new(bits))));
        if text.contains('/') {
            s2.push(("a face and digits", CellId::from_face_digits(text)));
        } else if is_hex {
            // `0x` may come before an ID or before a token.
            let id =
                parse_cell(text).ok().map(|(cell, _)| cell).filter(|&cell| hex.parse() != Ok(cell));
            s2.push(id.map_or(("a token", hex.parse()), |cell| ("hexadecimal", Ok(cell))));
            h3.push(("hexadecimal", hex.parse()));
        }

        let mut gap = "";
        for (form, cell) in s2.iter().filter_map(|(form, cell)| Some((form, cell.ok()?))) {
            writeln!(out, "{}S2 cell, read as {form}", std::mem::replace(&mut gap, "\n"))?;
            describe_s2(out, cell)?;
        }
        for (form, index) in h3.iter().filter_map(|(form, index)| Some((form, index.ok()?))) {
            writeln!(
                out,
                "{}H3 {}, read as {form}",
                std::mem::replace(&mut gap, "\n"),
                index.mode()
            )?;
            describe_h3(out, index)?;
        }
        if !gap.is_empty() {
            return Ok(());
        }
        for (form, error) in s2.iter().filter_map(|(form, cell)| Some((form, cell.err()?))) {
            writeln!(out, "Not S2, read as {form}: {}", printable(&error.to_string()))?;
        }
        for (form, error) in h3.iter().filter_map(|(form, index)| Some((form, index.err()?))) {
            writeln!(out, "Not H3, read as {form}: {}", printable(&error.to_string()))?;
            if let h3_grid::Error::Index { bits, .. } = error {
                writeln!(out, "{}", Fields::new(bits))?;
            }
        }
        bail!("{text:?} is valid in neither grid")
    }
}

fn row(out: Out<'_>, label: &str, value: impl std::fmt::Display) -> io::Result<()> {
    writeln!(out, "{label:<12}{value}")
}

fn describe_s2(out: Out<'_>, cell: CellId) -> io::Result<()> {
    let bits = format!("{:064b}", cell.get());
    let (digits, rest) = bits[3..].split_at(2 * usize::from(cell.level().get()));
    row(out, "token", cell)?;
    row(out, "unsigned", cell.get())?;
    row(out, "signed", i64::from(cell))?;
    row(out, "face", format_args!("{}      {}", &bits[..3], cell.face()))?;
    row(out, "position", digits)?;
    row(out, "trailing", rest)?;
    row(out, "level", cell.level())?;
    row(out, "digits", cell.to_face_digits())?;
    place_and_size(out, cell)
}

fn describe_h3(out: Out<'_>, index: Index) -> io::Result<()> {
    row(out, "index", index)?;
    row(out, "decimal", index.get())?;
    writeln!(out, "{}", Fields::new(index.get()))?;
    if let Ok(edge) = DirectedEdgeIndex::try_from(index) {
        row(out, "from", format_args!("{} at {:.8}", edge.origin(), edge.origin().center()))?;
        row(
            out,
            "to",
            format_args!("{} at {:.8}", edge.destination(), edge.destination().center()),
        )?;
        row(out, "length", format_args!("{:.3} m", edge.length_m()))
    } else if let Ok(vertex) = VertexIndex::try_from(index) {
        row(out, "owner", vertex.owner())?;
        row(out, "place", format_args!("{:.8}", vertex.lat_lng()))
    } else {
        row(out, "shape", if index.cell().is_pentagon() { "pentagon" } else { "hexagon" })?;
        place_and_size(out, index.cell())
    }
}

fn place_and_size(out: Out<'_>, cell: impl Cell) -> io::Result<()> {
    row(out, "center", format_args!("{:.8}", cell.center()))?;
    row(out, "area", in_units(cell.area_m2(), AREAS, 3))
}
