use axum::{
    http::{StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use s2tiles_io::{Metadata, TileAddress, TileKind};

use crate::{Server, archive::Archive, body::Stored, routes::Failure};

pub(crate) async fn answer(
    server: &Server,
    archive: &Archive,
    path: &str,
    request: &Parts,
) -> Result<Response, Failure> {
    let (address, asked) = path.split_once('.').unwrap_or((path, ""));
    let address =
        address.parse::<TileAddress>().map_err(|error| Failure::BadRequest(error.to_string()))?;
    let (version, tile) = archive.tile(address).await?;

    let stated = extension(version.metadata());
    let content_type = media_type(stated).or(media_type(asked));
    if media_type(asked) != content_type && !asked.is_empty() {
        return Err(Failure::BadRequest(format!("the tiles of this archive end in .{stated}")));
    }
    let (content_type, cache_control) =
        (content_type.unwrap_or("application/octet-stream"), server.cache_control.clone());
    let Some(bytes) = tile else {
        // A map falls back to the parent of an image that is not found, and draws no vectors for 204.
        let is_image = content_type.starts_with("image/")
            || matches!(version.metadata().kind(), Some(TileKind::Raster | TileKind::RasterDem));
        let status = if is_image { StatusCode::NOT_FOUND } else { StatusCode::NO_CONTENT };
        return Ok((status, [(header::CACHE_CONTROL, cache_control)]).into_response());
    };
    let (compression, version) = (version.header().compression(), version.fingerprint());
    Stored { bytes: bytes.into(), compression, content_type, version, cache_control }
        .answer(&request.headers)
        .await
}

/// The ending of an archive's tiles, which is safe to put in a URL.
pub(crate) fn extension(metadata: &Metadata) -> &str {
    let stated = metadata.extension().or_else(|| metadata.get("format")?.as_str());
    let otherwise = if metadata.kind() == Some(TileKind::Vector) { "pbf" } else { "bin" };
    stated
        .filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_alphanumeric()))
        .unwrap_or(otherwise)
}

/// None of these is a type that a browser would run.
fn media_type(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "pbf" | "mvt" => "application/vnd.mapbox-vector-tile",
        "mlt" => "application/vnd.maplibre-vector-tile",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "json" | "geojson" => "application/json",
        _ => return None,
    })
}
