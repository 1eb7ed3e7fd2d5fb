//! The variables of the Azure command line.

use super::{Environment, Settings};

const ACCOUNT: &str = "azure_storage_account_name";
const KEY: &str = "azure_storage_account_key";
const TOKEN: &str = "azure_storage_sas_token";
const ENDPOINT: &str = "azure_storage_endpoint";

pub(crate) fn settings(environment: &Environment) -> Result<Settings, String> {
    let mut known = environment.renamed(&[("IDENTITY_ENDPOINT", "azure_msi_endpoint")]);
    known.extend(environment.starting_with("AZURE_"));

    let string = environment.get("AZURE_STORAGE_CONNECTION_STRING").map(connection).transpose()?;
    // The keys in a connection string are no use for another account.
    let is_for_another = |string: &Settings| {
        let named = environment.get("AZURE_STORAGE_ACCOUNT_NAME");
        string.iter().any(|(key, value)| key == ACCOUNT && named.is_some_and(|it| it != value))
    };
    if let Some(string) = string.filter(|string| !is_for_another(string)) {
        return Ok([known, string].concat());
    }
    let separate = environment.renamed(&[
        ("AZURE_STORAGE_ACCOUNT", ACCOUNT),
        ("AZURE_STORAGE_KEY", KEY),
        ("AZURE_STORAGE_SERVICE_ENDPOINT", ENDPOINT),
    ]);
    Ok([separate, known].concat())
}

/// Reads a connection string, such as `AccountName=maps;AccountKey=…`.
fn connection(text: &str) -> Result<Settings, String> {
    let field = |name: &str| {
        let mut fields =
            text.trim_matches(['"', '\'']).split(';').filter_map(|it| it.split_once('='));
        fields.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    };
    if field("UseDevelopmentStorage").is_some_and(super::is_true) {
        return Ok(vec![("azure_storage_use_emulator".into(), "true".into())]);
    }
    let stated = field("BlobEndpoint");
    // A string with a signature may name the account only as the first label of its endpoint.
    let account = field("AccountName")
        .or_else(|| stated?.split_once("://")?.1.split(['.', '/']).next())
        .ok_or("AZURE_STORAGE_CONNECTION_STRING has neither an AccountName nor a BlobEndpoint")?;
    let usual = || {
        let scheme = field("DefaultEndpointsProtocol").unwrap_or("https");
        format!(
            "{scheme}://{account}.blob.{}",
            field("EndpointSuffix").unwrap_or("core.windows.net")
        )
    };
    let endpoint = stated.map_or_else(usual, String::from);
    let fields = [
        (ACCOUNT, Some(account)),
        (ENDPOINT, Some(&endpoint)),
        (KEY, field("AccountKey")),
        (TOKEN, field("SharedAccessSignature")),
    ];
    Ok(fields.into_iter().filter_map(|(key, value)| Some((key.into(), value?.into()))).collect())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn each_way_to_name_an_account() {
        let string = |text| format!("AZURE_STORAGE_CONNECTION_STRING={text}");
        let with_key = string(
            "DefaultEndpointsProtocol=https;AccountName=a;AccountKey=k==;EndpointSuffix=core.chinacloudapi.cn",
        );
        let with_token = string(
            "BlobEndpoint=https://b.blob.core.windows.net/; SharedAccessSignature=sv=1&sig=x;",
        );
        for (variables, expected) in [
            (&["AZURE_STORAGE_ACCOUNT=c", "AZURE_STORAGE_KEY=k"][..], ["c", "k", "", ""]),
            (&["AZURE_STORAGE_ACCOUNT=c", "AZURE_STORAGE_SAS_TOKEN=sig=x"], ["c", "", "sig=x", ""]),
            (
                &["AZURE_STORAGE_ACCOUNT=c", &with_key],
                ["a", "k==", "", "https://a.blob.core.chinacloudapi.cn"],
            ),
            (
                &["AZURE_STORAGE_KEY=k", &with_token],
                ["b", "", "sv=1&sig=x", "https://b.blob.core.windows.net/"],
            ),
            (&["AZURE_STORAGE_ACCOUNT_NAME=d", &with_key], ["d", "", "", ""]),
        ] {
            let pairs = variables.iter().filter_map(|variable| variable.split_once('='));
            let environment =
                Environment::new(pairs.map(|(name, value)| (name.into(), value.into())));
            let settings = BTreeMap::from_iter(settings(&environment).unwrap());
            let found =
                [ACCOUNT, KEY, TOKEN, ENDPOINT].map(|key| settings.get(key).map_or("", |it| it));
            assert_eq!(found, expected, "{variables:?}");
        }
    }
}
