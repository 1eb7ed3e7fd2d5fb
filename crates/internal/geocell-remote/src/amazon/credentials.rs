//! Credentials from the SDK, which are renewed before they expire.

use std::{
    sync::Arc,
    time::{Duration, SystemTime},
};

use aws_config::{
    Region, ecs::EcsCredentialsProvider, imds, imds::credentials::ImdsCredentialsProvider,
    profile::ProfileFileCredentialsProvider, provider_config::ProviderConfig,
    web_identity_token::WebIdentityTokenCredentialsProvider,
};
use aws_credential_types::provider::{ProvideCredentials, error::CredentialsError};
use aws_smithy_types::error::ErrorMetadata;
use object_store::{
    ClientOptions, CredentialProvider,
    aws::{AmazonS3Builder, AmazonS3ConfigKey as Key, AwsCredential},
};
use tokio::sync::Mutex;

use super::{Aws, client::for_the_sdk};
use crate::{
    Error,
    error::{causes, innermost},
};

/// A profile with any of these keys says whom to act as.
const IDENTITIES: [&str; 6] = [
    "aws_access_key_id",
    "credential_process",
    "login_session",
    "role_arn",
    "sso_session",
    "sso_start_url",
];
/// Credentials are renewed so long before they expire, which outlasts the retries of a request.
const MARGIN: Duration = Duration::from_mins(1);

#[derive(Debug)]
pub(crate) struct Credentials {
    /// The source, in words.
    name: String,
    source: Box<dyn ProvideCredentials>,
    latest: Mutex<Option<aws_credential_types::Credentials>>,
}

impl Credentials {
    /// Takes the first source that is set up, and no other. The SDK's own chain goes on after a misspelt
    /// profile, and would then act as someone else than the user has named.
    pub(crate) fn new(
        aws: &Aws,
        store: &AmazonS3Builder,
        client: ClientOptions,
    ) -> Result<Self, Error> {
        let Aws { environment, profiles } = aws;
        let has = |variable| environment.get(variable).is_some();
        let region = store.get_config_value(&Key::Region).unwrap_or("us-east-1".into());
        let sdk = &ProviderConfig::without_region()
            .with_region(Some(Region::new(region)))
            .with_http_client(for_the_sdk(client.with_allow_http(true)));
        let profile = profiles.selected_profile();

        if has("AWS_WEB_IDENTITY_TOKEN_FILE") && has("AWS_ROLE_ARN") {
            let source = WebIdentityTokenCredentialsProvider::builder().configure(sdk);
            Ok(Self::from_source("the web identity", source.build()))
        } else if profile != "default" && profiles.get_profile(profile).is_none() {
            Err(Error::Settings(format!("the AWS files have no profile {profile:?}")))
        } else if IDENTITIES.iter().any(|key| profiles.get(key).is_some()) {
            let source = ProfileFileCredentialsProvider::builder().configure(sdk);
            let name = format!("the AWS profile {profile:?}");
            Ok(Self::from_source(&name, source.profile_name(profile).build()))
        } else if has("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI")
            || has("AWS_CONTAINER_CREDENTIALS_FULL_URI")
        {
            let source = EcsCredentialsProvider::builder().configure(sdk);
            Ok(Self::from_source("the container's role", source.build()))
        } else {
            let mut service = imds::Client::builder().configure(sdk);
            if let Some(url) = store.get_config_value(&Key::MetadataEndpoint) {
                service =
                    service.endpoint(url).map_err(|cause| Error::Settings(innermost(&*cause)))?;
            }
            let source = ImdsCredentialsProvider::builder().configure(sdk);
            Ok(Self::from_source("the machine's role", source.imds_client(service.build()).build()))
        }
    }

    fn from_source(name: &str, source: impl ProvideCredentials + 'static) -> Self {
        Self { name: name.into(), source: Box::new(source), latest: None.into() }
    }

    /// Tasks that find the credentials due wait for one of them to renew them.
    pub(crate) async fn current(&self) -> Result<AwsCredential, Error> {
        let failed = |reason: &str| Error::NoCredentials(format!("{}: {reason}", self.name));
        let mut latest = self.latest.lock().await;
        latest.take_if(|keys| keys.expiry().is_some_and(|end| end < SystemTime::now() + MARGIN));
        let keys = if let Some(keys) = &*latest {
            keys
        } else {
            let fetched = self.source.provide_credentials().await;
            latest.insert(fetched.map_err(|error| failed(&reason(&error)))?)
        };
        let key_id = String::from(keys.access_key_id());
        let token = keys.session_token().map(String::from);
        // `object_store` panics on a value that cannot be part of a request.
        if token.iter().chain([&key_id]).any(|text| text.contains(char::is_control)) {
            return Err(failed("a key has a line break or another control character"));
        }
        Ok(AwsCredential { key_id, secret_key: keys.secret_access_key().into(), token })
    }
}

/// A service's message and the output of a process may hold secrets, and are left out.
fn reason(error: &CredentialsError) -> String {
    let code = causes(error).find_map(|cause| cause.downcast_ref::<ErrorMetadata>()?.code());
    let text = code.map_or_else(|| innermost(error), |code| format!("the server answered {code}"));
    text.split(". Stderr:").next().unwrap_or_default().into()
}

#[async_trait::async_trait]
impl CredentialProvider for Credentials {
    type Credential = AwsCredential;

    async fn get_credential(&self) -> object_store::Result<Arc<AwsCredential>> {
        let wrap =
            |error: Error| object_store::Error::Generic { store: "S3", source: error.into() };
        self.current().await.map(Arc::new).map_err(wrap)
    }
}
