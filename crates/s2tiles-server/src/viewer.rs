//! The viewer's files, which are part of the program, and the list that it shows.

use std::hash::{DefaultHasher, Hasher};

use axum::{
    http::{HeaderValue, header, request::Parts},
    response::{IntoResponse, Response},
};
use bytes::Bytes;
use s2tiles_io::{Compression, Surface};
use serde_json::{Value, json};

use crate::{Server, body::Stored, routes::Failure, tile::extension};

/// Whatever an archive's text says, the page runs only its own scripts and asks no other server.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; worker-src blob:";

pub(crate) fn hash(bytes: &Bytes) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

pub(crate) async fn asset(name: &str, request: &Parts) -> Result<Response, Failure> {
    let (script, style) = ("text/javascript; charset=utf-8", "text/css; charset=utf-8");
    let (bytes, content_type): (&'static [u8], _) = match name {
        "index.html" => (include_bytes!("../viewer/index.html"), "text/html; charset=utf-8"),
        "viewer.css" => (include_bytes!("../viewer/viewer.css"), style),
        "viewer.js" => (include_bytes!("../viewer/viewer.js"), script),
        "layers.js" => (include_bytes!("../viewer/layers.js"), script),
        "cube.js" => (include_bytes!("../viewer/cube.js"), script),
        "ol.js" => (include_bytes!("../vendor/ol.js.gz"), script),
        "ol.css" => (include_bytes!("../vendor/ol.css.gz"), style),
        _ => return Err(Failure::NotFound),
    };
    let compression = if name.starts_with("ol.") { Compression::Gzip } else { Compression::None };
    let (bytes, cache_control) = (Bytes::from_static(bytes), HeaderValue::from_static("no-cache"));
    let response =
        Stored { version: hash(&bytes), bytes, compression, content_type, cache_control }
            .answer(&request.headers)
            .await?;
    Ok(([(header::CONTENT_SECURITY_POLICY, POLICY)], response).into_response())
}

/// A view for each projection of each archive.
pub(crate) async fn archives(server: &Server) -> Response {
    let mut views = Vec::new();
    for (name, archive) in &server.archives {
        let Ok(version) = archive.version().await else {
            views.push(json!({"name": name, "error": "The archive cannot be read."}));
            continue;
        };
        let (metadata, surfaces) = (version.metadata(), version.surfaces());
        let faces: Vec<_> = surfaces.iter().filter_map(|it| it.face_number()).collect();
        let has_map = faces.is_empty() || surfaces.contains(&Surface::WebMercator);
        for faces in
            has_map.then_some(None).into_iter().chain((!faces.is_empty()).then_some(Some(faces)))
        {
            views.push(json!({
                "name": name,
                "title": metadata.name(),
                "description": metadata.description(),
                "attribution": metadata.attribution(),
                "extension": extension(metadata),
                "faces": faces,
                "minZoom": metadata.min_zoom().map_or(0, u8::from).min(version.header().max_zoom().get()),
                "maxZoom": version.header().max_zoom().get(),
                "bounds": metadata.bounds().map(|it| [it.west(), it.south(), it.west() + it.width(), it.north()]),
                "layers": Vec::from_iter(metadata.vector_layers().map(s2tiles_io::VectorLayer::id)),
            }));
        }
    }
    (
        [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-store")],
        Value::from(views).to_string(),
    )
        .into_response()
}
