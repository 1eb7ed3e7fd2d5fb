use axum::{
    extract::OriginalUri,
    http::{header, request::Parts, uri::Authority},
    response::Response,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use s2tiles_io::Scheme;
use s2tiles_store::{Compression, Surface};
use serde_json::json;

use crate::{
    body::Stored, failure::Failure, media::extension, site::Site, tileset::Tileset,
    version::Version,
};

const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b'/');

/// `name` is the tileset's, as the request spells it.
pub(crate) async fn answer(
    site: &Site,
    name: &str,
    tileset: &Tileset,
    request: &Parts,
) -> Result<Response, Failure> {
    let current = tileset.current().await?;
    let Version { store, surfaces, zooms, .. } = current.version();
    let stated = store.metadata();
    let is_s2 = !surfaces.is_empty() && !surfaces.contains(&Surface::WebMercator);

    let mut json = stated.clone();
    let root = site.public_url.clone().unwrap_or_else(|| root_of(request));
    let name = percent_decode_str(name).decode_utf8_lossy();
    let (name, face) = (utf8_percent_encode(&name, RESERVED), if is_s2 { "/{face}" } else { "" });
    json.insert("tiles", [format!("{root}/{name}{face}/{{z}}/{{x}}/{{y}}.{}", extension(stated))]);
    json.set_scheme(if is_s2 { Scheme::Fzxy } else { Scheme::Xyz });
    json.set_zooms(zooms.clone());
    if is_s2 {
        json.insert("s2tilejson", "1.0.0");
        json.insert("faces", Vec::from_iter(surfaces.iter().filter_map(|it| it.face_number())));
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

    let document = Stored::document(json.to_string().into(), Compression::None, "application/json");
    document.answer_document(&request.headers).await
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
    format!("http://{host}{}", path.strip_suffix(request.uri.path()).unwrap_or_default())
}
