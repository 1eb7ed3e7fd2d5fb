//! Cloud stores: how they are set up, against a mock, and then real servers on loopback.

use test_support::{Daemon, Desk, Origin, Request, free_port, tool};

use crate::{assert_like_the_file, attempt, every_format, uploads::large};

const KEYS: &str = "AWS_ACCESS_KEY_ID=dummy AWS_SECRET_ACCESS_KEY=dummy";

/// The key and the region that a request to S3 is signed with.
fn signer(request: &Request) -> Option<String> {
    let scope =
        Vec::from_iter(request.header("authorization").split_once("Credential=")?.1.split('/'));
    Some(format!("{} in {}", scope[0], scope[2]))
}

#[test]
fn s3_is_set_up_as_its_command_line_is() {
    let desk = every_format();
    let store = Origin::of_file(desk.read("world.pmtiles"));
    desk.write(".aws/credentials", "[default]\naws_access_key_id = A\naws_secret_access_key = a\n");
    desk.write(".aws/config", "[default]\nregion = r1\n[profile maps]\nregion = r2\naws_access_key_id = B\naws_secret_access_key = b");
    for (settings, flag, expected) in [
        ("", "", Some("A in r1")),
        ("AWS_PROFILE=maps", "", Some("B in r2")),
        ("AWS_PROFILE=maps AWS_REGION=r3", "", Some("B in r3")),
        (KEYS, "", Some("dummy in r1")),
        (KEYS, "--no-sign-request", None),
        ("HOME=missing", "--no-sign-request", None),
    ] {
        let line = format!(
            "{settings} AWS_ENDPOINT_URL={} s2tiles show s3://maps/a.pmtiles {flag}",
            store.url
        );
        attempt(&desk, &line).unwrap();
        let request = store.requests().pop().unwrap();
        assert_eq!(
            (&*request.line, signer(&request).as_deref()),
            ("GET /maps/a.pmtiles", expected)
        );
    }
}

#[test]
fn the_region_that_s3_names_is_followed() {
    let desk = every_format();
    for (status, body) in [
        ("301 Moved Permanently\r\nx-amz-bucket-region: eu-west-3", ""),
        (
            "400 Bad Request",
            "<Error><Code>AuthorizationHeaderMalformed</Code><Region>eu-west-3</Region></Error>",
        ),
    ] {
        let file = desk.read("world.pmtiles");
        let store = Origin::new(move |request| match signer(request).as_deref() {
            Some("dummy in eu-west-3") => request.serve(&file, ""),
            _ => Request::answer(status, body),
        });
        let settings = format!("{KEYS} AWS_ENDPOINT_URL={}", store.url);
        assert_like_the_file(&desk, "world.pmtiles", "s3://maps/a.pmtiles", &settings);
    }
}

#[test]
fn an_error_carries_the_stores_own_code() {
    let desk = crate::desk();
    let store =
        Origin::new(|request| match request.line.rsplit('/').next().unwrap().split('?').next() {
            Some("expired") => Request::answer(
                "400 Bad Request",
                "<Error><Code>ExpiredToken</Code><Token-0>secret</Token-0></Error>",
            ),
            Some("bucket") => {
                Request::answer("404 Not Found", "<Error><Code>NoSuchBucket</Code></Error>")
            }
            Some("azure") => {
                Request::refuse("403 Forbidden\r\nx-ms-error-code: AuthenticationFailed")
            }
            _ => Request::answer("404 Not Found", "<Error><Code>NoSuchKey</Code></Error>"),
        });
    let cases = [
        "KEYS AWS_SESSION_TOKEN=secret s2tiles show s3://maps/expired",
        "KEYS s2tiles show s3://maps/bucket",
        "KEYS s2tiles show s3://maps/key",
        "KEYS AWS_ALLOW_HTTP=false s2tiles show s3://maps/never",
        "AWS_PROFILE=missing s2tiles show s3://maps/never",
        "AWS_EC2_METADATA_DISABLED=true s2tiles show s3://maps/never",
        "AZURE_STORAGE_ACCOUNT=me AZURE_STORAGE_SAS_TOKEN=sig=secret s2tiles show az://maps/azure",
        "AZURE_STORAGE_ACCOUNT=me AZURE_STORAGE_KEY=secret! s2tiles show az://maps/never",
        "AZURE_STORAGE_ACCOUNT=me AZURE_STORAGE_KEY=a2V5 s2tiles show az://maps/never --header x-ms-a:b",
        "s2tiles show gs://maps/bucket",
        "KEYS s2tiles convert world.mbtiles s3://maps/folder",
        "s2tiles convert world.mbtiles https://127.0.0.1:9/a.pmtiles",
    ];
    let endpoints = "AWS_ENDPOINT_URL=URL AZURE_STORAGE_ENDPOINT=URL STORAGE_EMULATOR_HOST=URL"
        .replace("=URL", &format!("={}", store.url));
    let message = |case: &str| {
        let message =
            attempt(&desk, &format!("{endpoints} {}", case.replace("KEYS", KEYS))).unwrap_err();
        assert!(!message.contains("secret"), "{message}");
        format!("$ {case}\n{message}")
    };
    insta::assert_snapshot!(cases.map(message).join("\n"));
    assert!(store.requests().iter().all(|request| !request.line.contains("never")));
}

/// Runs Python with the stores' own libraries, and returns what it prints.
fn python(desk: &Desk, settings: &str, script: &str) -> String {
    desk.write("script.py", script);
    let line = format!("{settings} {} script.py", tool("python/bin/python").display());
    String::from_utf8(attempt(desk, &line).unwrap()).unwrap()
}

/// Uploads each format and a file of several parts, and reads them back. `download` is Python that
/// gives the bytes of the object `name`.
fn assert_round_trips(desk: &Desk, scheme: &str, settings: &str, download: &str) {
    let small = ["world.s2tiles", "world.pmtiles", "face.s2pmtiles"];
    for name in
        small.into_iter().chain(desk.path("large.pmtiles").exists().then_some("large.pmtiles"))
    {
        let url = format!("{scheme}://maps/a%20b/{name}");
        let upload = format!("{settings} s2tiles convert {name} {url}");
        attempt(desk, &upload).unwrap();
        assert!(attempt(desk, &upload).unwrap_err().contains("--force"));
        attempt(desk, &format!("{upload} --force")).unwrap();
        let over_itself =
            format!("{settings} s2tiles convert {url} '{}' --force", url.replace("%20", " "));
        assert!(attempt(desk, &over_itself).unwrap_err().contains("both an input and the output"));
        python(
            desk,
            settings,
            &format!("name = 'a b/{name}'\n{download}\nopen('back', 'wb').write(data)"),
        );
        desk.ok(&format!("convert {name} local.{name}"));
        assert!(desk.read("back") == desk.read(&format!("local.{name}")), "{url}");
        assert_like_the_file(desk, &format!("local.{name}"), &url, settings);
    }
}

#[test]
#[ignore = "conformance"]
fn moto_is_a_store() {
    let (desk, port) = (every_format(), free_port());
    large(&desk);
    let mut moto = desk.run(tool("python/bin/moto_server"));
    let _moto = Daemon::start(moto.args(["-H", "127.0.0.1", "-p", &port.to_string()]), port);
    let settings =
        format!("{KEYS} AWS_DEFAULT_REGION=us-east-1 AWS_ENDPOINT_URL=http://127.0.0.1:{port}");
    let client = "import boto3; s3 = boto3.client('s3')";
    python(&desk, &settings, &format!("{client}; s3.create_bucket(Bucket='maps')"));
    let download =
        format!("{client}; data = s3.get_object(Bucket='maps', Key=name)['Body'].read()");
    assert_round_trips(&desk, "s3", &settings, &download);

    // The ETag of an object that came in parts ends in their number.
    let facts = "head = s3.head_object(Bucket='maps', Key='a b/large.pmtiles')
print(head['ETag'][-3:-1], head['ContentType'], s3.list_multipart_uploads(Bucket='maps').get('Uploads'))";
    assert_eq!(
        python(&desk, &settings, &format!("{client}\n{facts}")),
        "-3 application/vnd.pmtiles None\n"
    );
}

#[test]
#[ignore = "conformance"]
fn azurite_is_a_store() {
    const KEY: &str = "ZHVtbXk=";
    let (desk, port) = (every_format(), free_port());
    large(&desk);
    let mut azurite = desk.run(tool("node/node_modules/.bin/azurite-blob"));
    azurite.args(["--blobHost", "127.0.0.1", "--blobPort", &port.to_string()]);
    azurite.args(["--inMemoryPersistence", "--disableTelemetry", "--skipApiVersionCheck"]);
    let _azurite = Daemon::start(azurite.env("AZURITE_ACCOUNTS", format!("me:{KEY}")), port);
    let endpoint = format!("http://127.0.0.1:{port}/me");
    let string = format!("AccountName=me;AccountKey={KEY};BlobEndpoint={endpoint}");
    let client = format!(
        "from azure.storage.blob import *; maps = ContainerClient.from_connection_string('{string}', 'maps')"
    );
    let sign = format!(
        "print(generate_container_sas('me', 'maps', '{KEY}', permission='r', expiry='2099-01-01T00:00:00Z'))"
    );
    let token = python(&desk, "", &format!("{client}; maps.create_container(); {sign}"));
    let download = format!("{client}; data = maps.download_blob(name).readall()");
    assert_round_trips(
        &desk,
        "az",
        &format!("AZURE_STORAGE_CONNECTION_STRING='{string}'"),
        &download,
    );

    let show = |secret: &str| {
        let account = format!("AZURE_STORAGE_ACCOUNT=me AZURE_STORAGE_SERVICE_ENDPOINT={endpoint}");
        attempt(&desk, &format!("{account} {secret} s2tiles show az://maps/a%20b/world.pmtiles"))
    };
    for secret in
        [format!("AZURE_STORAGE_KEY={KEY}"), format!("AZURE_STORAGE_SAS_TOKEN='?{}'", token.trim())]
    {
        assert_eq!(show(&secret), Ok(desk.ok("show local.world.pmtiles")));
    }
    assert!(show("AZURE_STORAGE_KEY=d3Jvbmc=").unwrap_err().contains("AuthorizationFailure"));
}

/// This emulator takes no uploads in parts.
#[test]
#[ignore = "conformance"]
fn an_emulator_of_googles_is_a_store() {
    let (desk, port) = (every_format(), free_port());
    let mut emulator = desk.run(tool("python/bin/gcp-storage-emulator"));
    emulator.args(["start", "--host", "127.0.0.1", "--in-memory", "--default-bucket", "maps"]);
    let _emulator = Daemon::start(emulator.args(["--port", &port.to_string()]), port);
    let download = format!("from urllib import parse, request
data = request.urlopen('http://127.0.0.1:{port}/download/storage/v1/b/maps/o/%s?alt=media' % parse.quote(name, '')).read()");
    assert_round_trips(&desk, "gs", &format!("STORAGE_EMULATOR_HOST=127.0.0.1:{port}"), &download);
}
