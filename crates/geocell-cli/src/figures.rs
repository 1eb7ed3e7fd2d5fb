//! The flags that ask for figures by cell.

use geocell_arrow::arrow_array::ArrayRef;
use geocell_figures::{Figure, Numbers, Plan};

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
    /// A column that says how many points a row stands for, in `count` and in means; or `none` [default: in a
    /// table of cells, its column `count`]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) weight: Option<String>,
}

impl Figures {
    pub(crate) fn all(&self) -> impl Iterator<Item = Figure> {
        let (sums, means) = (self.sum.iter().map(Figure::sum), self.mean.iter().map(Figure::mean));
        sums.chain(means)
            .chain(self.min.iter().map(Figure::min))
            .chain(self.max.iter().map(Figure::max))
    }

    pub(crate) fn plan(&self) -> Plan {
        Plan::new(self.all())
    }
}

pub(crate) fn numbers(arrays: &[ArrayRef]) -> anyhow::Result<Vec<Numbers>> {
    Ok(arrays.iter().map(|it| Numbers::new(it)).collect::<Result<_, _>>()?)
}
