//! The columns of all files, each with one type.

use std::collections::{HashMap, HashSet};

use arrow_array::new_empty_array;
use arrow_schema::{DataType, Field};

use super::{
    Table,
    names::{NameMatcher, name_alike},
};
use crate::{
    columns::cells::grid_of_ids,
    error::{Result, error},
    format::Format,
    read::{
        request::{Key, WholeColumn},
        source::{Outline, Purpose},
        subject::Subject,
    },
    values::{
        columns::Columns,
        geometry::{Geometry, is_box, is_interleaved, wkb_field},
        marks,
        names::property_name,
        print::Printer,
        types::Types,
        widen,
    },
    write::output::{Ids, Output},
};

/// The columns of a whole table.
pub(crate) struct Schema {
    /// As a file has them that lacks them all.
    pub(super) columns: Vec<WholeColumn>,
    /// The columns of each file, with their places among those.
    pub(super) parts: Vec<Vec<(usize, WholeColumn)>>,
    pub(super) merges_ids: bool,
}

impl Schema {
    pub(crate) fn columns(&self) -> Columns {
        let fields = self.columns.iter().map(|column| column.field.clone()).collect();
        Columns { fields, geometry: self.columns.iter().position(|column| column.is_geometry) }
    }

    /// Keeps the columns at these places, in this order.
    pub(super) fn select(self, places: &[usize]) -> Self {
        let of_part = |own: Vec<(usize, WholeColumn)>| {
            let at = |place| {
                own.iter().find(|&&(old, _)| old == place).map(|(_, column)| column.clone())
            };
            places.iter().enumerate().filter_map(|(new, &place)| Some((new, at(place)?))).collect()
        };
        Self {
            columns: places.iter().map(|&place| self.columns[place].clone()).collect(),
            parts: self.parts.into_iter().map(of_part).collect(),
            ..self
        }
    }
}

impl<S: Subject> Table<S> {
    /// Finds the columns of all files. For features, they are the ID and the properties.
    pub(crate) fn survey(&mut self, output: &Output<'_>, is_for_features: bool) -> Result<Schema> {
        let format = output.format;
        let outlines = self.visit(|part, _| Ok(part.outline()))?;
        let is_all_json = outlines.iter().all(|outline| matches!(outline, Outline::Json { .. }));
        // Delimited text is written with decimal points, so decimal commas have to be read as numbers.
        let has_commas =
            |outline: &_| matches!(outline, Outline::Csv { has_decimal_commas: true, .. });
        let stays_text = format.is_delimited() && !outlines.iter().any(has_commas);
        let purpose =
            Purpose { stays_text, stays_json: is_all_json && format.is_json(), is_for_features };
        let mut files = self.visit(|part, subject| {
            let keys = Vec::from_iter(subject.columns().into_iter().map(|at| part.head.key(at).0));
            let mut own = part.source().survey(purpose, &keys)?;
            own.extend(part.partition_columns());
            if is_for_features {
                as_properties(&mut own, &keys[0], format);
            }
            for column in &mut own {
                if !format.is_parquet() {
                    // A type without a form in text is refused before any row is written.
                    Printer::new(&column.field, &new_empty_array(column.field.data_type()))?;
                }
                column.ids_of = is_whole(column).then(|| grid_of_ids(&part.head, column)).flatten();
            }
            Ok(own)
        })?;
        spell_ids(&mut files, output);
        name_alike(&mut files, |column| column.key == Key::Id);
        name_alike(&mut files, |column| column.is_geometry);

        let mut matcher = NameMatcher::default();
        let mut versions = Vec::<Vec<&WholeColumn>>::new();
        if is_for_features {
            matcher.places([&b"id"[..]].into_iter());
            versions.push(Vec::new());
        }
        let mut places = Vec::new();
        for own in &files {
            let own_places =
                matcher.places(own.iter().map(|column| column.field.name().as_bytes()));
            for (&place, column) in own_places.iter().zip(own) {
                versions.resize_with(versions.len().max(place + 1), Vec::new);
                versions[place].push(column);
            }
            places.push(own_places);
        }

        let join = |versions: Vec<&WholeColumn>| {
            // An ID that no feature has is text.
            let mut column = match versions[..] {
                [] => WholeColumn::of_text(Key::Constant(None), "id", Types::TEXT),
                _ => join(&versions, format)?,
            };
            // A file that lacks the geometry gives its places, which are WKB.
            if is_interleaved(&column.field) || (column.is_geometry && versions.len() < files.len())
            {
                column.field = as_wkb(&column.field);
            }
            // Readers of GeoParquet would take the rows of a file without boxes to be nowhere.
            if format.is_parquet()
                && !is_for_features
                && is_box(&column.field)
                && versions.len() < files.len()
            {
                column.field.set_name(format!("property_{}", column.field.name()));
            }
            if is_for_features || files.len() > 1 {
                column.field.set_nullable(true);
            }
            Ok(column)
        };
        let mut columns = versions.into_iter().map(join).collect::<Result<Vec<_>>>()?;
        if is_for_features {
            columns[0].field.set_name("id");
        }
        let parts = places
            .into_iter()
            .zip(files)
            .map(|(places, own)| places.into_iter().zip(own).collect());
        Ok(Schema { columns, parts: parts.collect(), merges_ids: is_for_features })
    }
}

/// Leaves out the shape, and keeps the names of properties apart from those of a feature's own columns.
fn as_properties(columns: &mut Vec<WholeColumn>, shape: &Key, format: Format) {
    columns.retain(|column| column.key != *shape);
    for WholeColumn { key, field, .. } in columns {
        let name = match key {
            Key::Id => "id".into(),
            Key::Index(_) if field.name() == "id" => continue,
            // Readers of GeoParquet would take the box of the shape for that of the cell beside it.
            _ if is_box(field) && format.is_parquet() => format!("property_{}", field.name()),
            _ => property_name(field.name()),
        };
        field.set_name(name);
    }
}

fn is_whole(column: &WholeColumn) -> bool {
    let data_type = column.field.data_type();
    (data_type.is_integer() || matches!(data_type, DataType::Decimal128(_, 0)))
        && !matches!(column.key, Key::Constant(_))
}

/// Has the IDs of cells spelled as text in every file, if one file shows that they are IDs. That is done if new cells
/// are text in CSV or JSON, most of whose readers would round an ID, and if another file has them as text.
fn spell_ids(files: &mut [Vec<WholeColumn>], output: &Output<'_>) {
    let name = |column: &WholeColumn| column.field.name().to_lowercase();
    let all = || files.iter().flatten();
    let grids =
        HashMap::<_, _>::from_iter(all().filter_map(|column| Some((name(column), column.ids_of?))));
    let is_text =
        |column: &&WholeColumn| column.field.data_type().is_string() && column.types != Types::ANY;
    let as_text = HashSet::<_>::from_iter(all().filter(is_text).map(name));
    let wants_text = output.ids() == Ids::Text && !output.format.is_parquet();
    for column in files.iter_mut().flatten().filter(|column| is_whole(column)) {
        let Some(&grid) = grids.get(&name(column)) else { continue };
        if wants_text || as_text.contains(&name(column)) {
            let text = WholeColumn::of_text(column.key.clone(), column.field.name(), Types::TEXT);
            *column = WholeColumn { ids_of: Some(grid), ..text };
        } else {
            column.ids_of = None;
            column.field.metadata_mut().insert(marks::IDS, "");
        }
    }
}

fn as_wkb(field: &Field) -> Field {
    let geometry =
        Geometry { encoding: "wkb".into(), ..Geometry::of_field(field).unwrap_or_default() };
    geometry.mark(wkb_field(field.name()))
}

/// Makes one column of its versions in several files.
fn join(all: &[&WholeColumn], format: Format) -> Result<WholeColumn> {
    let name = all[0].field.name();
    // A writer makes up a type for a column without values. In text, `NA` is a value only beside other text.
    let has_text = all.iter().any(|column| column.is_typed && column.field.data_type().is_string());
    let has_values = |column: &&WholeColumn| {
        !column.is_empty && (column.is_typed || column.types != Types::ANY || has_text)
    };
    let telling = Vec::from_iter(all.iter().copied().filter(has_values));
    let versions = if telling.is_empty() { &all[..1] } else { &telling };
    let first = versions[0];
    let types = versions.iter().fold(Types::ANY, |types, column| types & column.types);
    let is_alike = |other: &&WholeColumn| {
        other.field.data_type() == first.field.data_type()
            && marks::agree(&other.field, &first.field)
    };

    let geometries: Option<Vec<_>> =
        versions.iter().map(|column| Geometry::of_field(&column.field)).collect();
    let mut field = match geometries {
        Some(all) if all.iter().any(|own| own.meaning() != all[0].meaning()) => {
            return Err(error!(
                Columns,
                "{name:?} differs from file to file in its coordinate system, edges or orientation"
            ));
        }
        Some(_) if versions.iter().all(is_alike) => first.field.clone(),
        Some(_) => as_wkb(&first.field),
        None if versions.iter().any(|column| !column.is_typed) => types.field(name),
        None if format.is_parquet() || versions.iter().all(is_alike) => {
            versions[1..].iter().try_fold(first.field.clone(), |field, WholeColumn { field: other, .. }| {
                widen::common(&field, other).ok_or_else(|| {
                    let [own, other] = [&field, other].map(type_name);
                    error!(Columns, "{name:?} is {own} in one file and {other} in another, and no type holds both")
                })
            })?
        }
        // Text has no need of one type, so each value is spelled as its own.
        None if format.is_json() => marks::json_field(name),
        None => Types::TEXT.field(name),
    };
    let ids = first.field.metadata().iter().filter(|(key, _)| *key == marks::IDS);
    field.metadata_mut().extend(ids);
    Ok(WholeColumn {
        key: Key::Constant(None),
        field: field.with_name(name),
        types,
        is_geometry: versions.iter().all(|column| column.is_geometry),
        is_typed: versions.iter().all(|column| column.is_typed),
        ids_of: None,
        ..first.clone()
    })
}

fn type_name(field: &Field) -> String {
    match (field.extension_type_name(), field.extension_type_metadata()) {
        (Some(name), parameters) => format!("{name}{}", parameters.unwrap_or_default()),
        _ if field.metadata().contains_key(marks::IN_UTC) => {
            format!("{} in UTC", field.data_type())
        }
        _ => field.data_type().to_string(),
    }
}
