use std::fmt;

/// Why some values have no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(Box<(Reason, String)>);

/// What kind of thing is wrong with some values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// One is not a cell.
    Cell,
    /// One is not a directed edge.
    Edge,
    /// One is not a vertex.
    Vertex,
    /// One is none of those three.
    Index,
    /// Some degrees are not on the globe.
    Place,
    /// The grid has no such resolution or level.
    Size,
    /// Two resolutions or levels do not go together.
    Mismatch,
    /// H3 has no such base cell.
    BaseCell,
    /// H3 has no such digit.
    Digit,
    /// The digits name the child that a pentagon lacks.
    MissingChild,
    /// Any other number is outside its range.
    Range,
    /// Two cells share no edge.
    NotNeighbors,
    /// Local coordinates do not reach there.
    TooFar,
    /// A value is of the wrong kind, or is none of the choices.
    Argument,
    /// Nothing is wrong, but the work may be long, and so is only done on columns.
    NeedsColumns,
}

impl Invalid {
    #[cold]
    pub(crate) fn new(reason: Reason, cause: impl fmt::Display) -> Self {
        Self(Box::new((reason, cause.to_string())))
    }

    /// Returns what kind of thing is wrong.
    pub fn reason(&self) -> Reason {
        self.0.0
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

impl std::error::Error for Invalid {}

impl From<h3_grid::GridError> for Invalid {
    fn from(error: h3_grid::GridError) -> Self {
        let is_mismatch = matches!(error, h3_grid::GridError::Resolutions(..));
        Self::new(if is_mismatch { Reason::Mismatch } else { Reason::TooFar }, error)
    }
}

impl From<h3_grid::LatLngError> for Invalid {
    fn from(error: h3_grid::LatLngError) -> Self {
        Self::new(Reason::Place, error)
    }
}

/// The result of one row.
pub(crate) type Checked<T> = Result<T, Invalid>;
