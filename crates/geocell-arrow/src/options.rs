use std::{fmt, num::NonZero, sync::Arc};

/// How a function does its work. The default is one thread, and an error at an invalid value.
///
/// ```
/// # use geocell_arrow::{CellType, OnInvalid, Options, Level, s2};
/// # use geocell_arrow::arrow_array::{Array, Float32Array};
/// let options = Options::new().on_invalid(OnInvalid::Null).cell_type(CellType::Int64);
/// let lats = Float32Array::from(vec![12.5, 91.0]);
/// let cells = s2::latlng_to_cell(&lats, 0.0, Level::MAX, &options)?;
/// assert!(cells.is_null(1) && cells.data_type().is_signed_integer());
/// # Ok::<(), geocell_arrow::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(crate) on_invalid: OnInvalid,
    pub(crate) cell_type: Option<CellType>,
    pub(crate) threads: NonZero<usize>,
    pub(crate) should_stop: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

/// What becomes of a row with an invalid value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OnInvalid {
    /// It is an error.
    #[default]
    Fail,
    /// Its result is null.
    Null,
}

/// The Arrow types that hold cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CellType {
    /// The ID.
    UInt64,
    /// The same bits, for systems without unsigned integers. Two faces of S2 are negative.
    Int64,
    /// The H3 string or the S2 token.
    Utf8,
    /// The same, with 64-bit offsets.
    LargeUtf8,
    /// The same, as views.
    Utf8View,
}

impl Options {
    /// Returns the defaults.
    pub const fn new() -> Self {
        Self {
            on_invalid: OnInvalid::Fail,
            cell_type: None,
            threads: NonZero::<usize>::MIN,
            should_stop: None,
        }
    }

    /// Says what becomes of a row with an invalid value.
    pub fn on_invalid(self, on_invalid: OnInvalid) -> Self {
        Self { on_invalid, ..self }
    }

    /// Gives cells this type, whichever they came in.
    pub fn cell_type(self, cell_type: CellType) -> Self {
        Self { cell_type: Some(cell_type), ..self }
    }

    /// Shares a large column among so many threads, which live for the one call.
    pub fn threads(self, threads: NonZero<usize>) -> Self {
        Self { threads, ..self }
    }

    /// Has the calling thread ask this often. The first `true` ends the work, with an error.
    pub fn should_stop(self, ask: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { should_stop: Some(Arc::new(ask)), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("on_invalid", &self.on_invalid)
            .field("cell_type", &self.cell_type)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
