use std::{fmt, mem, path::Path, sync::Arc, time::Duration};

use axum::{
    Router,
    http::{HeaderValue, Method, Uri},
};
use percent_encoding::percent_decode;
use s2tiles_store::{Location, OpenOptions};
use tower_http::cors::{AllowOrigin, Any, CorsLayer};

use crate::{
    Error,
    blocking::unblock,
    catalog::{Catalog, Log},
    listing::ServedFolder,
    local::{Local, Place},
    names::Names,
    remote::Remote,
    routes,
    scan::{Named, Scanner},
    site::Site,
    tileset::Tileset,
};

/// What to serve, and how.
#[must_use]
pub struct Server {
    scanner: Scanner,
    names: Names,
    /// They wait for the router, since the log may be set last.
    warnings: Vec<String>,
    options: OpenOptions,
    /// The URLs that were added with those options.
    opened: Vec<String>,
    is_recursive: bool,
    public_url: Option<String>,
    cache_control: HeaderValue,
    on_error: Log,
    on_warning: Log,
    origins: Vec<HeaderValue>,
}

impl Server {
    /// Returns a server without tilesets, whose tiles may be kept for five minutes.
    pub fn new() -> Self {
        Self {
            scanner: Scanner::default(),
            names: Names::default(),
            warnings: Vec::new(),
            options: OpenOptions::new().for_serving(true),
            opened: Vec::new(),
            is_recursive: false,
            public_url: None,
            cache_control: HeaderValue::from_static("public, max-age=300"),
            on_error: Box::new(drop),
            on_warning: Box::new(drop),
            origins: Vec::new(),
        }
    }

    /// Sets how to open the tilesets that are added from now on. They are never mapped into memory.
    pub fn open_options(self, options: OpenOptions) -> Self {
        Self { options: options.memory_map(false).for_serving(true), opened: Vec::new(), ..self }
    }

    /// Sets whether the folders that are added from now on include their subfolders.
    pub fn recursive(self, is_recursive: bool) -> Self {
        Self { is_recursive, ..self }
    }

    /// Adds a tileset of any format, in a file or at a URL, or a folder.
    ///
    /// A folder serves the tilesets that are in it at the time of each request, and itself if it holds
    /// tiles. One that does not open, or is a link out of the folder, is left out with a
    /// [warning](Self::on_warning). So is one whose name another has: S2Tiles goes first, then
    /// PMTiles, S2-PMTiles, MBTiles and folders of tiles.
    ///
    /// # Errors
    ///
    /// If it does not open, or its name is taken by a tileset of the same format that was added by
    /// itself too. Two S2Tiles archives may never share a name at the start. Nor may URLs of two
    /// origins share a header of the [options](Self::open_options).
    pub async fn archive(mut self, location: impl Into<Location>) -> Result<Self, Error> {
        let location = location.into();
        self.opened.extend(location.as_url().map(String::from));
        #[cfg(feature = "remote")]
        self.options.remote_options().check_headers(&self.opened)?;
        if let Some(path) = location.as_path().filter(|path| path.is_dir()) {
            path.read_dir().map_err(|cause| Error::Open(location.clone(), cause))?;
            let mut folder = ServedFolder::new(path, self.is_recursive, self.options.clone());
            if folder.list().candidates.is_empty() {
                self.warnings.push(format!("{location}: there is no tileset in it yet"));
            }
            self.scanner.folders.push(folder);
        } else {
            let named = self.open(&location).await?;
            self.scanner.named.push(named);
        }

        let mut scanner = mem::take(&mut self.scanner);
        let (scan, scanner) = unblock(move || (scanner.scan(), scanner)).await;
        self.warnings.extend(scan.warnings);
        scan.tie.map_or(Ok(Self { scanner, names: scan.names, ..self }), |name| {
            Err(Error::SameName(name))
        })
    }

    async fn open(&self, location: &Location) -> Result<Named, Error> {
        let shown = location.to_string();
        let stem = Path::new(&shown).file_stem().unwrap_or_default();
        let (name, version, tileset) = if let Some(path) = location.as_path() {
            let place = Place { path: path.into(), options: self.options.clone(), fence: None };
            let (opened, place) = unblock(move || (place.open(), place)).await;
            let opened = opened?;
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            (name, opened.version.clone(), Tileset::Local(Local::new(place, opened)))
        } else {
            let remote = Remote::open(location, &self.options).await?;
            let name = percent_decode(stem.as_encoded_bytes()).decode_utf8_lossy();
            (name, remote.latest(), Tileset::Remote(remote))
        };
        let format = version.store.format();
        Ok(Named { name: name.into(), location: location.clone(), format, tileset: tileset.into() })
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

    /// Calls `log` with the cause of each 500 and 503, which clients are not told.
    pub fn on_error(self, log: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { on_error: Box::new(log), ..self }
    }

    /// Calls `log` once for each tileset that is left out, with the reason.
    pub fn on_warning(self, log: impl Fn(String) + Send + Sync + 'static) -> Self {
        Self { on_warning: Box::new(log), ..self }
    }

    /// Returns the names of the tilesets that there are at the start, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.tilesets.keys().map(String::as_str)
    }

    /// Returns the router. To put it under a prefix, use [`Router::nest_service`].
    pub fn into_router(self) -> Router {
        let Self { public_url, cache_control, on_error, on_warning, origins, .. } = self;
        self.warnings.into_iter().for_each(&on_warning);
        let catalog = Catalog::new(self.scanner, self.names, on_warning);
        let site = Site { catalog, public_url, cache_control, on_error };
        let router = Router::new().fallback(routes::answer).with_state(Arc::new(site));
        let allowed = match &origins[..] {
            [] => return router,
            all if all.iter().any(|origin| origin == "*") => AllowOrigin::any(),
            _ => AllowOrigin::list(origins),
        };
        let cors = CorsLayer::new().allow_origin(allowed).allow_headers(Any).expose_headers(Any);
        router.layer(cors.allow_methods([Method::GET, Method::HEAD]))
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
