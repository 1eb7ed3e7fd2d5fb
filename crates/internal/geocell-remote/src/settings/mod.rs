//! From what each store's own tools read, to settings by their names in `object_store`.

mod azure;

use std::collections::{BTreeMap, HashMap};

pub(crate) use self::azure::settings as of_azure;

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

    pub(crate) fn to_map(&self) -> HashMap<String, String> {
        self.0.clone().into_iter().collect()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// The variables that `object_store` knows by their names in lower case, among others.
    pub(crate) fn starting_with(&self, prefix: &str) -> Settings {
        let chosen = self.0.iter().filter(|(name, _)| name.starts_with(prefix));
        chosen.map(|(name, value)| (name.to_ascii_lowercase(), value.clone())).collect()
    }

    /// The settings for those pairs of a variable and a key whose variable is set.
    fn renamed(&self, pairs: &[(&str, &str)]) -> Settings {
        let found = pairs.iter().filter_map(|&(name, key)| Some((key, self.get(name)?)));
        found.map(|(key, value)| (key.into(), value.into())).collect()
    }
}

pub(crate) fn of_google(environment: &Environment) -> Settings {
    let mut settings = environment.renamed(&[("SERVICE_ACCOUNT", "google_service_account")]);
    // Google's libraries send no credentials to an emulator.
    if let Some(host) = environment.get("STORAGE_EMULATOR_HOST") {
        let scheme = if host.contains("://") { "" } else { "http://" };
        settings
            .push(("google_base_url".into(), format!("{scheme}{}", host.trim_end_matches('/'))));
        settings.push(("google_skip_signature".into(), "true".into()));
    }
    [settings, environment.starting_with("GOOGLE_")].concat()
}
