//! A table with new columns. Where the output has the input's format, the old ones are copied and never decoded.

mod csv;
mod job;
mod json;
#[cfg(feature = "parquet")]
mod parquet;

use std::collections::BTreeSet;

use self::job::Splice;
use super::{Table, added::Maker, convert::check_free};
use crate::{
    error::Result,
    format::Format,
    log::Remark,
    read::{source::Outline, subject::Subject},
    values::columns::Columns,
    write::{fields::Delimited, output::Output},
};

impl<S: Subject> Table<S> {
    /// Writes the table with new columns, on all cores. `name` gives those, for the names that are taken.
    pub(crate) fn extend(
        mut self,
        output: Output<'_>,
        name: impl FnOnce(&[String]) -> Columns,
        maker: &Maker<'_, S>,
    ) -> Result<Vec<Remark>> {
        let mut names = BTreeSet::new();
        let mut kinds = self.visit(|part, _| {
            names.extend(part.head.names.iter().cloned());
            // A new geometry of the usual name would be taken for the one that the boxes are of.
            if output.format.is_parquet() && part.head.facts.iter().any(|facts| facts.is_box) {
                names.insert("geometry".into());
            }
            Ok((
                part.outline(),
                Vec::from_iter(part.partition_columns().map(|column| column.field)),
            ))
        })?;
        kinds.dedup();
        let names = Vec::from_iter(names);
        let new = name(&names);
        check_free(&new, &names).map_err(|error| error.at(self.name()))?;

        let log = self.opener.log.clone();
        let lack = self.lack;
        let format = output.format;
        let mut job = Splice { new: Columns::new(kinds[0].1.clone()), maker, adds_points: false };
        job.new.append(&new);
        match kinds[..] {
            _ if S::IS_CELLS && output.ids.is_some() => self.convert(output, &new, &names, maker),
            [(Outline::Csv { delimiter, has_decimal_commas }, _)]
                if format == Format::Csv || (format == Format::Tsv && delimiter == b'\t') =>
            {
                let csv = Delimited {
                    delimiter,
                    has_decimal_commas,
                    guards_formulas: output.guards_formulas,
                };
                csv::run(self, &job, csv, output.out)
            }
            // A feature has one geometry, so a new one replaces the old.
            [(Outline::Json { has_features }, _)]
                if format.is_json()
                    && new.geometry.is_none()
                    && (has_features || !format.needs_geometry()) =>
            {
                json::run(self, &job, format, output.out)
            }
            #[cfg(feature = "parquet")]
            [(Outline::Parquet(ref outline), _)]
                if format.is_parquet()
                    && !maker.regroups
                    && (self.rest.is_empty() || !outline.has_range_index)
                    && !(outline.is_interleaved
                        && (format.needs_geometry() || new.geometry.is_some())) =>
            {
                parquet::run(self, job, &names, output)
            }
            _ => self.convert(output, &new, &names, maker),
        }?;
        Ok(log.take(lack))
    }
}
