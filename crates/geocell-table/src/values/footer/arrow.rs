//! Arrow's copy of the schema, which is in the format of `flatbuffers`.
//!
//! A writer may put types into it that only it knows, as Polars does its `Int128`. So each field is read by itself,
//! and old fields go into a new copy as the bytes that they are.

use arrow_ipc::{
    MessageArgs, MessageHeader, MetadataVersion, SchemaArgs,
    convert::{metadata_to_fb, try_fb_to_schema},
};
use arrow_schema::{DataType, Field, FieldRef, Schema, extension::EXTENSION_TYPE_NAME_KEY};
use base64::{Engine, prelude::BASE64_STANDARD};
use flatbuffers::{FlatBufferBuilder, WIPOffset};
use parquet::arrow::{ARROW_SCHEMA_META_KEY as KEY, encode_arrow_schema};

use super::{Metadata, STALE};
use crate::values::widen::{item_of, with_item};

/// The key of a field's metadata which says that its texts were a dictionary.
const CATEGORY: &str = "geocell.category";

/// Before a message stand these four bytes, and its length in four more.
const CONTINUATION: [u8; 4] = [0xff; 4];

/// A valid message with a schema.
struct Message(Vec<u8>);

impl Message {
    fn decode(text: &str) -> Option<Self> {
        let bytes = BASE64_STANDARD.decode(text).ok()?;
        let message = Self(bytes.strip_prefix(&CONTINUATION).unwrap_or(&bytes).get(4..)?.to_vec());
        message.schema()?.fields().is_some().then_some(message)
    }

    fn encode(&self) -> String {
        BASE64_STANDARD
            .encode([&CONTINUATION[..], &(self.0.len() as u32).to_le_bytes(), &self.0].concat())
    }

    fn schema(&self) -> Option<arrow_ipc::Schema<'_>> {
        arrow_ipc::root_as_message(&self.0).ok()?.header_as_schema()
    }

    /// Where each field starts.
    fn fields(&self) -> Vec<usize> {
        let fields = self.schema().and_then(|schema| schema.fields()).into_iter().flatten();
        fields.map(|field| field._tab.loc()).collect()
    }

    /// Makes one of some [fields](Self::fields) of others. A message is built from its end and points only
    /// forwards, so the others go in whole, and a new list points into them.
    fn of_fields(parts: &[(&Self, &[usize])], metadata: &arrow_schema::Metadata) -> Self {
        let mut builder = FlatBufferBuilder::new();
        let mut fields = Vec::new();
        for (Self(bytes), starts) in parts {
            // As words, the bytes stay aligned.
            let words = bytes
                .chunks(8)
                .map(|word| word.iter().rfold(0, |all, &byte| all << 8 | u64::from(byte)));
            let length_word = builder.create_vector(&Vec::from_iter(words)).value();
            fields
                .extend(starts.iter().map(|&start| WIPOffset::new(length_word - 4 - start as u32)));
        }
        let fields = Some(builder.create_vector(&fields));
        let custom_metadata = Some(metadata_to_fb(&mut builder, metadata));
        let schema = SchemaArgs { fields, custom_metadata, ..SchemaArgs::default() };
        let header = Some(arrow_ipc::Schema::create(&mut builder, &schema).as_union_value());
        let (version, header_type) = (MetadataVersion::V5, MessageHeader::Schema);
        let message = MessageArgs { version, header_type, header, ..MessageArgs::default() };
        let message = arrow_ipc::Message::create(&mut builder, &message);
        builder.finish(message, None);
        Self(builder.finished_data().to_vec())
    }

    fn to_fields(&self) -> Option<Vec<Field>> {
        let schema = try_fb_to_schema(self.schema()?).ok()?;
        Some(schema.fields().iter().map(|field| Field::clone(field)).collect())
    }
}

impl Metadata {
    /// The fields as they were written, if there is a copy. One whose type Arrow does not have is `None`.
    pub(crate) fn arrow_fields(&self) -> Option<Vec<Option<Field>>> {
        let message = Message::decode(self.get(KEY)?)?;
        let alone =
            |start| Message::of_fields(&[(&message, &[start])], &<_>::default()).to_fields()?.pop();
        Some(match message.to_fields() {
            Some(all) => all.into_iter().map(Some).collect(),
            None => message.fields().into_iter().map(alone).collect(),
        })
    }

    /// Says how Arrow is to read some fields, and with them all that is said so far.
    pub(super) fn declare_for_arrow(&mut self, fields: &[Field]) {
        let fields = Vec::from_iter(fields.iter().map(stored));
        let metadata = arrow_schema::Metadata::from_iter(self.for_arrow());
        self.set(KEY, encode_arrow_schema(&Schema::new_with_metadata(fields, metadata)));
    }

    pub(super) fn extend_for_arrow(&mut self, new: &[Field]) {
        let extended = || {
            let old = Message::decode(self.get(KEY)?)?;
            let new = Schema::new(Vec::from_iter(new.iter().map(stored)));
            let new = Message::decode(&encode_arrow_schema(&new))?;
            let entries = old.schema()?.custom_metadata().into_iter().flatten();
            let entries = entries.filter_map(|entry| entry.key().zip(entry.value()));
            let mut metadata =
                arrow_schema::Metadata::from_iter(entries.filter(|(key, _)| !STALE.contains(key)));
            metadata.extend(self.for_arrow());
            Some(
                Message::of_fields(&[(&old, &old.fields()), (&new, &new.fields())], &metadata)
                    .encode(),
            )
        };
        match extended() {
            Some(text) => self.set(KEY, text),
            None => self.0.retain(|entry| entry.key != KEY),
        }
    }
}

/// Returns a field whose leaves `change` has replaced, in the order of Parquet's columns.
pub(crate) fn map_leaves(field: &Field, change: &mut dyn FnMut(Field) -> Field) -> Field {
    let mut child = |child: &FieldRef| FieldRef::from(map_leaves(child, change));
    let data_type = match field.data_type() {
        DataType::Struct(fields) => DataType::Struct(fields.iter().map(child).collect()),
        DataType::Map(entries, is_sorted) => DataType::Map(child(entries), *is_sorted),
        list if let Some(item) = item_of(list) => with_item(list, child(item)),
        _ => return change(field.clone()),
    };
    field.clone().with_data_type(data_type)
}

/// Returns the types of a field's leaves, in the same order.
pub(crate) fn leaf_types(field: &Field) -> Vec<DataType> {
    let mut types = Vec::new();
    map_leaves(field, &mut |leaf| {
        types.push(leaf.data_type().clone());
        leaf
    });
    types
}

/// Whether Polars has described a dictionary, whose keys must then keep their type.
fn is_by_polars(field: &Field) -> bool {
    field.metadata().keys().any(|key| key.starts_with("_PL_"))
}

/// Says of a field of texts that it is to be a dictionary again once it is written.
pub(crate) fn mark_as_category(field: &mut Field, keys: &DataType) {
    let keys = if is_by_polars(field) { keys.to_string() } else { String::new() };
    field.metadata_mut().insert(CATEGORY, keys);
}

/// A field as it is written. Our own marks go, and so do GeoArrow's, which not all readers take.
fn stored(field: &Field) -> Field {
    let mut field = map_leaves(field, &mut |mut leaf| {
        let Some(keys) = leaf.metadata_mut().remove(CATEGORY) else { return leaf };
        // Each row group gets a dictionary of its own, in any order, and with the values of several files.
        let keys = keys.parse().ok().filter(|_| is_by_polars(&leaf)).unwrap_or(DataType::Int32);
        let texts = leaf.data_type().clone();
        leaf.with_data_type(DataType::Dictionary(keys.into(), texts.into()))
    });
    let extension = field.metadata().get(EXTENSION_TYPE_NAME_KEY).cloned().unwrap_or_default();
    let is_ours = extension.starts_with("geocell.") || extension.starts_with("geoarrow.");
    let metadata = field.metadata_mut();
    metadata.retain(|key, _| {
        !(key.starts_with("geocell.") || (is_ours && key.starts_with("ARROW:extension")))
    });
    if extension == "geoarrow.wkb" { field.with_data_type(DataType::Binary) } else { field }
}
