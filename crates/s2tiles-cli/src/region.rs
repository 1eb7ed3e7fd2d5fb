//! Shapes and cells as arguments, which are read as the command `geocell` reads them.

use std::path::Path;

use geocell_shell::{ShapeColumnFlags, ShapeFlags, note};
use geocell_table::{CellId, Hint, Remark, Setting, Settings, Shape, Shapes, parse_cell};
use s2tiles_store::TextEncoding;

/// All that a file draws.
pub(crate) fn shape(
    path: &Path,
    flags: ShapeFlags,
    encoding: Option<TextEncoding>,
) -> anyhow::Result<Shape> {
    let mut settings = Settings::default();
    settings.encoding = encoding.map(|named| named.to_string().parse()).transpose()?;
    ShapeColumnFlags {
        geometry: settings.geometry,
        edges: settings.edges,
        wide_edges: settings.wide_edges,
    } = flags.column;
    settings.assume_wgs84 = flags.assume_wgs84;
    let (shape, remarks) = Shapes::open(path, &settings)?.union()?;
    remarks.iter().for_each(say);
    Ok(shape)
}

/// One cell, perhaps of a list that was pasted with its brackets and quotes.
pub(crate) fn cell(text: &str) -> Result<CellId, geocell_table::Error> {
    let (cell, doubt) =
        parse_cell(text.trim_matches(|mark: char| mark.is_whitespace() || "[]\"'".contains(mark)))?;
    doubt.iter().for_each(say);
    Ok(cell)
}

fn say(remark: &Remark) {
    let hint = remark.hint.and_then(in_flags).map(|hint| format!(": {hint}")).unwrap_or_default();
    note(if remark.is_warning { "warning" } else { "note" }, format!("{remark}{hint}"));
}

/// A hint, if this command has a flag for each of its settings.
pub(crate) fn in_flags(hint: Hint) -> Option<String> {
    let flag = |setting| match setting {
        Setting::AssumeWgs84 => Some("--assume-wgs84"),
        Setting::Encoding => Some("--encoding NAME"),
        Setting::Geometry => Some("--geometry"),
        Setting::LongEdges => Some("--wide-edges long"),
        Setting::ShortEdges => Some("--wide-edges short"),
        _ => None,
    };
    let has_all = hint.settings().iter().all(|&setting| flag(setting).is_some());
    has_all.then(|| hint.spell(|setting| flag(setting).unwrap_or_default().into()))
}
