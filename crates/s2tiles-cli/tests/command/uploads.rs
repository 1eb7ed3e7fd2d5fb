//! An upload appears whole or not at all. The mock speaks the XML protocol that S3 and Google share.

use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Duration,
};

use test_support::{Desk, Origin, Reply, Request};

use crate::{attempt, desk, sql};

/// Makes `large.pmtiles`, which takes three parts.
pub(crate) fn large(desk: &Desk) {
    sql(desk, "large.mbtiles", "CREATE TABLE tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 63)
        SELECT 3 zoom_level, i / 8 tile_column, i % 8 tile_row, printf('tile %280000d', i) tile_data FROM n");
    desk.ok("convert large.mbtiles large.pmtiles");
}

/// What a request does.
fn step(request: &Request) -> &'static str {
    match (request.line.split(' ').next().unwrap(), request.line.contains("uploadId=")) {
        ("GET", _) => "look",
        ("PUT", false) => "put",
        ("POST", false) => "begin",
        ("PUT", true) => "part",
        ("POST", true) => "complete",
        ("DELETE", true) => "abort",
        _ => panic!("{request:?}"),
    }
}

/// An empty bucket, which answers as usual where `fault` gives no reply.
fn bucket(fault: impl Fn(&Request) -> Option<Reply> + Send + Sync + 'static) -> Origin {
    Origin::new(move |request| {
        fault(request).unwrap_or_else(|| match step(request) {
            "look" => Request::answer("404 Not Found", "<Error><Code>NoSuchKey</Code></Error>"),
            "begin" => Request::answer("200 OK", "<Result><UploadId>7</UploadId></Result>"),
            "complete" => Request::answer("200 OK", "<Result><ETag>whole</ETag></Result>"),
            _ => Request::refuse("200 OK\r\nETag: \"part\""),
        })
    })
}

fn line(store: &Origin, input: &str, scheme: &str) -> String {
    let url = &store.url;
    format!("export AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b AWS_ENDPOINT_URL={url} STORAGE_EMULATOR_HOST={url}
        exec s2tiles convert {input} {scheme}://maps/a.pmtiles --temp-dir .")
}

fn steps(store: &Origin) -> String {
    Vec::from_iter(store.requests().iter().map(step)).join(" ")
}

#[test]
fn a_file_goes_up_whole_or_in_parts() {
    let desk = desk();
    large(&desk);
    desk.ok("convert world.mbtiles world.pmtiles");
    for (scheme, condition) in [("s3", "if-none-match"), ("gs", "x-goog-if-generation-match")] {
        for (input, expected) in [
            ("world.pmtiles", "look look put"),
            ("large.pmtiles", "look begin part part part look complete"),
        ] {
            let store = bucket(|_| None);
            attempt(&desk, &line(&store, input, scheme)).unwrap();
            assert_eq!(steps(&store), expected);
            let puts = Vec::from_iter(
                store.requests().into_iter().filter(|it| it.line.starts_with("PUT")),
            );
            assert_eq!(
                puts.iter().map(|it| it.body_len).sum::<u64>(),
                desk.read(input).len() as u64
            );
            assert_eq!(puts[0].header(condition).is_empty(), puts.len() > 1);
            assert_eq!(puts[0].header("authorization").is_empty(), scheme == "gs");
        }
    }
}

#[test]
fn the_last_request_of_an_upload_in_parts_is_conditional() {
    let desk = desk();
    large(&desk);
    let upload = |status: &'static str, flags: &str| {
        let store = bucket(move |request| {
            let is_conditional = request.header("if-none-match") == "*";
            let code = if status.starts_with("400") { "<Code>NotImplemented</Code>" } else { "" };
            (step(request) == "complete" && is_conditional).then(|| Request::answer(status, code))
        });
        let result = attempt(&desk, &(line(&store, "large.pmtiles", "s3") + flags));
        (result, steps(&store))
    };
    for status in ["412 Precondition Failed", "409 Conflict"] {
        let (result, steps) = upload(status, "");
        assert!(result.unwrap_err().contains("--force") && steps.ends_with("complete abort"));
        assert!(upload(status, " --force").0.is_ok());
    }
    for status in ["501 Not Implemented", "400 Bad Request"] {
        let (result, steps) = upload(status, "");
        assert!(result.is_ok() && steps.ends_with("complete complete"), "{steps}");
    }
}

#[test]
fn azure_is_given_that_condition_too() {
    let desk = desk();
    large(&desk);
    let store = Origin::new(|request| match request.header("if-none-match") {
        _ if request.line.starts_with("GET") => Request::refuse("404 Not Found"),
        "*" if request.line.contains("comp=blocklist") => Request::refuse("409 Conflict"),
        _ => Request::refuse("201 Created"),
    });
    for secret in ["AZURE_STORAGE_KEY=a2V5", "AZURE_STORAGE_SAS_TOKEN=sig=a"] {
        let account = format!("AZURE_STORAGE_ACCOUNT=me AZURE_STORAGE_ENDPOINT={}", store.url);
        let line = format!("{account} {secret} s2tiles convert large.pmtiles az://maps/a.pmtiles");
        assert!(attempt(&desk, &line).unwrap_err().contains("--force"));
        attempt(&desk, &format!("{line} --force")).unwrap();
    }
}

#[test]
fn a_failed_upload_is_aborted() {
    type Fault = fn(&Request) -> Option<Reply>;
    const DENIED: &str = "<Error><Code>QuotaExceeded</Code></Error>";
    let faults: [(Fault, &str); _] = [
        (
            |it| it.line.contains("partNumber=2").then(|| Request::answer("403 Forbidden", DENIED)),
            "QuotaExceeded",
        ),
        (
            |it| (step(it) == "complete").then(|| Request::answer("403 Forbidden", DENIED)),
            "QuotaExceeded",
        ),
        // S3 answers at once, and tells of a failure in the body.
        (|it| (step(it) == "complete").then(|| Request::answer("200 OK", DENIED)), "QuotaExceeded"),
        (
            |it| (step(it) == "look" && it.number > 0).then(|| it.serve(b"someone else's", "")),
            "--force",
        ),
    ];
    let desk = desk();
    large(&desk);
    let before = desk.files();
    for (scheme, (fault, cause)) in
        ["s3", "gs"].into_iter().flat_map(|it| faults.map(|fault| (it, fault)))
    {
        let store = bucket(fault);
        let message = attempt(&desk, &line(&store, "large.pmtiles", scheme)).unwrap_err();
        assert!(message.contains(cause), "{scheme}: {message}");
        assert!(steps(&store).ends_with(" abort"), "{}", steps(&store));
        assert_eq!(desk.files(), before);
    }
}

#[test]
fn an_outcome_that_is_not_known_is_said_to_be() {
    let desk = desk();
    large(&desk);
    let lost = bucket(|it| match (step(it), it.number) {
        ("put", 2) => Some(Vec::new()),
        ("put", _) => Some(Request::refuse("412 Precondition Failed")),
        _ => None,
    });
    assert!(
        attempt(&desk, &line(&lost, "world.mbtiles", "s3"))
            .unwrap_err()
            .contains("may have arrived")
    );
    let stuck =
        bucket(|it| matches!(step(it), "part" | "abort").then(|| Request::refuse("403 Forbidden")));
    assert!(
        attempt(&desk, &line(&stuck, "large.pmtiles", "s3"))
            .unwrap_err()
            .contains("parts may stay")
    );
}

#[test]
fn a_part_that_fails_once_is_sent_again() {
    let (desk, failures) = (desk(), AtomicUsize::new(0));
    large(&desk);
    let store = bucket(move |request| {
        let fails = step(request) == "part" && failures.fetch_add(1, Ordering::Relaxed) == 0;
        fails.then(|| Request::answer("503 Slow Down", "<Error><Code>SlowDown</Code></Error>"))
    });
    attempt(&desk, &line(&store, "large.pmtiles", "s3")).unwrap();
    assert_eq!(steps(&store), "look begin part part part part look complete");
}

#[cfg(unix)]
#[test]
fn a_signal_aborts_the_upload() {
    let desk = desk();
    large(&desk);
    let store = bucket(|request| {
        while step(request) == "part" {
            thread::park();
        }
        None
    });
    let (before, mut child) =
        (desk.files(), desk.shell(&line(&store, "large.pmtiles", "s3")).spawn().unwrap());
    while steps(&store).matches("part").count() < 3 && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(10));
    }
    desk.shell(&format!("kill -TERM {}", child.id())).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert_eq!(steps(&store), "look begin part part part abort");
    assert_eq!(desk.files(), before);
}
