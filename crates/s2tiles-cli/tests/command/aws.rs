//! Where S3's credentials, certificates and endpoints come from, against a mock of AWS on loopback.

use std::{
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    thread,
    time::{Duration, Instant, SystemTime},
};

use rustls::{ServerConfig, ServerConnection, StreamOwned, crypto::aws_lc_rs::default_provider};
use test_support::{Desk, Origin, Reply, Request};

use crate::{attempt, desk};

const KEYS: &str = "AWS_ACCESS_KEY_ID=variables AWS_SECRET_ACCESS_KEY=secret";
const WEB: &str = "AWS_WEB_IDENTITY_TOKEN_FILE=token AWS_ROLE_ARN=arn:aws:iam::1:role/a";
const CONTAINER: &str = "AWS_CONTAINER_CREDENTIALS_FULL_URI=$AWS_ENDPOINT_URL/container";
const LATER: &str = "2099-01-01T00:00:00Z";

const PROFILES: &str = "
[profile keys]
aws_access_key_id = profile
aws_secret_access_key = secret
[profile role]
role_arn = arn:aws:iam::1:role/a
source_profile = keys
[profile machine]
role_arn = arn:aws:iam::1:role/a
credential_source = Ec2InstanceMetadata
[profile orphan]
role_arn = arn:aws:iam::1:role/a
source_profile = missing
[profile process]
credential_process = cat process.json
[profile failing]
credential_process = echo secret >&2 && false
[profile sso]
sso_session = work
sso_account_id = 1
sso_role_name = a
[sso-session work]
sso_region = us-east-1
sso_start_url = https://127.0.0.1:9/start
";

/// Credentials as a process, a container and the metadata service give them.
fn json(key: &str, expiry: &str) -> String {
    let keys = serde_json::json!({
        "Version": 1, "Code": "Success", "AccessKeyId": key, "SecretAccessKey": "secret",
        "Token": "secret", "Expiration": expiry,
    });
    keys.to_string()
}

fn signer(request: &Request) -> Option<&str> {
    request.header("authorization").split_once("Credential=")?.1.split('/').next()
}

/// Every service gives a key that is named after it, and after what it was shown.
fn answer(request: &Request) -> Reply {
    let sts = |action: &str, key: &str| {
        format!(
            "<{action}Response><{action}Result><Credentials><AccessKeyId>{key}</AccessKeyId>
            <SecretAccessKey>secret</SecretAccessKey><SessionToken>secret</SessionToken>
            <Expiration>{LATER}</Expiration></Credentials></{action}Result></{action}Response>"
        )
    };
    let body = match (request.line.split('?').next().unwrap(), signer(request)) {
        ("POST /", Some(source)) => sts("AssumeRole", &format!("role-of-{source}")),
        ("POST /", None) => sts("AssumeRoleWithWebIdentity", "web"),
        ("GET /container", _) => {
            json(&format!("container{}", request.header("authorization")), LATER)
        }
        ("GET /expired", _) => json(&request.number.to_string(), "2001-01-01T00:00:00Z"),
        ("GET /once", _) if request.number == 0 => {
            let soon = SystemTime::now() + Duration::from_secs(50);
            json("once", &humantime::format_rfc3339_seconds(soon).to_string())
        }
        ("GET /federation/credentials", _) => format!(
            r#"{{"roleCredentials": {{"accessKeyId": "sso-{}", "secretAccessKey": "secret",
            "sessionToken": "secret", "expiration": 4070908800000}}}}"#,
            request.header("x-amz-sso_bearer_token")
        ),
        ("PUT /latest/api/token", _) => {
            return Request::answer("200 OK\r\nx-aws-ec2-metadata-token-ttl-seconds: 600", "a");
        }
        ("GET /latest/meta-data/iam/security-credentials/", _) => "a".into(),
        ("GET /latest/meta-data/iam/security-credentials/a", _) => json("machine", LATER),
        _ => {
            let refusal = "<ErrorResponse><Error><Code>AccessDenied</Code><Message>secret</Message></Error></ErrorResponse>";
            return Request::answer("403 Forbidden", refusal);
        }
    };
    Request::answer("200 OK", &body)
}

/// A desk whose every way to AWS leads to one mock, which is also the proxy for any other host.
struct Account {
    desk: Desk,
    aws: Origin,
}

impl Account {
    fn new() -> Self {
        let desk = desk();
        desk.write(".aws/config", PROFILES);
        desk.write("process.json", json("process", LATER));
        desk.write("broken", "[default]\nsecret");
        desk.write("token", "-file");
        // The name is the SHA-1 hash of the session's.
        desk.write(
            ".aws/sso/cache/e274eeff768c6396088ec6eb091f4bf4d47ab1e0.json",
            format!(r#"{{"accessToken": "cached", "expiresAt": "{LATER}"}}"#),
        );
        let file = desk.read("mixed.s2tiles");
        let aws = Origin::new(move |request| {
            if request.line.starts_with("GET /maps/") {
                request.serve(&file, "")
            } else {
                answer(request)
            }
        });
        Self { desk, aws }
    }

    /// Returns the key that the last request was signed with, or the message.
    fn verify(&self, settings: &str) -> Result<String, String> {
        let url = &self.aws.url;
        let line = format!(
            "export AWS_ENDPOINT_URL={url} AWS_EC2_METADATA_SERVICE_ENDPOINT={url}
            export AWS_PROXY_URL={url} AWS_PROXY_EXCLUDES=127.0.0.1
            {settings} s2tiles verify s3://maps/a.s2tiles --header x-mine:a"
        );
        attempt(&self.desk, &line)?;
        Ok(signer(&self.aws.requests().pop().unwrap()).unwrap().into())
    }
}

#[test]
fn the_first_source_that_is_set_up_signs() {
    let account = Account::new();
    let token = "AWS_CONTAINER_AUTHORIZATION_TOKEN=-variable";
    for (settings, expected) in [
        (format!("{KEYS} {WEB} AWS_PROFILE=keys {CONTAINER}"), "variables"),
        (format!("{WEB} AWS_PROFILE=keys {CONTAINER}"), "web"),
        (format!("AWS_PROFILE=keys AWS_ACCESS_KEY_ID= {CONTAINER}"), "profile"),
        ("AWS_DEFAULT_PROFILE=role".into(), "role-of-profile"),
        ("AWS_PROFILE=machine".into(), "role-of-machine"),
        ("AWS_PROFILE=process".into(), "process"),
        ("AWS_PROFILE=sso".into(), "sso-cached"),
        (format!("{CONTAINER} {token}"), "container-variable"),
        (
            format!("{CONTAINER} {token} AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE=token"),
            "container-file",
        ),
        ("AWS_PROFILE=".into(), "machine"),
    ] {
        assert_eq!(account.verify(&settings).as_deref(), Ok(expected), "{settings}");
    }
    for request in account.aws.requests() {
        assert_eq!(request.header("x-mine") == "a", request.line.contains("/maps/"), "{request:?}");
    }
}

#[test]
fn credentials_are_fetched_again_only_when_they_expire() {
    for (path, are_renewed) in [("container", false), ("expired", true)] {
        let account = Account::new();
        account.verify(&CONTAINER.replace("container", path)).unwrap();
        let fetches =
            account.aws.requests().into_iter().filter(|request| request.line.ends_with(path));
        assert_eq!(fetches.count() > 1, are_renewed);
    }
}

#[test]
fn credentials_that_cannot_be_renewed_sign_until_they_expire() {
    let account = Account::new();
    assert_eq!(account.verify(&CONTAINER.replace("container", "once")).as_deref(), Ok("once"));
    let requests = account.aws.requests();
    assert!(requests.iter().filter(|request| request.line.ends_with("/once")).count() > 1);
}

#[test]
fn only_the_machines_own_services_are_asked_without_tls_where_that_is_refused() {
    for (settings, asks_the_machine) in [
        (WEB, false),
        ("AWS_PROFILE=role", false),
        ("AWS_PROFILE=sso", false),
        ("AWS_PROFILE=machine", true),
    ] {
        let account = Account::new();
        let message = account.verify(&format!("AWS_ALLOW_HTTP=false {settings}")).unwrap_err();
        assert!(message.contains("ALLOW_HTTP"), "{message}");
        let requests = account.aws.requests();
        assert!(requests.iter().all(|request| request.line.contains("/latest/")), "{requests:?}");
        assert_eq!(!requests.is_empty(), asks_the_machine, "{settings}");
    }
}

#[test]
fn a_source_that_fails_is_not_passed_over_and_shows_no_secret() {
    let account = Account::new();
    for (settings, cause) in [
        ("AWS_PROFILE=orphan", "`missing` was not defined"),
        ("AWS_PROFILE=failing", "exit status: 1"),
        ("AWS_PROFILE=role AWS_ENDPOINT_URL_STS=$AWS_ENDPOINT_URL/denied", "AccessDenied"),
        (&CONTAINER.replace("container", "denied?secret"), "403"),
        ("AWS_CONFIG_FILE=broken", "broken on line 2"),
        ("AWS_CA_BUNDLE=missing.pem", "missing.pem"),
    ] {
        let message = account.verify(settings).unwrap_err();
        assert!(message.contains(cause) && !message.contains("secret"), "{message}");
    }
    assert!(account.aws.requests().iter().all(|request| request.line.contains("/denied")));
}

#[test]
fn a_silent_metadata_service_is_not_waited_for() {
    let silent = Origin::new(|_| {
        thread::sleep(Duration::from_mins(1));
        Reply::new()
    });
    let start = Instant::now();
    let settings = format!("AWS_EC2_METADATA_SERVICE_ENDPOINT={}", silent.url);
    assert!(Account::new().verify(&settings).unwrap_err().contains("--no-sign-request"));
    assert!(start.elapsed() < Duration::from_secs(10) && silent.requests().len() == 1);
}

#[test]
fn a_public_bucket_needs_only_the_profiles_endpoint() {
    let Account { desk, aws } = Account::new();
    let profile = "[default]\ncredential_process = false\nendpoint_url = http://127.0.0.1:9";
    let services = format!("services = a\n[services a]\ns3 =\n  endpoint_url = {}", aws.url);
    desk.write(".aws/config", format!("{profile}\n{services}"));
    let line = format!("AWS_PROXY_URL={} AWS_PROXY_EXCLUDES=127.0.0.1 s2tiles", aws.url);
    attempt(&desk, &format!("{line} show s3://maps/a.s2tiles --no-sign-request")).unwrap();
    assert_eq!(Vec::from_iter(aws.requests().iter().map(signer)), [None]);
}

#[test]
fn chinas_regions_have_their_own_domain() {
    let account = Account::new();
    // As the proxy, the mock learns each host, and connects to none.
    let host = |settings: &str| {
        account.verify(settings).unwrap_err();
        account.aws.requests().pop().unwrap().line
    };
    assert_eq!(
        host(&format!("{KEYS} AWS_ENDPOINT_URL=https://localhost:9")),
        "CONNECT localhost:9"
    );
    for (settings, expected) in [
        (KEYS, "s3"),
        (&format!("{KEYS} AWS_VIRTUAL_HOSTED_STYLE_REQUEST=true"), "maps.s3"),
        ("AWS_PROFILE=role", "sts"),
    ] {
        let found = host(&format!("unset AWS_ENDPOINT_URL; AWS_REGION=cn-north-1 {settings}"));
        assert_eq!(found, format!("CONNECT {expected}.cn-north-1.amazonaws.com.cn:443"));
    }
}

/// Starts a server that gives every request one reply, over TLS. Returns its URL and its certificate.
fn over_tls(reply: Reply) -> (String, String) {
    let own = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
    let config = ServerConfig::builder_with_provider(default_provider().into());
    let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let config = config.with_single_cert(vec![own.cert.der().clone()], own.signing_key.into());
    let config = std::sync::Arc::new(config.unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let mut stream =
                StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), socket);
            let mut head = BufReader::new(&mut stream).lines().map_while(Result::ok);
            if head.any(|line| line.is_empty()) {
                stream.write_all(&reply).unwrap();
            }
        }
    });
    (url, own.cert.pem())
}

#[test]
fn a_ca_bundle_holds_for_the_store_and_for_credentials() {
    let Account { desk, .. } = Account::new();
    let (store, first) = over_tls(Request::refuse("404 Not Found"));
    let (container, second) = over_tls(Request::answer("200 OK", &json("container", LATER)));
    desk.write("both.pem", first + &second);
    desk.write("second.pem", second);
    desk.write(".aws/config", "[default]\nca_bundle = both.pem");
    let show = |settings: &str| {
        let places =
            format!("AWS_ENDPOINT_URL={store} AWS_CONTAINER_CREDENTIALS_FULL_URI={container}");
        attempt(&desk, &format!("{places} {settings} s2tiles show s3://maps/a")).unwrap_err()
    };
    assert!(show("").contains("no such file"));
    assert!(
        show("AWS_CA_BUNDLE=second.pem SSL_CERT_FILE=both.pem")
            .contains("invalid peer certificate")
    );
}
