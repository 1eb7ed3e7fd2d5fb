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
        let sdk = ProviderConfig::without_region().with_region(Some(Region::new(region)));
        // The services of a container and a machine have no TLS, whatever the settings ask of the others.
        let nearby =
            &sdk.clone().with_http_client(for_the_sdk(client.clone().with_allow_http(true)));
        let sdk = &sdk.with_http_client(for_the_sdk(client));
        let container = EcsCredentialsProvider::builder().configure(nearby).build();
        let machine = machine_role(nearby, store.get_config_value(&Key::MetadataEndpoint))?;
        let profile = profiles.selected_profile();

        if has("AWS_WEB_IDENTITY_TOKEN_FILE") && has("AWS_ROLE_ARN") {
            let source = WebIdentityTokenCredentialsProvider::builder().configure(sdk);
            Ok(Self::from_source("the web identity", source.build()))
        } else if profile != "default" && profiles.get_profile(profile).is_none() {
            Err(Error::Settings(format!("the AWS files have no profile {profile:?}")))
        } else if IDENTITIES.iter().any(|key| profiles.get(key).is_some()) {
            let source = ProfileFileCredentialsProvider::builder()
                .configure(sdk)
                .with_custom_provider("EcsContainer", container)
                .with_custom_provider("Ec2InstanceMetadata", machine)
                .profile_name(profile);
            Ok(Self::from_source(&format!("the AWS profile {profile:?}"), source.build()))
        } else if has("AWS_CONTAINER_CREDENTIALS_RELATIVE_URI")
            || has("AWS_CONTAINER_CREDENTIALS_FULL_URI")
        {
            Ok(Self::from_source("the container's role", container))
        } else {
            Ok(Self::from_source("the machine's role", machine))
        }
    }

    fn from_source(name: &str, source: impl ProvideCredentials + 'static) -> Self {
        Self { name: name.into(), source: Box::new(source), latest: None.into() }
    }

    /// Tasks that find the credentials due wait for one of them to renew them.
    pub(crate) async fn current(&self) -> Result<AwsCredential, Error> {
        let failed = |reason: &str| Error::NoCredentials(format!("{}: {reason}", self.name));
        let mut latest = self.latest.lock().await;
        let lasting = |time: Duration| {
            let outlasts = |end| SystemTime::now() + time <= end;
            latest.clone().filter(|keys| keys.expiry().is_none_or(outlasts))
        };
        let keys = match lasting(MARGIN) {
            Some(keys) => keys,
            None => match self.source.provide_credentials().await {
                Ok(fetched) => latest.insert(fetched).clone(),
                // A brief outage need not end a long job: the next request tries again.
                Err(error) => lasting(Duration::ZERO).ok_or_else(|| failed(&reason(&error)))?,
            },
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

fn machine_role(
    sdk: &ProviderConfig,
    endpoint: Option<String>,
) -> Result<ImdsCredentialsProvider, Error> {
    let mut service = imds::Client::builder().configure(sdk);
    if let Some(url) = endpoint {
        service = service.endpoint(url).map_err(|cause| Error::Settings(innermost(&*cause)))?;
    }
    Ok(ImdsCredentialsProvider::builder().configure(sdk).imds_client(service.build()).build())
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
