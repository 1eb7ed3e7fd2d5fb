//! One exchange with one server.
//!
//! The client of `object_store` would follow redirects with the user's headers, and does not start
//! on a machine without CA certificates. This one takes the same settings.

use std::{error::Error as StdError, fmt, sync::OnceLock};

use object_store::{
    ClientConfigKey as Key, ClientOptions,
    client::{HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService},
};
use reqwest::{Certificate, ClientBuilder, NoProxy, Proxy, redirect::Policy};

use crate::{Error, error::innermost, settings::is_true};

pub(crate) struct Client {
    options: ClientOptions,
    /// It is built for the first request, since loading the certificates takes a while.
    built: OnceLock<Result<Built, Error>>,
}

struct Built {
    client: reqwest::Client,
    /// Why there are no certificates, if there are none.
    no_certificates: Option<String>,
}

impl Client {
    pub(crate) const fn new(options: ClientOptions) -> Self {
        Self { options, built: OnceLock::new() }
    }

    fn is_on(&self, key: Key) -> bool {
        self.options.get_config_value(&key).is_some_and(|value| is_true(&value))
    }

    fn for_scheme(&self, scheme: Option<&str>) -> Result<&reqwest::Client, Error> {
        let built =
            self.built.get_or_init(|| self.build().map_err(|it| Error::Settings(innermost(&*it))));
        match (scheme, built.as_ref().map_err(Error::clone)?) {
            (Some("http"), _) if !self.is_on(Key::AllowHttp) => Err(Error::Settings(
                "the server is at a plain http:// URL, and ALLOW_HTTP is not true".into(),
            )),
            (Some("https"), Built { no_certificates: Some(cause), .. }) => {
                Err(Error::Settings(format!(
                    "https needs CA certificates: install them, or name a file of them in \
                     SSL_CERT_FILE ({cause})"
                )))
            }
            (_, Built { client, .. }) => Ok(client),
        }
    }

    fn build(&self) -> Result<Built, Box<dyn StdError>> {
        Ok(match self.builder()?.build() {
            Ok(client) => Built { client, no_certificates: None },
            Err(error) => Built {
                client: self.builder()?.tls_certs_only([]).build()?,
                no_certificates: Some(innermost(&error)),
            },
        })
    }

    fn builder(&self) -> Result<ClientBuilder, Box<dyn StdError>> {
        type Setter = fn(ClientBuilder, std::time::Duration) -> ClientBuilder;
        let get = |key| self.options.get_config_value(&key);
        let agent =
            get(Key::UserAgent).unwrap_or(concat!("geocell/", env!("CARGO_PKG_VERSION")).into());
        // A dependent's features could switch on decompression, which would garble a range.
        let mut builder = ClientBuilder::new()
            .no_gzip()
            .no_brotli()
            .no_zstd()
            .no_deflate()
            .redirect(Policy::none())
            .user_agent(agent)
            .danger_accept_invalid_certs(self.is_on(Key::AllowInvalidCertificates))
            .http2_keep_alive_while_idle(self.is_on(Key::Http2KeepAliveWhileIdle))
            .http2_max_frame_size(
                get(Key::Http2MaxFrameSize).map(|it| it.parse::<u32>()).transpose()?,
            );
        for (key, set) in [
            (Key::Timeout, ClientBuilder::timeout as Setter),
            (Key::ConnectTimeout, ClientBuilder::connect_timeout),
            (Key::ReadTimeout, ClientBuilder::read_timeout),
            (Key::PoolIdleTimeout, ClientBuilder::pool_idle_timeout),
            (Key::Http2KeepAliveInterval, ClientBuilder::http2_keep_alive_interval),
            (Key::Http2KeepAliveTimeout, ClientBuilder::http2_keep_alive_timeout),
        ] {
            if let Some(time) = get(key) {
                builder = set(builder, humantime::parse_duration(&time)?);
            }
        }
        if let Some(count) = get(Key::PoolMaxIdlePerHost) {
            builder = builder.pool_max_idle_per_host(count.parse()?);
        }
        if self.is_on(Key::Http2Only) {
            builder = builder.http2_prior_knowledge();
        } else if self.is_on(Key::Http1Only) {
            builder = builder.http1_only();
        }
        if let Some(url) = get(Key::ProxyUrl) {
            let excluded = get(Key::ProxyExcludes).and_then(|list| NoProxy::from_string(&list));
            builder = builder.proxy(Proxy::all(url)?.no_proxy(excluded));
        }
        let extra = get(Key::ProxyCaCertificate)
            .map(|pem| Certificate::from_pem_bundle(pem.as_bytes()))
            .transpose()?
            .unwrap_or_default();
        Ok(if self.is_on(Key::NoSystemCertificates) {
            builder.tls_certs_only(extra)
        } else {
            builder.tls_certs_merge(extra)
        })
    }
}

#[async_trait::async_trait]
impl HttpService for Client {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        let client = self.for_scheme(request.uri().scheme_str());
        client.map_err(|error| HttpError::new(HttpErrorKind::Unknown, error))?.call(request).await
    }
}

/// Leaves out the options, which may hold a proxy's password.
impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Client")
    }
}
