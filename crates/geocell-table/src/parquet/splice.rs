//! Parquet with new columns. The old ones are copied chunk by chunk as they are stored, so each keeps its
//! type, encoding, compression, statistics and Bloom filter, and only those with the subject are decoded.

use std::sync::Arc;

use anyhow::ensure;
use parquet::{
    arrow::arrow_writer::ArrowColumnChunk,
    basic::Compression,
    bloom_filter::Sbbf,
    column::{page::PageReader, writer::ColumnCloseResult},
    file::{
        metadata::ColumnChunkMetaData, serialized_reader::SerializedPageReader,
        statistics::Statistics,
    },
    schema::types::Type,
};

use super::{
    Parquet, Slice,
    file::{self, of_output},
    guard::{Shared, guarded},
    metadata::Metadata,
    write::Encoder,
};
use crate::{
    Columns, Out,
    source::{Block, Splice},
};

/// A row group, ready to be written.
struct Spliced {
    file: Shared,
    old: Vec<ColumnCloseResult>,
    new: Vec<ArrowColumnChunk>,
}

pub(super) fn run(mut table: Parquet, job: &Splice<'_>, out: Out<'_>) -> anyhow::Result<()> {
    // Partition columns, such as `year` in `year=2026/`, are not in the files, so they are new too.
    let layout = table.layout.clone();
    let mut new = Columns::new(layout.fields[layout.stored..].iter().cloned());
    new.append(job.new);
    let (encoder, footer) = (Encoder::new(&new.fields)?, table.first.footer.metadata().clone());
    let old = footer.file_metadata().schema();
    let fields = old.get_fields().iter().chain(encoder.schema.get_fields()).cloned().collect();
    let schema = Arc::new(Type::group_type_builder(old.name()).with_fields(fields).build()?);
    let orders = Vec::from_iter(footer.row_groups().iter().map(|it| it.sorting_columns()));
    let is_one_file = table.rest.as_slice().is_empty();
    let order = orders.first().filter(|&first| is_one_file && orders.iter().all(|it| it == first));
    let properties = (*encoder.properties)
        .clone()
        .into_builder()
        .set_sorting_columns(order.and_then(|it| it.cloned()));
    let mut file = file::create(out, schema, properties.build().into())?;

    let mut metadata = Metadata::of(footer.file_metadata());
    if !is_one_file {
        metadata.generalise();
    }
    let mut write = |spliced: Spliced| {
        let mut group = file.next_row_group()?;
        spliced.old.into_iter().try_for_each(|chunk| group.append_column(&spliced.file, chunk))?;
        spliced.new.into_iter().try_for_each(|chunk| chunk.append_to_row_group(&mut group))?;
        group.close().map(drop)
    };
    job.run(
        || table.next(usize::MAX),
        |slice| splice(&slice, job, &encoder),
        |it| write(it).map_err(of_output),
    )?;

    let (groups, first_new) =
        (file.flushed_row_groups(), footer.file_metadata().schema_descr().num_columns());
    let nulls =
        |chunk: &ColumnChunkMetaData| chunk.statistics().and_then(Statistics::null_count_opt);
    metadata.append(&new, |at| {
        groups.iter().any(|group| nulls(group.column(first_new + at)) != Some(0))
    });
    metadata.0.into_iter().for_each(|it| file.append_key_value_metadata(it));
    file::close(file)
}

fn splice(slice: &Slice, job: &Splice<'_>, encoder: &Encoder) -> anyhow::Result<Spliced> {
    let (part, layout, mut new) = (&slice.part, &slice.layout, encoder.start()?);
    slice.read(job.request, &mut |rows, _| {
        let mut arrays = Vec::from_iter(
            (layout.stored..layout.fields.len()).map(|it| slice.constant(it, rows.len)),
        );
        arrays.extend((job.make)(rows)?);
        new.write(&arrays)
    })?;

    let group = part.footer.metadata().row_group(slice.group);
    let keep = |(leaf, chunk): (usize, &ColumnChunkMetaData)| {
        if !job.request.wanted.contains(&group.schema_descr().get_column_root_idx(leaf)) {
            walk_pages(&part.file, chunk)?;
        }
        anyhow::Ok(ColumnCloseResult {
            bytes_written: chunk.compressed_size() as u64,
            rows_written: group.num_rows() as u64,
            metadata: chunk.clone(),
            bloom_filter: Sbbf::read_from_column_chunk(chunk, &part.file)?,
            column_index: None,
            offset_index: None,
        })
    };
    let old = part.named(guarded(|| {
        group.columns().iter().enumerate().map(keep).collect::<anyhow::Result<_>>()
    }))?;
    Ok(Spliced { file: part.file.clone(), old, new: new.close()? })
}

/// Checks a chunk's headers and any checksums, without decompressing it.
fn walk_pages(file: &Shared, chunk: &ColumnChunkMetaData) -> anyhow::Result<()> {
    let as_stored =
        chunk.clone().into_builder().set_compression(Compression::UNCOMPRESSED).build()?;
    let (mut pages, mut values) =
        (SerializedPageReader::new(Arc::new(file.for_pages()), &as_stored, 0, None)?, 0);
    while let Some(page) = pages.get_next_page()? {
        values += if page.is_data_page() { i64::from(page.num_values()) } else { 0 };
    }
    ensure!(
        values == chunk.num_values(),
        "column {} claims {} values, and has {values}",
        chunk.column_path(),
        chunk.num_values()
    );
    Ok(())
}
