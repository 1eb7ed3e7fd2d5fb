use std::{collections::BTreeMap, fmt, path::Path, sync::Arc, time::Duration};

use axum::{
    Router,
    http::{HeaderValue, Method, Uri},
};
use percent_encoding::percent_decode_str;
use s2tiles_io::ReadError;
use tower_http::cors::{AllowOrigin, Any, CorsLayer};

use crate::{Location, archive::Archive, routes};

/// Why a server was not set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An archive or a folder cannot be read.
    #[error("{0}: {1}")]
    Open(Location, Box<ReadError>),
    /// This folder has no file that ends in `.s2tiles`.
    #[error("{0}: there is no .s2tiles file in it")]
    EmptyFolder(Location),
    /// Two archives have this name.
    #[error("two archives are named {0:?}")]
    SameName(String),
    /// This is not an origin or a public URL.
    #[error("{0:?} is not a URL such as https://example.org")]
    Url(String),
}

/// What to serve, and how.
#[must_use]
pub struct Server {
    pub(crate) archives: BTreeMap<String, Archive>,
    pub(crate) public_url: Option<String>,
    pub(crate) cache_control: HeaderValue,
    pub(crate) on_error: Box<dyn Fn(String) + Send + Sync>,
    origins: Vec<HeaderValue>,
}

impl Server {
    /// Returns a server without archives, whose tiles may be kept for five minutes.
    pub fn new() -> Self {
        let cache_control = HeaderValue::from_static("public, max-age=300");
        Self {
            archives: BTreeMap::new(),
            public_url: None,
            cache_control,
            on_error: Box::new(drop),
            origins: Vec::new(),
        }
    }

    /// Adds an archive in a file or at a URL, or the `.s2tiles` files that are now in a folder.
    ///
    /// # Errors
    ///
    /// If one does not open, or its name is taken.
    pub async fn archive(mut self, location: impl Into<Location>) -> Result<Self, Error> {
        let location = location.into();
        let mut locations = vec![location.clone()];
        if let Some(folder) = location.as_path().filter(|path| path.is_dir()) {
            let paths = folder.read_dir().and_then(|entries| {
                entries.map(|it| Ok(it?.path())).collect::<Result<Vec<_>, _>>()
            });
            let paths =
                paths.map_err(|error| Error::Open(location.clone(), Box::new(error.into())))?;
            let is_archive = |path: &&std::path::PathBuf| {
                let is_hidden =
                    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
                !is_hidden && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("s2tiles"))
            };
            locations = paths.iter().filter(is_archive).map(Location::from).collect();
            if locations.is_empty() {
                return Err(Error::EmptyFolder(location.clone()));
            }
        }
        for location in locations {
            let shown = location.to_string();
            let stem = Path::new(&shown).file_stem().unwrap_or_default().to_string_lossy();
            let name = if location.as_url().is_some() {
                percent_decode_str(&stem).decode_utf8_lossy().into_owned()
            } else {
                stem.into()
            };
            let archive = Archive::open(&location)
                .await
                .map_err(|error| Error::Open(location, error.into()))?;
            if self.archives.insert(name.clone(), archive).is_some() {
                return Err(Error::SameName(name));
            }
        }
        Ok(self)
    }

    /// Lets pages from an origin, or from any with `*`, read every answer, errors too.
    ///
    /// # Errors
    ///
    /// If it is not an origin.
    pub fn cors(mut self, origin: &str) -> Result<Self, Error> {
        let value =
            origin.trim_end_matches('/').parse().ok().filter(|_| origin == "*" || is_url(origin));
        self.origins.push(value.ok_or_else(|| Error::Url(origin.into()))?);
        Ok(self)
    }

    /// Sets the URL that TileJSON gives for the root, in place of the one that the request came to.
    ///
    /// # Errors
    ///
    /// If it is not a URL.
    pub fn public_url(self, url: &str) -> Result<Self, Error> {
        let public_url = Some(url.trim_end_matches('/').into());
        if is_url(url) { Ok(Self { public_url, ..self }) } else { Err(Error::Url(url.into())) }
    }

    /// Sets how long clients may keep a tile without asking again.
    pub fn max_age(self, age: Duration) -> Self {
        let cache_control =
            format!("public, max-age={}", age.as_secs()).try_into().unwrap_or(self.cache_control);
        Self { cache_control, ..self }
    }

    /// Calls `log` with the cause of each 500, which clients are not told.
    pub fn on_error(self, log: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { on_error: Box::new(log), ..self }
    }

    /// Returns the names of the archives, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.archives.keys().map(String::as_str)
    }

    /// Returns the router. To put it under a prefix, use [`Router::nest_service`].
    pub fn into_router(self) -> Router {
        let origins = self.origins.clone();
        let router = Router::new().fallback(routes::answer).with_state(Arc::new(self));
        let allowed = match &origins[..] {
            [] => return router,
            all if all.iter().any(|it| it == "*") => AllowOrigin::any(),
            _ => AllowOrigin::list(origins),
        };
        router.layer(
            CorsLayer::new()
                .allow_origin(allowed)
                .allow_methods([Method::GET, Method::HEAD])
                .allow_headers(Any)
                .expose_headers(Any),
        )
    }
}

fn is_url(text: &str) -> bool {
    text.parse::<Uri>().is_ok_and(|uri| uri.scheme().is_some() && uri.query().is_none())
}

impl Default for Server {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.names()).finish()
    }
}
