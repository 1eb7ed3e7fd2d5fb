//! The viewer's files, which are part of the program, and the list that it shows.

use axum::{
    http::{header, request::Parts},
    response::{IntoResponse, Response},
};
use bytes::Bytes;
use s2tiles_store::Surface;
use serde_json::{Value, json};

use crate::{body::document, failure::Failure, media::extension, site::Site, version::Version};

/// Whatever an archive's text says, the page runs only its own scripts and asks no other server.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; worker-src blob:";

pub(crate) async fn asset(name: &str, request: &Parts) -> Result<Response, Failure> {
    let (script, style) = ("text/javascript; charset=utf-8", "text/css; charset=utf-8");
    let (bytes, content_type): (&'static [u8], _) = match name {
        "index.html" => (include_bytes!("../viewer/index.html"), "text/html; charset=utf-8"),
        "viewer.css" => (include_bytes!("../viewer/viewer.css"), style),
        "viewer.js" => (include_bytes!("../viewer/viewer.js"), script),
        "layers.js" => (include_bytes!("../viewer/layers.js"), script),
        "credit.js" => (include_bytes!("../viewer/credit.js"), script),
        "cube.js" => (include_bytes!("../viewer/cube.js"), script),
        "cells.js" => (include_bytes!("../viewer/cells.js"), script),
        "coasts.js" => (include_bytes!("../viewer/coasts.js"), script),
        "address.js" => (include_bytes!("../viewer/address.js"), script),
        "element.js" => (include_bytes!("../viewer/element.js"), script),
        "coasts.json" => (include_bytes!("../vendor/coasts.json.gz"), "application/json"),
        "ol.js" => (include_bytes!("../vendor/ol.js.gz"), script),
        "ol.css" => (include_bytes!("../vendor/ol.css.gz"), style),
        _ => return Err(Failure::NotFound),
    };
    let response = document(Bytes::from_static(bytes), content_type, &request.headers).await?;
    Ok(([(header::CONTENT_SECURITY_POLICY, POLICY)], response).into_response())
}

/// A view for each projection of each tileset.
pub(crate) async fn archives(site: &Site) -> Response {
    let mut views = Vec::new();
    for (name, tileset) in site.catalog.find_anew(|names| names.tilesets.clone()).await {
        let Ok(version) = tileset.current().await else {
            views.push(json!({"name": name, "error": "The archive cannot be read."}));
            continue;
        };
        let Version { store, surfaces, zooms, .. } = &*version;
        let metadata = version.metadata().await.unwrap_or(store.metadata());
        let faces: Vec<_> = surfaces.iter().filter_map(|it| it.face_number()).collect();
        let has_map = faces.is_empty() || surfaces.contains(&Surface::WebMercator);
        for faces in
            has_map.then_some(None).into_iter().chain((!faces.is_empty()).then_some(Some(faces)))
        {
            views.push(json!({
                "name": name,
                "title": metadata.name(),
                "description": metadata.description(),
                "attribution": metadata.attribution_html(),
                "extension": extension(metadata),
                "query": version.query(),
                "faces": faces,
                "mirroredLayer": store.mirrored_layer(),
                "minZoom": zooms.start().get(),
                "maxZoom": zooms.end().get(),
                "bounds": metadata.bounds().map(|it| [it.west(), it.south(), it.west() + it.width(), it.north()]),
                "layers": Vec::from_iter(metadata.vector_layers().map(s2tiles_io::VectorLayer::id)),
                "cells": metadata.get("geocell"),
            }));
        }
    }
    (
        [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-store")],
        Value::from(views).to_string(),
    )
        .into_response()
}
