//! A secret goes to the one server that it is for, and is never printed.

use test_support::Origin;

use crate::{attempt, desk};

#[test]
fn a_header_goes_to_one_origin() {
    let desk = desk();
    desk.ok("convert world.mbtiles world.pmtiles");
    let servers = [(); 2].map(|()| Origin::of_file(desk.read("world.pmtiles")));
    let [a, b] = [&servers[0].url, &servers[1].url];
    let keys = format!("AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b AWS_ENDPOINT_URL={b}");
    for job in [
        format!("merge {a}/1.pmtiles {b}/2.pmtiles out.pmtiles"),
        format!("convert {a}/1.pmtiles s3://maps/out.pmtiles"),
        format!("serve {a}/1.pmtiles {b}/2.pmtiles --port 0"),
    ] {
        let message = attempt(&desk, &format!("{keys} s2tiles {job} --header 'Key: mine'"));
        assert!(message.unwrap_err().contains(&format!("--header-for {a} ")), "{job}");
    }
    assert!(servers.iter().all(|server| server.requests().is_empty()));

    desk.ok(&format!("merge {a}/1.pmtiles {a}/2.pmtiles one.pmtiles --header Key:mine"));
    desk.ok(&format!("merge {b}/2.pmtiles {a}/1.pmtiles two.pmtiles --header-for {a}/ Key:mine"));
    for (server, expected) in servers.iter().zip(["mine", ""]) {
        assert!(!server.requests().is_empty());
        assert!(server.requests().iter().all(|request| request.header("key") == expected));
    }
    let no_origin = desk.error(&format!("show {a}/1.pmtiles --header-for example.org Key:mine"));
    assert!(no_origin.contains("must be a URL"), "{no_origin}");
}

#[test]
fn no_argument_is_repeated_with_its_secrets() {
    let desk = desk();
    let jobs = [
        "show URL",
        "edit URL --set a=b",
        "edit mixed.s2tiles --metadata URL",
        "convert URL out.pmtiles",
        "convert world.mbtiles URL",
        "convert world.mbtiles out.pmtiles --temp-dir=URL",
        "extract world.mbtiles out.pmtiles --region URL",
        "extract world.mbtiles out.pmtiles --cells URL",
        "verify world.mbtiles --temp-dir URL",
        "serve URL --port 0",
        "serve world.mbtiles --public-url URL --port 0",
        "list world.mbtiles URL",
    ];
    for start in ["http://", "http:/", "http:///", "http:", "http//", "s3:/", ""] {
        for job in jobs {
            let url = format!("{start}me:SECRET@127.0.0.1:99999/a.pmtiles?token=SECRET");
            let output = desk.command(&job.replace("URL", &url)).output().unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert!(printed.contains("error") && !printed.contains("SECRET"), "{job}: {printed}");
        }
    }
}

#[test]
fn a_header_without_quotes_is_not_repeated() {
    let desk = desk();
    for header in
        ["--header=Key: SECRET", "--header Key:Bearer SECRET", "--header-for s3://a Key: SECRET"]
    {
        let message = attempt(&desk, &format!("s2tiles show world.mbtiles {header}")).unwrap_err();
        assert!(message.contains("within quotes") && !message.contains("SECRET"), "{message}");
    }
}
