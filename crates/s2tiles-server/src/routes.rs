//! From a request to the function that answers it. A name is only ever looked up among the archives,
//! never made into a path.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;

use crate::{Server, file, tile, tilejson, viewer};

/// Why there is no answer.
pub(crate) enum Failure {
    NotFound,
    BadRequest(String),
    /// The cause is for the log.
    Damaged(String),
}

impl From<s2tiles_io::ReadError> for Failure {
    fn from(error: s2tiles_io::ReadError) -> Self {
        Self::Damaged(error.to_string())
    }
}

pub(crate) async fn answer(State(server): State<Arc<Server>>, request: Request) -> Response {
    let (request, _) = request.into_parts();
    if !matches!(request.method, Method::GET | Method::HEAD) {
        return (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD")]).into_response();
    }
    let (status, message) = match route(&server, &request).await {
        Ok(response) => return response,
        Err(Failure::NotFound) => (StatusCode::NOT_FOUND, "not found".into()),
        Err(Failure::BadRequest(message)) => (StatusCode::BAD_REQUEST, message),
        Err(Failure::Damaged(cause)) => {
            (server.on_error)(format!("{}: {cause}", request.uri.path()));
            (StatusCode::INTERNAL_SERVER_ERROR, "the archive cannot be read".into())
        }
    };
    let headers =
        [(header::CACHE_CONTROL, "no-store"), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")];
    (status, headers.map(|(name, value)| (name, HeaderValue::from_static(value))), message + "\n")
        .into_response()
}

async fn route(server: &Server, request: &Parts) -> Result<Response, Failure> {
    let find = |name| {
        server
            .archives
            .get_key_value(&*percent_decode_str(name).decode_utf8_lossy())
            .ok_or(Failure::NotFound)
    };
    let path = request.uri.path().strip_prefix('/').unwrap_or_default();
    match (path.split_once('/'), path.rsplit_once('.')) {
        (Some((name, address)), _) if address.contains('/') => {
            tile::answer(server, find(name)?.1, address, request).await
        }
        (Some(("-", "archives.json")), _) => Ok(Box::pin(viewer::archives(server)).await),
        (Some(("-", asset)), _) => viewer::asset(asset, request).await,
        (None, Some((name, "json"))) => {
            Box::pin(tilejson::answer(server, find(name)?, request)).await
        }
        (None, Some((name, "s2tiles"))) => Box::pin(file::answer(find(name)?.1, request)).await,
        _ if path.is_empty() => viewer::asset("index.html", request).await,
        _ if path == "health" => Ok("ok\n".into_response()),
        _ => Err(Failure::NotFound),
    }
}
