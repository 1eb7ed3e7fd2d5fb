//! Which figures are wanted, and what they are called.

use std::fmt;

/// What is made of the values in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Sum,
    Mean,
    Min,
    Max,
}

/// A figure of a column. It is displayed as its name, such as `sum_fare`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Figure {
    pub(crate) kind: Kind,
    pub(crate) column: String,
}

impl Figure {
    /// Returns the sum of the column with this name.
    pub fn sum(column: impl Into<String>) -> Self {
        Self { kind: Kind::Sum, column: column.into() }
    }

    /// Returns the mean of the column with this name.
    pub fn mean(column: impl Into<String>) -> Self {
        Self { kind: Kind::Mean, column: column.into() }
    }

    /// Returns the least value of the column with this name.
    pub fn min(column: impl Into<String>) -> Self {
        Self { kind: Kind::Min, column: column.into() }
    }

    /// Returns the greatest value of the column with this name.
    pub fn max(column: impl Into<String>) -> Self {
        Self { kind: Kind::Max, column: column.into() }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            Kind::Sum => "sum",
            Kind::Mean => "mean",
            Kind::Min => "min",
            Kind::Max => "max",
        };
        write!(f, "{kind}_{}", self.column)
    }
}

/// The figures besides the count, and the columns that they need.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Each with the index of its column.
    pub(crate) figures: Vec<(Figure, usize)>,
    columns: Vec<String>,
    /// Whether the last column says how many points each row stands for.
    pub(crate) is_weighted: bool,
}

impl Plan {
    /// Takes each figure once, in this order.
    pub fn new(figures: impl IntoIterator<Item = Figure>) -> Self {
        let mut plan = Self::default();
        for figure in figures {
            let known = plan.columns.iter().position(|it| *it == figure.column);
            let column = known.unwrap_or(plan.columns.len());
            plan.columns.extend(known.is_none().then(|| figure.column.clone()));
            let figure = (figure, column);
            plan.figures.extend((!plan.figures.contains(&figure)).then_some(figure));
        }
        plan
    }

    /// Adds a last column, of whole numbers that say how many points each row stands for. The count is then their
    /// sum, and means are weighted by them. Sums are not, as a row's value is that of all its points.
    pub fn weighted(mut self, column: impl Into<String>) -> Self {
        self.columns.push(column.into());
        Self { is_weighted: true, ..self }
    }

    /// Returns the names of the columns, in the order in which a [`Gatherer`](crate::Gatherer) takes them.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    pub(crate) fn has(&self, kind: Kind, column: usize) -> bool {
        self.figures.iter().any(|it| (it.0.kind, it.1) == (kind, column))
    }
}
