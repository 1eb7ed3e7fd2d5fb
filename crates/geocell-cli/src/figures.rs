//! The flags that ask for figures by cell.

use geocell_arrow::arrow_array::ArrayRef;
use geocell_figures::{Figure, Kind, Numbers, Plan};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Figures {
    /// Give the sum of a column in each cell, as `sum_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    sum: Vec<String>,
    /// Give its mean, as `mean_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    mean: Vec<String>,
    /// Give its least value, as `min_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    min: Vec<String>,
    /// Give its greatest value, as `max_COLUMN`; may be repeated
    #[arg(long, value_name = "COLUMN")]
    max: Vec<String>,
}

impl Figures {
    pub(crate) fn all(&self) -> impl Iterator<Item = Figure> {
        let flags = [
            (Kind::Sum, &self.sum),
            (Kind::Mean, &self.mean),
            (Kind::Min, &self.min),
            (Kind::Max, &self.max),
        ];
        flags
            .into_iter()
            .flat_map(|(kind, columns)| columns.iter().map(move |it| Figure::new(kind, it)))
    }

    pub(crate) fn plan(&self) -> Plan {
        Plan::new(self.all())
    }
}

pub(crate) fn numbers(arrays: &[ArrayRef]) -> anyhow::Result<Vec<Numbers>> {
    Ok(arrays.iter().map(|it| Numbers::new(it)).collect::<Result<_, _>>()?)
}
