//! A Parquet file that is being written.
//!
//! Its footer ends with the order that each column's statistics are in. For floats, the `parquet` crate
//! names the total order of IEEE 754, which is new. Copied statistics are not in that order, and PyArrow
//! ignores those that claim to be, and then reads every row group for a filter on the latitude. So the
//! footer is held back, and made to name the order that all readers know.

use std::io::{self, Write};

use parquet::{
    errors::ParquetError,
    file::{properties::WriterPropertiesPtr, writer::SerializedFileWriter},
    schema::types::TypePtr,
};

use crate::{
    error::{Error, Result},
    values::footer::Metadata,
    write::output::Out,
};

pub(crate) type File<'a> = SerializedFileWriter<Holding<'a>>;

pub(crate) struct Holding<'a> {
    out: Out<'a>,
    /// What is written after the last row group. It is held back so that the footer can be patched.
    held: Option<Vec<u8>>,
}

impl Write for Holding<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.as_mut().map_or_else(|| self.out.write(bytes), |held| held.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// An I/O error within a `ParquetError` is the output's, as the input is read under a guard.
pub(crate) fn of_output(error: ParquetError) -> Error {
    match error {
        ParquetError::External(cause) => cause
            .downcast::<io::Error>()
            .map_or_else(Error::of_data, |cause| Error::of_output(*cause)),
        other => Error::of_data(other),
    }
}

pub(crate) fn create(
    out: Out<'_>,
    schema: TypePtr,
    properties: WriterPropertiesPtr,
) -> Result<File<'_>> {
    File::new(Holding { out, held: None }, schema, properties).map_err(of_output)
}

pub(crate) fn close(mut file: File<'_>, metadata: Metadata) -> Result<()> {
    /// In Thrift, the first member of a union, which is an empty struct: the order that the type defines.
    const BY_TYPE: [u8; 3] = [0x1c, 0, 0];
    /// The end of the footer's struct, the footer's length, and `PAR1`.
    const AFTER: usize = 9;

    metadata.0.into_iter().for_each(|entry| file.append_key_value_metadata(entry));
    let len = BY_TYPE.len() * file.schema_descr().num_columns();
    file.inner_mut().held = Some(Vec::new());
    let Holding { out, held } = file.into_inner().map_err(of_output)?;
    let mut held = held.unwrap_or_default();
    let end = held.len() - AFTER;
    let orders = held[end - len..end].as_chunks_mut().0;
    let is_order = |&[member, a, b]: &[u8; 3]| [member & 15, a, b] == [BY_TYPE[0] & 15, 0, 0];
    if orders.iter().all(is_order) {
        orders.fill(BY_TYPE);
    }
    out.write_all(&held).map_err(Error::of_output)
}
