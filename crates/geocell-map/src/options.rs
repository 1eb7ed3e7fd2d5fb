use std::{fmt, ops::ControlFlow, sync::Arc};

use crate::{Figure, Metadata, Size};

/// How the globe is laid flat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Projection {
    /// That of nearly all web maps. It ends at 85.05° north and south.
    #[default]
    WebMercator,
    /// The six faces of S2's cube, which have the poles too.
    S2,
}

type OnProgress = Arc<dyn Fn(u64, u64) -> ControlFlow<()> + Send + Sync>;

/// What a map shows.
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) finest: Option<Size>,
    pub(crate) projection: Projection,
    pub(crate) figures: Vec<Figure>,
    pub(crate) weight: Option<String>,
    pub(crate) metadata: Metadata,
    pub(crate) memory: Option<usize>,
    pub(crate) on_progress: Option<OnProgress>,
}

impl Options {
    /// Returns a map of counts on Web Mercator, whose highest zoom has cells of this size.
    pub fn new(finest: Size) -> Self {
        Self { finest: Some(finest), ..Self::for_cells() }
    }

    /// The same for a [table](crate::write_table) of cells, with the size of the largest in its first rows.
    pub fn for_cells() -> Self {
        Self {
            finest: None,
            projection: Projection::default(),
            figures: Vec::new(),
            weight: None,
            metadata: Metadata::new(),
            memory: None,
            on_progress: None,
        }
    }

    /// Draws it in this projection.
    pub fn projection(self, projection: Projection) -> Self {
        Self { projection, ..self }
    }

    /// Adds a figure. Missing values are left out of it, and a cell that has only those lacks it.
    pub fn figure(mut self, figure: Figure) -> Self {
        self.figures.push(figure);
        self
    }

    /// Names a column of whole numbers that say how many points each row stands for. `count` is then their sum,
    /// and means are weighted by them. Sums are not, as a row's value is that of all its points.
    pub fn weight(self, column: impl Into<String>) -> Self {
        Self { weight: Some(column.into()), ..self }
    }

    /// Starts from this metadata, such as a `name` and an `attribution`. What the tiles settle is replaced.
    pub fn metadata(self, metadata: Metadata) -> Self {
        Self { metadata, ..self }
    }

    /// Sets the bytes of memory for cells and tiles, in place of 512 MiB. The rest waits in nameless files, in the
    /// output's [scratch folder](crate::Output::scratch_folder).
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Has the thread that finishes the map tell how much of the drawing is done, and of how much. A break
    /// ends the work, with an error.
    pub fn on_progress(
        self,
        tell: impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { on_progress: Some(Arc::new(tell)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("finest", &self.finest)
            .field("projection", &self.projection)
            .field("figures", &self.figures)
            .field("weight", &self.weight)
            .field("memory", &self.memory)
            .field("metadata", &self.metadata)
            .finish_non_exhaustive()
    }
}
