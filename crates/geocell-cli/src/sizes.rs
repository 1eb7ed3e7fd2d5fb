//! The table of a grid's levels or resolutions.

use anyhow::bail;
use geocell_shell::Refusal;
use geocell_table::Grid;

use crate::output::{Format, Printer};

pub(crate) const AREAS: [(f64, &str); 3] = [(1e6, "km²"), (1.0, "m²"), (1e-4, "cm²")];
const LENGTHS: [(f64, &str); 3] = [(1e3, "km"), (1.0, "m"), (1e-2, "cm")];

pub(crate) fn print(Printer { out, format }: Printer<'_>, grid: Grid) -> anyhow::Result<()> {
    let name = grid.size_name();
    match format {
        Format::Text => {
            writeln!(out, "{name:>10}  {:>19}  {:>15}  {:>10}", "cells", "mean area", "mean edge")?;
        }
        Format::Csv => writeln!(out, "{name},cells,area_m2,edge_m")?,
        Format::Json => write!(out, "[")?,
        Format::Geojson | Format::Wkt => bail!(Refusal::Usage(format!("a {name} has no shape"))),
    }
    for size in grid.sizes() {
        let (cells, area_m2, edge_m) =
            (size.cell_count(), size.average_area_m2(), size.average_edge_length_m());
        let size = size.number();
        match format {
            Format::Csv => writeln!(out, "{size},{cells},{area_m2},{edge_m}"),
            // Each count is a small number times a power of 2, or is below 2⁵³, so JSON does not round it.
            Format::Json => write!(
                out,
                "{}\n{{\"{name}\":{size},\"cells\":{cells},\"area_m2\":{area_m2},\"edge_m\":{edge_m}}}",
                if size == 0 { "" } else { "," }
            ),
            _ => writeln!(
                out,
                "{size:>10}  {cells:>19}  {:>15}  {:>10}",
                in_units(area_m2, AREAS, 2),
                in_units(edge_m, LENGTHS, 2)
            ),
        }?;
    }
    Ok(out.write_all(if format == Format::Json { b"\n]\n" } else { b"" })?)
}

/// In the largest unit of which there is at least one, with so many decimals.
pub(crate) fn in_units(value: f64, units: [(f64, &str); 3], decimals: usize) -> String {
    let (scale, unit) = units.into_iter().find(|&(scale, _)| value >= scale).unwrap_or(units[2]);
    format!("{:.decimals$} {unit}", value / scale)
}
