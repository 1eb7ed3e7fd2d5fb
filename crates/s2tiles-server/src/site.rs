use std::sync::Arc;

use axum::http::HeaderValue;

use crate::catalog::{Catalog, Log};

/// What the routes share.
pub(crate) struct Site {
    pub(crate) catalog: Arc<Catalog>,
    pub(crate) public_url: Option<String>,
    pub(crate) cache_control: HeaderValue,
    pub(crate) on_error: Log,
}
