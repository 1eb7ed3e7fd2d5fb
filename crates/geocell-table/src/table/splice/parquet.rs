//! Parquet with new columns. The old ones are copied chunk by chunk as they are stored, so each keeps its
//! type, encoding, compression, statistics and Bloom filter, and only those with the subject are decoded.

use std::sync::Arc;

use parquet::{
    arrow::arrow_writer::ArrowColumnChunk,
    basic::Compression,
    bloom_filter::Sbbf,
    column::{page::PageReader, writer::ColumnCloseResult},
    file::{metadata::ColumnChunkMetaData, serialized_reader::SerializedPageReader},
    schema::types::Type,
};

use super::job::Splice;
use crate::{
    error::{Result, ensure},
    read::{
        parquet::{
            block::ParquetBlock,
            file::ParquetFile,
            guard::{Shared, guarded},
        },
        request::Key,
        source::{Block, Source},
        subject::Subject,
    },
    table::{Table, Task, changed, convert::points_beside, part::Opened},
    threads::in_order,
    values::{columns::Columns, geometry::Geometry},
    write::{
        output::Output,
        parquet::{
            encoder::{ColumnEncoder, Encoder},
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

/// `names` are those that the table has already.
pub(super) fn run<S: Subject>(
    table: Table<S>,
    mut job: Splice<'_, S>,
    names: &[String],
    Output { out, format, .. }: Output<'_>,
) -> Result<()> {
    let Opened::Parquet(first) = &table.first.part.opened else { return Err(changed()) };
    let primary = first.head().primary_geometry().filter(|(_, own)| own.encoding != "wkt");
    let mut columns =
        Columns { fields: first.file.fields.clone(), geometry: primary.map(|(at, _)| at) };
    job.adds_points = format.needs_geometry() && columns.geometry.or(job.new.geometry).is_none();
    if job.adds_points {
        job.new.append(&points_beside(&[names, &job.new.names()].concat()));
    }
    columns.append(&job.new);
    let job = &job;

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

    let mut metadata = first.file.metadata.clone();
    if !is_one_file {
        metadata.generalise();
    }
    if format.needs_geometry()
        || job.new.fields.iter().any(|field| Geometry::of_field(field).is_some())
    {
        metadata.declare_geometries(&columns);
    }
    let mut write = |spliced: Spliced| {
        let mut group = file.next_row_group()?;
        spliced.old.into_iter().try_for_each(|chunk| group.append_column(&spliced.file, chunk))?;
        spliced.new.into_iter().try_for_each(|chunk| chunk.append_to_row_group(&mut group))?;
        group.close().map(drop)
    };
    let tasks = table.tasks(Splice::<S>::prepare, |part| match &mut part.opened {
        Opened::Parquet(parquet) => Ok(parquet.next(|_| usize::MAX)),
        _ => Err(changed()),
    });
    let step = |task: &Task<S, (), ParquetBlock>| {
        splice(task, job, &encoder).map_err(|error| error.at(&task.plan.name))
    };
    in_order(1, tasks, |task, pass| pass(step(&task)?), |group| write(group).map_err(of_output))?;

    metadata.append(&job.new.fields, file.flushed_row_groups());
    file::close(file, metadata)
}

fn splice<S: Subject>(
    task: &Task<S, (), ParquetBlock>,
    job: &Splice<'_, S>,
    encoder: &Encoder,
) -> Result<Spliced> {
    let Task { plan, block } = task;
    let mut new = encoder.start().collect::<Result<Vec<_>>>()?;
    block.read(&plan.request, &mut |rows, partitions| {
        job.make(&plan.subject, rows, &partitions, &mut |added| {
            new.iter_mut().zip(&added.arrays).try_for_each(|(column, array)| column.write(array))
        })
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
    let new = new.into_iter().flat_map(ColumnEncoder::close).collect::<Result<_>>()?;
    Ok(Spliced { file: bytes.clone(), old, new })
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
