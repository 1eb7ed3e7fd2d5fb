use axum::{
    extract::OriginalUri,
    http::{header, request::Parts, uri::Authority},
    response::Response,
};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use s2tiles_io::Scheme;
use s2tiles_store::{Surface, TileFormat, portable};

use crate::{
    body::document, failure::Failure, media::extension, s2_tilejson, site::Site, tileset::Tileset,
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
    let version = tileset.current().await?;
    let Version { store, surfaces, zooms, .. } = &*version;
    let (stated, mut json) = (store.metadata(), portable(version.metadata().await?));
    let is_s2 = !surfaces.is_empty() && !surfaces.contains(&Surface::WebMercator);

    let root = site.public_url.clone().unwrap_or_else(|| root_of(request));
    let name = percent_decode_str(name).decode_utf8_lossy();
    let (name, face) = (utf8_percent_encode(&name, RESERVED), if is_s2 { "/{face}" } else { "" });
    let ending = format!("{}{}", extension(stated), version.query());
    json.insert("tiles", [format!("{root}/{name}{face}/{{z}}/{{x}}/{{y}}.{ending}")]);
    json.set_scheme(if is_s2 { Scheme::Fzxy } else { Scheme::Xyz });
    json.set_zooms(zooms.clone());
    if is_s2 {
        s2_tilejson::complete(&mut json);
        json.insert("faces", Vec::from_iter(surfaces.iter().filter_map(|it| it.face_number())));
    } else {
        json.insert("tilejson", "3.0.0");
    }
    if TileFormat::stated(stated) == Some(TileFormat::Mlt) {
        json.insert("encoding", "mlt");
    }
    // Maps trip over bounds and centres that make no sense.
    if json.bounds().is_none() {
        json.remove("bounds");
    }
    json.remove("center");
    stated.center().inspect(|&center| json.set_center(center));

    document(json.to_string().into(), "application/json", &request.headers).await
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
