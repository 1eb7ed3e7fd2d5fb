//! From a request to the function that answers it. A name is only ever looked up among the tilesets,
//! never made into a path.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;
use s2tiles_store::Format;

use crate::{
    failure::Failure, file, names::Names, site::Site, tile, tilejson, tileset::Tileset, viewer,
};

pub(crate) async fn answer(State(site): State<Arc<Site>>, request: Request) -> Response {
    let (request, _) = request.into_parts();
    if !matches!(request.method, Method::GET | Method::HEAD) {
        return (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD")]).into_response();
    }
    let (status, message) = match route(&site, &request).await {
        Ok(response) => return response,
        Err(Failure::NotFound) => (StatusCode::NOT_FOUND, "not found".into()),
        Err(Failure::BadRequest(message)) => (StatusCode::BAD_REQUEST, message),
        Err(Failure::Damaged(cause)) => {
            (site.on_error)(format!("{}: {cause}", request.uri.path()));
            (StatusCode::INTERNAL_SERVER_ERROR, "the archive cannot be read".into())
        }
        Err(Failure::Unavailable(cause)) => {
            (site.on_error)(format!("{}: {cause}", request.uri.path()));
            (StatusCode::SERVICE_UNAVAILABLE, "the archive cannot be read just now".into())
        }
    };
    let headers =
        [(header::CACHE_CONTROL, "no-store"), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")];
    (status, headers.map(|(name, value)| (name, HeaderValue::from_static(value))), message + "\n")
        .into_response()
}

async fn route(site: &Site, request: &Parts) -> Result<Response, Failure> {
    let path = request.uri.path().strip_prefix('/').unwrap_or_default();
    match path.strip_prefix("-/").filter(|rest| !rest.contains('/')) {
        Some("archives.json") => return Ok(Box::pin(viewer::archives(site)).await),
        Some(asset) => return Box::pin(viewer::asset(asset, request)).await,
        None if path.is_empty() => return Box::pin(viewer::asset("index.html", request)).await,
        None if path == "health" => return Ok("ok\n".into_response()),
        None => {}
    }
    let find = |names: &Names| {
        resolve(names, path)
            .ok_or_else(|| names.why_none_has(&percent_decode_str(path).decode_utf8_lossy()))
    };
    let (tileset, asked) = site.catalog.find(find).await?;
    match ask(site, &tileset, asked, request).await {
        // Its file may have left the folder, or another may have its name by now.
        Err(failure @ (Failure::NotFound | Failure::Damaged(_))) => {
            let (heir, asked) = site.catalog.find_anew(find).await?;
            if Arc::ptr_eq(&heir, &tileset) {
                return Err(failure);
            }
            Box::pin(ask(site, &heir, asked, request)).await
        }
        other => other,
    }
}

async fn ask(
    site: &Site,
    tileset: &Tileset,
    asked: Asked<'_>,
    request: &Parts,
) -> Result<Response, Failure> {
    match asked {
        Asked::Tile(address) => tile::answer(site, tileset, address, request).await,
        Asked::TileJson(name) => Box::pin(tilejson::answer(site, name, tileset, request)).await,
        Asked::File(format) => Box::pin(file::answer(tileset, format, request)).await,
    }
}

/// What a path asks of a tileset.
enum Asked<'a> {
    /// With the rest of the path.
    Tile(&'a str),
    /// With the tileset's name as the path spells it.
    TileJson(&'a str),
    File(Format),
}

/// Finds the tileset that a path starts with. A name from a subfolder has slashes of its own.
fn resolve<'a>(names: &Names, path: &'a str) -> Option<(Arc<Tileset>, Asked<'a>)> {
    let get =
        |name: &str| names.tilesets.get(&*percent_decode_str(name).decode_utf8_lossy()).cloned();
    let document = match path.rsplit_once('.') {
        Some((name, "json")) => Some((name, Asked::TileJson(name))),
        Some((name, ending)) if ending.ends_with("tiles") => {
            Format::from_name(path).map(|it| (name, Asked::File(it)))
        }
        _ => None,
    };
    // An address has three parts, or four with a face. Any more or two are a mistake to be told of.
    let mut ends = path.rmatch_indices('/').map(|(index, _)| index);
    let shortest = ends.nth(1);
    let tile = |end: usize| Some((get(&path[..end])?, Asked::Tile(&path[end + 1..])));
    document
        .and_then(|(name, asked)| Some((get(name)?, asked)))
        .or_else(|| ends.chain(shortest).find_map(tile))
}
