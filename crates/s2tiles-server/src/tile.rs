use axum::{
    http::{StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use s2tiles_store::{TileAddress, TileFormat, TileKind};

use crate::{
    body::{Stored, hash},
    conditions::bare,
    failure::Failure,
    media::{extension, media_type},
    site::Site,
    tileset::Tileset,
};

pub(crate) async fn answer(
    site: &Site,
    tileset: &Tileset,
    path: &str,
    request: &Parts,
) -> Result<Response, Failure> {
    let (address, asked) = path.split_once('.').unwrap_or((path, ""));
    let address =
        address.parse::<TileAddress>().map_err(|error| Failure::BadRequest(error.to_string()))?;
    let (version, tile) = tileset.tile(address).await?;
    let store = &version.store;

    let (stated, encoding) = (extension(store.metadata()), store.encoding());
    let of_all = media_type(stated).or(media_type(asked));
    // Tilesets mix JPEG with PNG, and a map asks for both under one extension.
    let may_be_an_image = of_all.is_some_and(|it| it.starts_with("image/"));
    let plain =
        tile.as_ref().filter(|_| may_be_an_image).and_then(|it| encoding.decompress(it).ok());
    let own = plain.and_then(|plain| media_type(TileFormat::of_image(&plain)?.extension()));
    if !asked.is_empty() && ![of_all, own.or(of_all)].contains(&media_type(asked)) {
        return Err(Failure::BadRequest(format!("the tiles of this archive end in .{stated}")));
    }
    let (content_type, cache_control) =
        (own.or(of_all).unwrap_or("application/octet-stream"), site.cache_control.clone());
    let Some(bytes) = tile else {
        // A map falls back to the parent of an image that is not found, and draws no vectors for 204.
        let is_image = content_type.starts_with("image/")
            || matches!(store.metadata().kind(), Some(TileKind::Raster | TileKind::RasterDem));
        let status = if is_image { StatusCode::NOT_FOUND } else { StatusCode::NO_CONTENT };
        return Ok(([(header::CACHE_CONTROL, cache_control)], bare(status)).into_response());
    };
    let version = version.fingerprint().unwrap_or_else(|| hash(&bytes));
    let compression = encoding.portable_compression_of(&bytes);
    Stored { bytes, compression, content_type, version, cache_control }
        .answer(&request.headers, move |stored| encoding.decompress(stored).map(Vec::from))
        .await
}
