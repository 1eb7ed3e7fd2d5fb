//! Some objects, which one thread parses.

use std::{borrow::Cow, collections::HashMap, sync::Arc};

use arrow_array::{ArrayRef, LargeBinaryArray, StringArray};
use geocell_shape::geojson::{Members, Wkb, text};

use super::record::Record;
use crate::{
    error::{ENCODING, Error, Result},
    log::Topic,
    read::{
        request::{Key, Request},
        rows::{Rows, Values},
        source::{Block, Visit},
    },
    split::json::{mended, on_one_line},
    values::{geometry::wkb_field, names::property_name, print, text::lossy},
};

#[derive(Default)]
pub(crate) struct JsonBlock {
    pub(super) objects: Vec<Vec<u8>>,
    /// The number of objects before it.
    pub(super) first: u64,
    pub(super) are_plain: bool,
    pub(super) assumes_wgs84: bool,
}

impl JsonBlock {
    pub(crate) fn position(&self, row: usize) -> String {
        let noun = if self.are_plain { "object" } else { "feature" };
        format!("{noun} {}", self.first + 1 + row as u64)
    }

    pub(crate) fn with_records<T>(
        &self,
        merges_ids: bool,
        job: impl FnOnce(&[Record<'_>]) -> Result<T>,
    ) -> Result<T> {
        let objects = Vec::from_iter(self.objects.iter().map(|object| mended(object)));
        let texts = Vec::from_iter(objects.iter().map(|bytes| lossy(bytes)));
        let parse = |row: usize| {
            let mut record = Record::parse(&objects[row], &texts[row], self.assumes_wgs84)
                .map_err(|error| {
                    let is_utf8 = matches!(texts[row], Cow::Borrowed(_));
                    (if is_utf8 { error } else { error.with(ENCODING) }).at(self.position(row))
                })?;
            if merges_ids {
                record.merge_id();
            }
            Ok(record)
        };
        job(&(0..texts.len()).map(parse).collect::<Result<Vec<_>>>()?)
    }

    pub(super) fn check_utf8(&self, records: &[Record<'_>]) -> Result<()> {
        (0..records.len()).try_for_each(|row| {
            records[row].check_utf8().map_err(|error| error.at(self.position(row)))
        })
    }

    pub(crate) fn with_rows<T>(
        &self,
        records: &[Record<'_>],
        request: &Request,
        job: impl FnOnce(&Rows<'_>, Vec<ArrayRef>) -> Result<T>,
    ) -> Result<T> {
        let position = |row| self.position(row);
        let rows = Rows::new(request, records.len(), &position, |key| {
            Values::texts(records.iter().map(|record| record.value(key)).collect())
        })?;
        job(&rows, self.arrays(records, request)?)
    }

    fn arrays(&self, records: &[Record<'_>], request: &Request) -> Result<Vec<ArrayRef>> {
        let mut places = HashMap::new();
        for (place, column) in request.whole.iter().enumerate() {
            if let Key::Property(name) = &column.key {
                places.insert(name, place);
            }
        }
        let mut properties = vec![Vec::new(); request.whole.len()];
        if request.whole.iter().any(|column| !matches!(column.key, Key::Constant(_))) {
            self.check_utf8(records)?;
            request.log.add(
                Topic::ForeignMembers,
                records.iter().map(|record| record.foreign as u64).sum(),
            );
            for &place in places.values() {
                properties[place] = vec!["null"; records.len()];
            }
            for (row, record) in records.iter().enumerate() {
                for (name, value) in &record.properties.0 {
                    places.get(name).inspect(|&&place| properties[place][row] = value.get());
                }
            }
        }

        request.arrays(records.len(), |place, column| {
            let values = match column.key {
                Key::Geometry => return column.conform(&wkb_field(""), &self.geometries(records)?),
                Key::Members => return Ok(members(records, request)),
                Key::Id => records.iter().map(|record| record.id.unwrap_or("null")).collect(),
                _ => std::mem::take(&mut properties[place]),
            };
            let as_text = |&json: &_| match json {
                "null" => None,
                _ if json.starts_with(['[', '{']) => Some(one_line(json)),
                _ if column.types.is_json() => Some(json.into()),
                _ => Some(text(json)),
            };
            Ok(column.types.array(
                column.mark,
                values.iter().map(|json| json.as_bytes()),
                values.iter().map(as_text),
            ))
        })
    }

    fn geometries(&self, records: &[Record<'_>]) -> Result<ArrayRef> {
        let wkb = |row: usize| {
            let wkb = records[row].geometry.map(|object| Wkb::whole(&Members::parse(object)?));
            wkb.transpose().map_err(|error| Error::from(error).at(self.position(row)))
        };
        Ok(Arc::new((0..records.len()).map(wkb).collect::<Result<LargeBinaryArray>>()?))
    }
}

fn one_line(json: &str) -> Cow<'_, str> {
    String::from_utf8_lossy(&on_one_line(json.as_bytes())).into_owned().into()
}

/// Each record's own properties as they are written, but for one that holds its shape.
fn members(records: &[Record<'_>], request: &Request) -> ArrayRef {
    let is_shape =
        |name: &String| matches!(&request.wanted[0].0, Key::Property(own) if own == name);
    let members = |record: &Record<'_>| {
        let mut members = Vec::new();
        for (name, value) in record.properties.0.iter().filter(|(name, _)| !is_shape(name)) {
            members.extend(print::key(&property_name(name)));
            members.extend_from_slice(&on_one_line(value.get().as_bytes()));
        }
        String::from_utf8(members).ok()
    };
    Arc::new(StringArray::from_iter(records.iter().map(members)))
}

impl Block for JsonBlock {
    fn size(&self) -> usize {
        self.objects.iter().map(Vec::len).sum()
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        self.with_records(request.merges_ids, |records| self.with_rows(records, request, visit))
    }
}
