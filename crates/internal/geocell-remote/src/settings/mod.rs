//! From what each store's own tools read, to settings by their names in `object_store`.

mod aws;
mod azure;
mod ini;

use std::collections::BTreeMap;

use crate::{Error, address::Provider};

/// Keys and values, of which a later one goes before an earlier one.
pub(crate) type Settings = Vec<(String, String)>;

/// Reads a switch in a setting, as `object_store` does.
pub(crate) fn is_true(value: &str) -> bool {
    ["1", "true", "on", "yes", "y"].iter().any(|word| word.eq_ignore_ascii_case(value))
}

/// The environment's variables. One that is empty counts as not set.
pub(crate) struct Environment(BTreeMap<String, String>);

impl Environment {
    pub(crate) fn of_process() -> Self {
        let text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
            Some((name.into_string().ok()?, value.into_string().ok()?))
        };
        Self::new(std::env::vars_os().filter_map(text))
    }

    /// A value from a file with Windows line endings has a carriage return, which is trimmed.
    fn new(variables: impl Iterator<Item = (String, String)>) -> Self {
        let trimmed = variables.map(|(name, value)| (name, value.trim().to_owned()));
        Self(trimmed.filter(|(_, value)| !value.is_empty()).collect())
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// The variables that `object_store` knows by their names in lower case, among others.
    fn starting_with(&self, prefix: &str) -> Settings {
        let chosen = self.0.iter().filter(|(name, _)| name.starts_with(prefix));
        chosen.map(|(name, value)| (name.to_ascii_lowercase(), value.clone())).collect()
    }

    /// The settings for those pairs of a variable and a key whose variable is set.
    fn renamed(&self, pairs: &[(&str, &str)]) -> Settings {
        let found = pairs.iter().filter_map(|&(name, key)| Some((key, self.get(name)?)));
        found.map(|(key, value)| (key.into(), value.into())).collect()
    }

    /// Returns the settings for a store. `needs_keys` is false if the caller has brought its own,
    /// or will not sign.
    pub(crate) fn settings(&self, provider: Provider, needs_keys: bool) -> Result<Settings, Error> {
        match provider {
            Provider::Amazon => aws::settings(self, needs_keys),
            Provider::Azure => azure::settings(self),
            Provider::Google => Ok([
                self.renamed(&[("SERVICE_ACCOUNT", "google_service_account")]),
                self.emulator_of_google(),
                self.starting_with("GOOGLE_"),
            ]
            .concat()),
        }
        .map_err(Error::Settings)
    }

    /// Google's libraries send no credentials to an emulator.
    fn emulator_of_google(&self) -> Settings {
        let Some(host) = self.get("STORAGE_EMULATOR_HOST") else { return Vec::new() };
        let scheme = if host.contains("://") { "" } else { "http://" };
        vec![
            ("google_base_url".into(), format!("{scheme}{}", host.trim_end_matches('/'))),
            ("google_skip_signature".into(), "true".into()),
        ]
    }
}

#[cfg(test)]
impl Environment {
    /// The settings that count, for variables given as `NAME=VALUE`.
    fn resolve(provider: Provider, variables: &[&str]) -> Result<BTreeMap<String, String>, Error> {
        let pairs = variables.iter().filter_map(|it| it.split_once('='));
        let environment = Self::new(pairs.map(|(name, value)| (name.into(), value.into())));
        Ok(environment.settings(provider, true)?.into_iter().collect())
    }
}
