//! The remote reader, against a server that misbehaves in every way.

use std::{fs, thread, time::Duration};

use s2tiles_io::{
    Compression, Metadata, ReadError, RemoteError, RemoteOptions, RemoteReader, TileAddress, Writer,
};
use test_support::{Origin, Reply, Request};

fn at(address: &str) -> TileAddress {
    address.parse().unwrap()
}

/// Every tile of zoom 6, and one of zoom 12, each with `label` and its address.
fn archive(label: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = Writer::create(folder.path().join("a"), Compression::None).unwrap();
    for address in (0..4096)
        .map(|n| format!("6/{}/{}", n / 64, n % 64))
        .chain(["12/0/0".into(), "0/0/0".into()])
    {
        writer.add(at(&address), format!("{label} {address}").as_bytes()).unwrap();
    }
    writer.finish(&Metadata::new()).unwrap();
    fs::read(folder.path().join("a")).unwrap()
}

fn origin(reply: impl Fn(&Request, &[u8]) -> Reply + Send + Sync + 'static) -> Origin {
    let file = archive("old");
    Origin::new(move |request| reply(request, &file))
}

async fn open(origin: &Origin) -> Result<RemoteReader, ReadError> {
    let options = RemoteOptions::new().timeout(Duration::from_millis(1500)).retries(2);
    RemoteReader::open(&format!("{}/a%20b.s2tiles?sig=x%2Fy&expires=900", origin.url), &options)
        .await
}

async fn text(origin: &Origin) -> Result<String, ReadError> {
    Ok(String::from_utf8(open(origin).await?.tile(at("12/0/0")).await?.unwrap()).unwrap())
}

#[tokio::test]
async fn requests_are_few_and_carry_the_query() {
    let origin = origin(|request, file| request.serve(file, "ETag: \"a\"\r\n"));
    let reader = open(&origin).await.unwrap();
    for (address, is_there, requests) in [
        ("3/0/0", false, 1),
        ("0/0/0", true, 2),
        ("12/0/0", true, 5),
        ("12/0/0", true, 6),
        ("6/32/0", true, 7),
    ] {
        assert_eq!(
            (reader.tile(at(address)).await.unwrap().is_some(), origin.requests().len()),
            (is_there, requests)
        );
    }
    futures_util::future::join_all((0..20).map(|_| reader.tile(at("6/9/9")))).await;
    assert_eq!(origin.requests().len(), 7 + 1 + 20);
    assert!(
        origin.requests().iter().all(|it| it.line == "GET /a%20b.s2tiles?sig=x%2Fy&expires=900")
    );
}

#[tokio::test]
async fn versions_are_never_mixed() {
    for (switch, refusal) in [
        (1, None),
        (2, None),
        (3, None),
        (2, Some("412 Precondition Failed")),
        (3, Some("416 Range Not Satisfiable")),
    ] {
        let new = archive("new");
        let origin = origin(move |request, old| match refusal {
            _ if request.number < switch => request.serve(old, "ETag: W/\"a\"\r\n"),
            Some(status) if request.number == switch => Request::refuse(status),
            _ => request.serve(&new, "ETag: W/\"b\"\r\n"),
        });
        assert_eq!(text(&origin).await.unwrap(), "new 12/0/0");
    }
    let restless =
        origin(|request, file| request.serve(file, &format!("ETag: \"{}\"\r\n", request.number)));
    assert!(text(&restless).await.unwrap_err().is_replaced());
    assert_eq!(restless.requests().len(), 8);
}

#[tokio::test]
async fn faults_are_retried_and_then_reported_without_the_query() {
    let faults: [fn(&Request, &[u8]) -> Reply; _] = [
        |_, _| Vec::new(),
        |request, file| request.serve(file, "").split_last().unwrap().1.into(),
        |_, _| Request::refuse("429 Too Many Requests"),
        |request, _| format!("HTTP/1.1 503 Service Unavailable\r\n\r\n{}", request.line).into(),
        |_, _| {
            thread::sleep(Duration::from_secs(5));
            Vec::new()
        },
    ];
    for fault in faults {
        let failing = |fails: fn(usize) -> bool| {
            origin(move |request, file| {
                if fails(request.number) { fault(request, file) } else { request.serve(file, "") }
            })
        };
        let (once, always) = (failing(|number| number == 2), failing(|number| number > 0));
        assert_eq!(text(&once).await.unwrap(), "old 12/0/0");
        let error = text(&always).await.unwrap_err();
        assert!(
            matches!(error, ReadError::Remote(RemoteError::Refused(_) | RemoteError::Failed(_)))
                && !format!("{error:?}").contains("sig"),
            "{error:?}"
        );
        assert_eq!(always.requests().len(), 4, "{error}");
    }
}

#[tokio::test]
async fn redirects_are_followed_but_not_for_ever() {
    let moved = origin(|request, file| {
        if request.line == "GET /b" {
            request.serve(file, "")
        } else {
            Request::refuse("302 Found\r\nLocation: /b")
        }
    });
    assert_eq!(text(&moved).await.unwrap(), "old 12/0/0");
    let error =
        text(&origin(|_, _| Request::refuse("302 Found\r\nLocation: /a?sig=1"))).await.unwrap_err();
    assert!(
        error.to_string().contains("redirect") && !error.to_string().contains("sig"),
        "{error}"
    );
}

#[tokio::test]
async fn a_server_without_ranges_or_without_the_file() {
    let whole = origin(|_, _| b"HTTP/1.1 200 OK\r\nContent-Length: 9000000000000\r\n\r\nS2".into());
    assert!(matches!(open(&whole).await, Err(ReadError::Remote(RemoteError::NoRanges))));
    assert!(matches!(
        open(&origin(|_, _| Request::refuse("404 Not Found"))).await,
        Err(ReadError::Remote(RemoteError::NotFound))
    ));
}

#[tokio::test]
async fn an_archive_shorter_than_the_first_read_opens() {
    let mut file = vec![0; 212_973];
    file[..6].copy_from_slice(b"S2\x01\0\0\x01");
    file[131_072..][..7].copy_from_slice(&[0xec, 0x3f, 3, 0, 0, 0, 1]);
    let reader = open(&Origin::new(move |request| request.serve(&file, ""))).await.unwrap();
    assert_eq!(reader.tile(at("0/0/0")).await.unwrap(), Some(vec![0]));
}
