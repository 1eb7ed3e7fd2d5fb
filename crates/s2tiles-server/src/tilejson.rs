use axum::{
    extract::OriginalUri,
    http::{HeaderValue, header, request::Parts, uri::Authority},
    response::Response,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use s2tiles_io::{Compression, Scheme, Surface, Zoom};
use serde_json::json;

use crate::{Server, archive::Archive, body::Stored, routes::Failure, tile::extension};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

pub(crate) async fn answer(
    server: &Server,
    (name, archive): (&String, &Archive),
    request: &Parts,
) -> Result<Response, Failure> {
    let version = archive.version().await?;
    let (surfaces, stated) = (version.surfaces(), version.metadata());
    let is_s2 = !surfaces.is_empty() && !surfaces.contains(&Surface::WebMercator);

    let mut json = stated.clone();
    let root = server.public_url.clone().unwrap_or_else(|| root_of(request));
    let (name, face) = (utf8_percent_encode(name, RESERVED), if is_s2 { "/{face}" } else { "" });
    json.insert("tiles", [format!("{root}/{name}{face}/{{z}}/{{x}}/{{y}}.{}", extension(stated))]);
    json.set_scheme(if is_s2 { Scheme::Fzxy } else { Scheme::Xyz });
    json.set_zooms(
        stated.min_zoom().unwrap_or(Zoom::MIN).min(version.header().max_zoom())
            ..=version.header().max_zoom(),
    );
    if is_s2 {
        json.insert("s2tilejson", "1.0.0");
        json.insert("faces", Vec::from_iter(surfaces.into_iter().filter_map(Surface::face_number)));
    } else {
        json.insert("tilejson", "3.0.0");
    }
    // TileJSON has no bounds across the antimeridian, and maps trip over ones that make no sense.
    json.remove("bounds");
    json.remove("center");
    if let Some(it) = stated.bounds() {
        let [west, east] =
            if it.crosses_antimeridian() { [-180.0, 180.0] } else { [it.west(), it.east()] };
        json.insert("bounds", json!([west, it.south(), east, it.north()]));
    }
    stated.center().inspect(|&center| json.set_center(center));

    let (bytes, cache_control) = (json.to_string().into(), HeaderValue::from_static("no-cache"));
    let version = crate::viewer::hash(&bytes);
    Stored {
        bytes,
        compression: Compression::None,
        content_type: "application/json",
        version,
        cache_control,
    }
    .answer(&request.headers)
    .await
}

/// The URL of the router's root, under any prefix that it is nested at.
fn root_of(request: &Parts) -> String {
    let host = request
        .headers
        .get(header::HOST)
        .and_then(|host| Authority::try_from(host.as_bytes()).ok());
    let host = host
        .or_else(|| request.uri.authority().cloned())
        .unwrap_or(Authority::from_static("localhost"));
    let path = request.extensions.get().map_or(request.uri.path(), |OriginalUri(uri)| uri.path());
    format!("http://{host}{}", path.rsplit_once('/').unwrap_or_default().0)
}
