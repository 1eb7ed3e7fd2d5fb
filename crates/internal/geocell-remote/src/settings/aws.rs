//! The environment and the two files of the AWS command line, in its order: variables go before
//! the credentials file, and that before the configuration file.

use std::{collections::BTreeMap, fs, io, path::PathBuf};

use super::{Environment, Settings, ini, is_true};

const KEYS: [&str; 3] = ["aws_access_key_id", "aws_secret_access_key", "aws_session_token"];
/// The ways to credentials that a profile can name and that are not followed here.
const OTHER_WAYS: [&str; 5] =
    ["role_arn", "sso_session", "sso_start_url", "login_session", "credential_process"];

pub(super) fn settings(environment: &Environment, needs_keys: bool) -> Result<Settings, String> {
    let has = |name| environment.get(name).is_some();
    let is_settled = has("AWS_ACCESS_KEY_ID")
        || has("AWS_SECRET_ACCESS_KEY")
        || (has("AWS_WEB_IDENTITY_TOKEN_FILE") && has("AWS_ROLE_ARN"))
        || environment.get("AWS_SKIP_SIGNATURE").is_some_and(is_true);
    let needs_keys = needs_keys && !is_settled;

    let named = environment.get("AWS_PROFILE").or(environment.get("AWS_DEFAULT_PROFILE"));
    let name = named.unwrap_or("default");
    let profile = match profile(environment, name)? {
        None if named.is_some() && needs_keys => {
            return Err(format!("the AWS files have no profile {name:?}"));
        }
        found => found.unwrap_or_default(),
    };

    let mut settings = Settings::new();
    for (key, ours) in [("region", "aws_region"), ("endpoint_url", "aws_endpoint")] {
        settings.extend(profile.get(key).map(|value| (ours.into(), value.clone())));
    }
    settings.extend(environment.renamed(&[
        ("AWS_DEFAULT_REGION", "aws_region"),
        ("AWS_EC2_METADATA_SERVICE_ENDPOINT", "aws_metadata_endpoint"),
    ]));
    settings.extend(environment.starting_with("AWS_"));
    if needs_keys {
        // A token from the environment does not belong to the profile's keys.
        settings.retain(|(key, _)| key != "aws_session_token");
        settings.extend(keys(environment, name, &profile)?);
    }
    Ok(settings)
}

/// The profile's keys, or none if they are to come from a container or the metadata service.
fn keys(
    environment: &Environment,
    name: &str,
    profile: &BTreeMap<String, String>,
) -> Result<Settings, String> {
    let keys = KEYS.iter().filter_map(|&key| Some((key.into(), profile.get(key)?.clone())));
    let keys = Settings::from_iter(keys);
    // Going on with other credentials would act as someone else than the profile says. Only a
    // `credential_process` comes after the profile's own keys.
    let other_way = OTHER_WAYS.into_iter().find(|&way| profile.contains_key(way));
    if let Some(way) = other_way.filter(|&way| keys.is_empty() || way != "credential_process") {
        return Err(format!(
            "the AWS profile {name:?} gets its credentials by {way}, which is not read: put them \
             into the environment with `aws configure export-credentials --format env`"
        ));
    }
    let is_in_container = ["RELATIVE_URI", "FULL_URI"]
        .iter()
        .any(|end| environment.get(&format!("AWS_CONTAINER_CREDENTIALS_{end}")).is_some());
    let is_service_off = environment.get("AWS_EC2_METADATA_DISABLED").is_some_and(is_true);
    if keys.is_empty() && !is_in_container && is_service_off {
        return Err("no credentials were found: the metadata service is disabled".into());
    }
    Ok(keys)
}

/// The profile's keys from both files, or `None` if neither has it.
fn profile(
    environment: &Environment,
    name: &str,
) -> Result<Option<BTreeMap<String, String>>, String> {
    // In the configuration file, a section is `[profile NAME]`, or `[default]`.
    let is_configuration = |section: &str| match section.split_once(char::is_whitespace) {
        Some((word, rest)) => word == "profile" && rest.trim().trim_matches(['"', '\'']) == name,
        None => section == "default" && name == "default",
    };
    let configuration = read(environment, "AWS_CONFIG_FILE", "config")?;
    let credentials = read(environment, "AWS_SHARED_CREDENTIALS_FILE", "credentials")?;
    let sections = [
        ini::section(&configuration, is_configuration),
        ini::section(&credentials, |section| section == name),
    ];
    Ok(sections
        .into_iter()
        .flatten()
        .reduce(|earlier, later| earlier.into_iter().chain(later).collect()))
}

/// The text of the file that `variable` names, or else of the one in `~/.aws`. It may be missing.
fn read(environment: &Environment, variable: &str, usual_name: &str) -> Result<String, String> {
    let home = environment.get("HOME").or(environment.get("USERPROFILE")).map(PathBuf::from);
    let path = match environment.get(variable) {
        None => home.map(|home| home.join(".aws").join(usual_name)),
        Some(path) if let Some(rest) = path.strip_prefix("~/") => home.map(|home| home.join(rest)),
        Some(path) => Some(path.into()),
    };
    let Some(path) = path.filter(|path| path.is_file()) else { return Ok(String::new()) };
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
    fs::read(&path).map(text).map_err(|error: io::Error| format!("{}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Error, address::Provider};

    const CONFIGURATION: &str = "\u{feff}[default]\r\nregion = us-west-2\r\n
        [profile maps] # mine\nREGION=eu-west-1\ns3 =\n  region = nested\n  endpoint_url = http://nested
endpoint_url = http://127.0.0.1:9\naws_access_key_id = outranked
[maps]\nregion = without-the-word-profile
[profile admin]\nrole_arn = arn:aws:iam::1:role/admin\nsource_profile = maps";
    const CREDENTIALS: &str = "[default]\naws_access_key_id=A\naws_secret_access_key=a
; [maps]\n[maps]\n  aws_access_key_id = B\n  aws_secret_access_key = b=\n  aws_session_token = t";

    fn resolve(variables: &[&str]) -> Result<[String; 5], Error> {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join(".aws")).unwrap();
        fs::write(home.path().join(".aws/config"), CONFIGURATION).unwrap();
        fs::write(home.path().join(".aws/credentials"), CREDENTIALS).unwrap();
        let home = format!("HOME={}", home.path().display());
        let settings = Environment::resolve(Provider::Amazon, &[&[&*home], variables].concat())?;
        let keys = [KEYS[0], KEYS[1], KEYS[2], "aws_region", "aws_endpoint"];
        Ok(keys.map(|key| settings.get(key).cloned().unwrap_or_default()))
    }

    #[test]
    fn variables_go_before_the_files() {
        let maps = "AWS_PROFILE=maps";
        for (variables, expected) in [
            (&[][..], ["A", "a", "", "us-west-2", ""]),
            (
                &["AWS_PROFILE=", "AWS_ACCESS_KEY_ID=", "AWS_SESSION_TOKEN=x"],
                ["A", "a", "", "us-west-2", ""],
            ),
            (&[maps], ["B", "b=", "t", "eu-west-1", "http://127.0.0.1:9"]),
            (&[maps, "AWS_DEFAULT_REGION=d"], ["B", "b=", "t", "d", "http://127.0.0.1:9"]),
            (&["AWS_REGION=r", "AWS_DEFAULT_REGION=d"], ["A", "a", "", "r", ""]),
            (
                &["AWS_PROFILE=admin", "AWS_ACCESS_KEY_ID=C", "AWS_SECRET_ACCESS_KEY=c\r"],
                ["C", "c", "", "", ""],
            ),
            (&["AWS_SHARED_CREDENTIALS_FILE=~/missing"], ["", "", "", "us-west-2", ""]),
        ] {
            assert_eq!(resolve(variables).unwrap(), expected, "{variables:?}");
        }
    }

    #[test]
    fn a_profile_that_cannot_be_followed_is_never_passed_over() {
        for (variable, cause) in
            [("AWS_PROFILE=mops", "no profile"), ("AWS_PROFILE=admin", "role_arn")]
        {
            assert!(resolve(&[variable]).unwrap_err().to_string().contains(cause));
        }
    }
}
