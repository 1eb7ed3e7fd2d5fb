//! Taking a URL apart. Each part is used or refused, and no message repeats one that may be secret.

use base64::{Engine, prelude::BASE64_STANDARD};
use object_store::path::Path;
use percent_encoding::percent_decode_str;
use url::Url;

use crate::Error;

pub(crate) enum Address {
    Web {
        /// Without a user or a password.
        url: Url,
        /// Those, as the value of an `Authorization` header.
        login: Option<String>,
    },
    Cloud {
        provider: Provider,
        /// The URL up to the key, such as `s3://maps`.
        bucket: String,
        key: Path,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provider {
    Amazon,
    Google,
    Azure,
}

/// Returns whom a URL's requests go to: the scheme, host and port of a web URL, or a bucket.
pub(crate) fn origin(url: &str) -> Option<String> {
    let url = Url::parse(url).ok()?;
    match url.scheme() {
        "http" | "https" => Some(url.origin().ascii_serialization()),
        // Azure also has the form `container@account.blob.core.windows.net`.
        "az" if !url.username().is_empty() && url.password().is_none() => {
            Some(format!("az://{}@{}", url.username(), url.host_str()?))
        }
        scheme @ ("s3" | "gs" | "az") => Some(format!("{scheme}://{}", url.host_str()?)),
        _ => None,
    }
}

impl Address {
    pub(crate) fn origin(&self) -> Option<String> {
        origin(match self {
            Self::Web { url, .. } => url.as_str(),
            Self::Cloud { bucket, .. } => bucket,
        })
    }

    pub(crate) fn parse(url: &str) -> Result<Self, Error> {
        let (scheme, rest) = url.split_once("://").unwrap_or_default();
        let address = match scheme.to_ascii_lowercase().as_str() {
            _ if rest.contains('#') => Err(
                "a server never gets what follows a # in a URL: remove it, or write the # as %23"
                    .into(),
            ),
            "http" | "https" => Self::web(url),
            "s3" => Self::cloud(Provider::Amazon, "s3", rest),
            "gs" => Self::cloud(Provider::Google, "gs", rest),
            "az" => Self::cloud(Provider::Azure, "az", rest),
            other => Err(format!("{other}:// is not http, https, s3, gs or az")),
        };
        address.map_err(Error::Settings)
    }

    fn web(text: &str) -> Result<Self, String> {
        let mut url = Url::parse(text).map_err(|error| {
            let advice = "; in a password, write / as %2F and ? as %3F";
            format!("{error}{}", if text.contains('@') { advice } else { "" })
        })?;
        let login = (!url.username().is_empty() || url.password().is_some()).then(|| {
            let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
            format!("Basic {}", BASE64_STANDARD.encode(Vec::from_iter(percent_decode_str(&pair))))
        });
        // These fail only for a URL without a host, and a web URL has one.
        let _ = (url.set_username(""), url.set_password(None));
        // `object_store` would panic on a URL that the crate `http` does not take.
        url.as_str().parse::<http::Uri>().map_err(|error| error.to_string())?;
        Ok(Self::Web { url, login })
    }

    fn cloud(provider: Provider, scheme: &str, rest: &str) -> Result<Self, String> {
        if rest.contains('?') {
            let token = match provider {
                Provider::Azure => "put a signature into AZURE_STORAGE_SAS_TOKEN, or ",
                Provider::Amazon | Provider::Google => "",
            };
            return Err(format!("{scheme}:// takes no query: {token}write a ? in the name as %3F"));
        }
        let (bucket, key) = rest.split_once('/').unwrap_or((rest, ""));
        // Azure also has the form `container@account.blob.core.windows.net`.
        let is_allowed = |letter: char| {
            letter.is_ascii_alphanumeric()
                || "-._".contains(letter)
                || (letter == '@' && provider == Provider::Azure)
        };
        if bucket.is_empty() || !bucket.chars().all(is_allowed) {
            return Err(format!(
                "{scheme}:// is followed by the name of a bucket alone: keys and the endpoint \
                 come from the environment"
            ));
        }
        if key.split('/').any(|part| matches!(part, "" | "." | "..")) {
            return Err(
                "the URL must name one file, and no part of its path may be empty, . or ..".into(),
            );
        }
        let key = Path::from_url_path(key).map_err(|error| error.to_string())?;
        Ok(Self::Cloud { provider, bucket: format!("{scheme}://{bucket}"), key })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_login_becomes_the_header_of_rfc_7617() {
        let Ok(Address::Web { url, login }) =
            Address::parse("http://Aladdin:open%20sesame@a/b?c=d")
        else {
            panic!("it is a web URL")
        };
        assert_eq!(url.as_str(), "http://a/b?c=d");
        assert_eq!(login.as_deref(), Some("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="));
    }

    #[test]
    fn a_part_that_would_be_dropped_is_refused_and_not_repeated() {
        for url in [
            "https://a/b#secret",
            "https://me:secret/word@a/b",
            "s3://a/b?secret",
            "s3://a/b#secret",
            "s3://me:secret@a/b",
            "gs://secret@a/b",
            "az://a/b?sig=secret",
            "az://me:secret@a/b",
            "s3://a:9000/b",
            "s3://a/b/../c",
            "s3://a//b",
            "s3://a/b/",
            "s3://a",
        ] {
            let message = Address::parse(url).err().expect(url).to_string();
            assert!(!message.contains("secret"), "{message}");
        }
    }
}
