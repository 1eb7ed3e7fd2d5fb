//! From an address and the settings to a client of `object_store`, on our transport.

use std::{str::FromStr, sync::Arc, time::Duration};

use http::{HeaderMap, HeaderName, HeaderValue, header};
use object_store::{
    ClientOptions, CredentialProvider, ObjectStore, RetryConfig, StaticCredentialProvider,
    aws::{AmazonS3Builder, AmazonS3ConfigKey, AwsCredential},
    azure::{AzureConfigKey, AzureCredential, MicrosoftAzureBuilder},
    gcp::{GcpCredential, GoogleCloudStorageBuilder, GoogleConfigKey},
    http::HttpBuilder,
};

use crate::{
    Error, RemoteOptions,
    address::{Address, Provider, origin},
    amazon::{self, Aws, Credentials},
    error::innermost,
    options::Header,
    settings::{Environment, Settings, is_true, of_azure, of_google},
    transport::{Condition, Connector},
};

/// What a client is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    ReadOrReplace,
    /// An upload that must not replace a file.
    Create,
}

pub(crate) async fn connect(
    address: &Address,
    options: &RemoteOptions,
    purpose: Purpose,
) -> Result<Box<dyn ObjectStore>, Error> {
    let login = if let Address::Web { login, .. } = address { login.as_deref() } else { None };
    let client = ClientOptions::new().with_default_headers(headers(address, options, login)?);
    let environment = Environment::of_process();

    macro_rules! configured {
        ($builder:expr, $settings:expr) => {
            $settings
                .iter()
                .fold($builder, |builder, (key, value)| builder.with_config(*key, value))
        };
    }
    // The transport repeats requests, so `object_store` must not.
    macro_rules! built {
        ($builder:expr, $condition:expr) => {{
            let condition = $condition.filter(|_| purpose == Purpose::Create);
            let connector = Connector::Store { retries: options.retries, condition };
            let store = $builder.with_http_connector(connector).with_retry(retries(0));
            Box::new(store.build().map_err(|error| invalid(&error))?)
        }};
    }
    // Such a store is built twice. The first finds the credentials, with a client that does not have
    // the user's headers, for those are not meant for a token service.
    macro_rules! with_credentials {
        ($builder:expr, $settings:expr, $skip_signature:expr, $nobody:expr) => {{
            let finder = configured!($builder, $settings);
            let is_unsigned = is_unsigned(options, finder.get_config_value(&$skip_signature));
            // An upload to Google's store asks for credentials even when it is not to be signed.
            let mut credentials: Arc<dyn CredentialProvider<Credential = _>> =
                Arc::new(StaticCredentialProvider::new($nobody));
            if !is_unsigned {
                let finder =
                    finder.with_http_connector(Connector::Credentials).with_retry(retries(2));
                credentials =
                    finder.build().map_err(|error| invalid(&error))?.credentials().clone();
                credentials.get_credential().await.map_err(|error| no_credentials(&error))?;
            }
            let store = configured!($builder.with_client_options(client), $settings);
            (
                store.with_credentials(credentials.clone()).with_skip_signature(is_unsigned),
                credentials,
            )
        }};
    }

    Ok(match address {
        // The whole URL is the store, so that its path and query go out as they are.
        Address::Web { url, .. } => {
            let store = HttpBuilder::new().with_url(url.as_str()).with_client_options(client);
            built!(configured!(store, typed(options, &Settings::new())?), None)
        }
        Address::Cloud { provider: Provider::Amazon, bucket, .. } => {
            let aws = Aws::load(environment).await?;
            let settings = typed(options, &aws.settings()?)?;
            let store = AmazonS3Builder::new().with_url(bucket).with_client_options(client);
            let store = amazon::with_domain(configured!(store, settings), bucket);
            built!(signed_for_s3(store, &aws, &settings, options).await?, Some(Condition::Amazon))
        }
        Address::Cloud { provider: Provider::Google, bucket, .. } => {
            let settings = typed(options, &of_google(&environment))?;
            let (store, _) = with_credentials!(
                GoogleCloudStorageBuilder::new().with_url(bucket),
                settings,
                GoogleConfigKey::SkipSignature,
                GcpCredential { bearer: String::new() }
            );
            built!(store, None)
        }
        Address::Cloud { provider: Provider::Azure, bucket, .. } => {
            let settings = typed(options, &of_azure(&environment).map_err(Error::Settings)?)?;
            let (store, credentials) = with_credentials!(
                MicrosoftAzureBuilder::new().with_url(bucket),
                settings,
                AzureConfigKey::SkipSignature,
                AzureCredential::SASToken(Vec::new())
            );
            built!(store, Some(Condition::Azure(credentials)))
        }
    })
}

/// Keys among the settings go before all that AWS's SDK can find.
async fn signed_for_s3(
    store: AmazonS3Builder,
    aws: &Aws,
    settings: &[(AmazonS3ConfigKey, String)],
    options: &RemoteOptions,
) -> Result<AmazonS3Builder, Error> {
    let get = |key| store.get_config_value(&key);
    if is_unsigned(options, get(AmazonS3ConfigKey::SkipSignature)) {
        let nobody =
            AwsCredential { key_id: String::new(), secret_key: String::new(), token: None };
        let nobody = Arc::new(StaticCredentialProvider::new(nobody));
        return Ok(store.with_credentials(nobody).with_skip_signature(true));
    }
    if get(AmazonS3ConfigKey::AccessKeyId).or(get(AmazonS3ConfigKey::SecretAccessKey)).is_some() {
        return Ok(store);
    }
    // The user's headers are not meant for a token service.
    let client = settings.iter().fold(ClientOptions::new(), |client, (key, value)| match key {
        AmazonS3ConfigKey::Client(key) => client.with_config(*key, value),
        _ => client,
    });
    let credentials = Credentials::new(aws, &store, client)?;
    credentials.current().await?;
    Ok(store.with_credentials(Arc::new(credentials)))
}

fn is_unsigned(options: &RemoteOptions, skip_signature: Option<String>) -> bool {
    options.is_unsigned || skip_signature.is_some_and(|switch| is_true(&switch))
}

fn retries(max_retries: usize) -> RetryConfig {
    RetryConfig { max_retries, retry_timeout: Duration::from_secs(10), ..RetryConfig::default() }
}

/// Our defaults, then what the environment has that the store knows, then the caller's settings.
fn typed<K>(options: &RemoteOptions, inherited: &Settings) -> Result<Vec<(K, String)>, Error>
where
    K: FromStr<Err = object_store::Error> + AsRef<str>,
{
    let silence = format!("{}ms", options.timeout.as_millis());
    // A large range may take long, as long as its bytes keep coming.
    let defaults = [
        ("allow_http", "true"),
        ("connect_timeout", &silence),
        ("read_timeout", &silence),
        ("timeout", "10m"),
    ];
    let inherited = inherited.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let known = defaults.into_iter().chain(inherited);
    let known = known.filter_map(|(key, value)| Some(Ok((key.parse().ok()?, value))));
    let given = options.settings.iter().map(|(key, value)| Ok((key.parse()?, value.as_str())));
    let check = |setting: object_store::Result<(K, &str)>| {
        let (key, value) = setting.map_err(|error| invalid(&error))?;
        check_value(key.as_ref(), value).map(|()| (key, value.to_owned()))
    };
    known.chain(given).map(check).collect()
}

/// `object_store` panics on a value that cannot be part of a request.
fn check_value(key: &str, value: &str) -> Result<(), Error> {
    let is_endpoint = |text: &str| {
        let has_scheme = |uri: http::Uri| matches!(uri.scheme_str(), Some("http" | "https"));
        text.parse().is_ok_and(has_scheme)
            && url::Url::parse(text).is_ok()
            && !text.contains(['@', '?', '#'])
    };
    let is_name =
        |text: &str| text.bytes().all(|it| it.is_ascii_alphanumeric() || b"-._".contains(&it));
    let fault = match key {
        "google_service_account_key" | "proxy_ca_certificate" => return Ok(()),
        "aws_endpoint" | "aws_endpoint_url_s3" | "azure_storage_endpoint" | "google_base_url"
            if !is_endpoint(value) =>
        {
            "must be a URL such as https://example.org, without a password or a query"
        }
        "aws_region" | "aws_default_region" | "azure_storage_account_name" if !is_name(value) => {
            "may have only letters, digits and hyphens"
        }
        _ if value.contains(char::is_control) => "has a line break or another control character",
        _ => return Ok(()),
    };
    Err(Error::Settings(format!("the setting {} {fault}", key.to_ascii_uppercase())))
}

fn headers(
    address: &Address,
    options: &RemoteOptions,
    login: Option<&str>,
) -> Result<HeaderMap, Error> {
    let refuse = |reason: &str| Error::Settings(reason.into());
    let mut headers = HeaderMap::new();
    let mut given = Vec::new();
    for Header { only_for, name, value } in &options.headers {
        let meant = only_for.as_deref().map(origin);
        if meant == Some(None) {
            return Err(refuse(
                "a header's origin must be a URL such as https://example.org or s3://maps",
            ));
        } else if meant.is_none_or(|meant| meant == address.origin()) {
            given.push((name.trim(), value.trim()));
        }
    }
    for (name, value) in given.into_iter().chain(login.map(|login| ("authorization", login))) {
        // An invalid name may be a secret typed in the wrong place, so the message leaves it out.
        let name =
            HeaderName::try_from(name).map_err(|_| refuse("a header has an invalid name"))?;
        let mut value = HeaderValue::try_from(value)
            .map_err(|_| refuse(&format!("the header {name} has a control character")))?;
        if name == header::RANGE || name == header::CONTENT_LENGTH {
            return Err(refuse(&format!("the header {name} is set for each request")));
        }
        if name == header::AUTHORIZATION && headers.contains_key(&name) {
            return Err(refuse("give either a password in the URL or one Authorization header"));
        }
        value.set_sensitive(true);
        headers.append(name, value);
    }
    Ok(headers)
}

fn invalid(error: &object_store::Error) -> Error {
    Error::Settings(format!("a key or a setting of the store is not valid: {}", innermost(error)))
}

fn no_credentials(error: &object_store::Error) -> Error {
    Error::NoCredentials(format!("asking for a token failed: {}", innermost(error)))
}
