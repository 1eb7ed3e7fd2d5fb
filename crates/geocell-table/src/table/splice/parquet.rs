//! Parquet with new columns. The old ones are copied chunk by chunk as they are stored, so each keeps its
//! type, encoding, compression, statistics and Bloom filter, and only those with the subject are decoded.

use std::sync::Arc;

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

use super::job::Splice;
use crate::{
    error::{Result, ensure},
    read::{
        parquet::{
            file::{ParquetBlock, ParquetFile},
            guard::{Shared, guarded},
        },
        request::Key,
        source::Block,
        subject::Subject,
    },
    table::{Table, Task, changed, part::Opened},
    threads::in_order,
    values::footer::Metadata,
    write::{
        output::Out,
        parquet::{
            Encoder,
            file::{self, of_output},
        },
    },
};

/// A row group, ready to be written.
struct Spliced {
    file: Shared,
    old: Vec<ColumnCloseResult>,
    new: Vec<ArrowColumnChunk>,
}

pub(super) fn run<S: Subject>(table: Table<S>, job: &Splice<'_, S>, out: Out<'_>) -> Result<()> {
    let Opened::Parquet(first) = &table.first.part.opened else { return Err(changed()) };
    let footer = first.file.footer.metadata().clone();
    let encoder = Encoder::new(&job.new.fields)?;
    let old = footer.file_metadata().schema();
    let fields = old.get_fields().iter().chain(encoder.schema.get_fields()).cloned().collect();
    let schema =
        Type::group_type_builder(old.name()).with_fields(fields).build().map_err(of_output)?;
    let orders = Vec::from_iter(footer.row_groups().iter().map(|group| group.sorting_columns()));
    let is_one_file = table.rest.is_empty();
    let order =
        orders.first().filter(|&first| is_one_file && orders.iter().all(|order| order == first));
    let properties = (*encoder.properties)
        .clone()
        .into_builder()
        .set_sorting_columns(order.and_then(|order| order.cloned()));
    let mut file = file::create(out, schema.into(), properties.build().into())?;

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
    let tasks = table.tasks(Splice::<S>::prepare, |part| match &mut part.opened {
        Opened::Parquet(parquet) => Ok(parquet.next(usize::MAX)),
        _ => Err(changed()),
    });
    let step = |task: &Task<S, (), ParquetBlock>| {
        splice(task, job, &encoder).map_err(|error| error.at(&task.plan.name))
    };
    in_order(1, tasks, |task, pass| pass(step(&task)?), |group| write(group).map_err(of_output))?;

    let groups = file.flushed_row_groups();
    let first_new = footer.file_metadata().schema_descr().num_columns();
    let nulls =
        |chunk: &ColumnChunkMetaData| chunk.statistics().and_then(Statistics::null_count_opt);
    metadata.append(&job.new, |at| {
        groups.iter().any(|group| nulls(group.column(first_new + at)) != Some(0))
    });
    metadata.0.into_iter().for_each(|entry| file.append_key_value_metadata(entry));
    file::close(file)
}

fn splice<S: Subject>(
    task: &Task<S, (), ParquetBlock>,
    job: &Splice<'_, S>,
    encoder: &Encoder,
) -> Result<Spliced> {
    let Task { plan, block } = task;
    let mut new = encoder.start()?;
    block.read(&plan.request, &mut |rows, partitions| {
        new.write(&job.arrays(&plan.subject, rows, partitions)?)
    })?;

    let ParquetFile { bytes, footer, .. } = &*block.file;
    let group = footer.metadata().row_group(block.group);
    let keep = |(leaf, chunk): (usize, &ColumnChunkMetaData)| {
        let key = Key::Index(group.schema_descr().get_column_root_idx(leaf));
        if plan.request.wanted.iter().all(|(wanted, _)| *wanted != key) {
            walk_pages(bytes, chunk)?;
        }
        Ok(ColumnCloseResult {
            bytes_written: chunk.compressed_size() as u64,
            rows_written: group.num_rows() as u64,
            metadata: chunk.clone(),
            bloom_filter: Sbbf::read_from_column_chunk(chunk, bytes)?,
            column_index: None,
            offset_index: None,
        })
    };
    let old = guarded(|| group.columns().iter().enumerate().map(keep).collect())?;
    Ok(Spliced { file: bytes.clone(), old, new: new.close()? })
}

/// Checks a chunk's headers and any checksums, without decompressing it.
fn walk_pages(
    file: &Shared,
    chunk: &ColumnChunkMetaData,
) -> Result<(), Box<dyn std::error::Error>> {
    let as_stored =
        chunk.clone().into_builder().set_compression(Compression::UNCOMPRESSED).build()?;
    let mut pages = SerializedPageReader::new(Arc::new(file.for_pages()), &as_stored, 0, None)?;
    let mut values = 0;
    while let Some(page) = pages.get_next_page()? {
        values += if page.is_data_page() { i64::from(page.num_values()) } else { 0 };
    }
    ensure!(
        values == chunk.num_values(),
        Format,
        "column {} claims {} values, and has {values}",
        chunk.column_path(),
        chunk.num_values()
    );
    Ok(())
}
