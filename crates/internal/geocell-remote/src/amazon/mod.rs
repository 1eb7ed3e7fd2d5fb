//! S3, set up as the AWS command line is. AWS's SDK reads its files and fetches the credentials.

mod client;
mod credentials;

use aws_config::profile::{self, ProfileSet};
use aws_runtime::env_config::{EnvConfigValue, file::EnvConfigFiles};
use aws_types::os_shim_internal::{Env, Fs};
use object_store::aws::{AmazonS3Builder, AmazonS3ConfigKey as Key};

pub(crate) use self::credentials::Credentials;
use crate::{
    Error,
    error::innermost,
    settings::{Environment, Settings, is_true},
};

/// The variables, and the files in `~/.aws` with one profile selected.
pub(crate) struct Aws {
    environment: Environment,
    profiles: ProfileSet,
}

impl Aws {
    pub(crate) async fn load(environment: Environment) -> Result<Self, Error> {
        let name = environment.get("AWS_PROFILE").or(environment.get("AWS_DEFAULT_PROFILE"));
        let name = name.map(|name| name.to_owned().into());
        let variables = Env::from(environment.to_map());
        match profile::load(&Fs::real(), &variables, &EnvConfigFiles::default(), name).await {
            Ok(profiles) => Ok(Self { environment, profiles }),
            Err(error) => Err(Error::Settings(innermost(&error).replace(":\n ", ":"))),
        }
    }

    /// The settings of both, without the profile's credentials. A variable goes before the profile.
    pub(crate) fn settings(&self) -> Result<Settings, Error> {
        let Self { environment, profiles } = self;
        let mut settings = Settings::new();
        let region = environment.get("AWS_DEFAULT_REGION").or(profiles.get("region"));
        settings.extend(region.map(|region| ("aws_region".into(), region.into())));

        let variables = Env::from(environment.to_map());
        let endpoint = EnvConfigValue::new().profile("endpoint_url").service_id("S3");
        let endpoint = endpoint.load(&variables, Some(profiles));
        settings.extend(endpoint.map(|(url, _)| ("aws_endpoint".into(), url.into())));

        // The SDK for Rust leaves this setting to the client. It takes the place of the system's roots.
        if let Some(path) = environment.get("AWS_CA_BUNDLE").or(profiles.get("ca_bundle")) {
            let unread = |cause| Error::Settings(format!("the CA bundle {path}: {cause}"));
            let bundle = std::fs::read_to_string(path).map_err(unread)?;
            settings.push(("proxy_ca_certificate".into(), bundle));
            settings.push(("disable_system_certificates".into(), "true".into()));
        }
        Ok([settings, environment.starting_with("AWS_")].concat())
    }
}

/// China's regions have a domain of their own, which `object_store` does not know.
pub(crate) fn with_domain(store: AmazonS3Builder, bucket: &str) -> AmazonS3Builder {
    let get = |key| store.get_config_value(&key);
    let region = get(Key::Region).filter(|region| region.starts_with("cn-"));
    let Some(region) = region.filter(|_| get(Key::Endpoint).is_none()) else { return store };
    let has_own_host = get(Key::VirtualHostedStyleRequest).is_some_and(|switch| is_true(&switch));
    let host = if has_own_host {
        format!("{}.s3", bucket.trim_start_matches("s3://"))
    } else {
        "s3".into()
    };
    store.with_endpoint(format!("https://{host}.{region}.amazonaws.com.cn"))
}
