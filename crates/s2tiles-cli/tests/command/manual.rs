//! The examples in the manual and in `--help`.

use std::{
    io::{BufRead, BufReader, Cursor},
    process::Stdio,
};

use test_support::{Desk, Origin, Request};

use crate::desk;

/// A desk with every file that an example names.
fn furnished() -> Desk {
    let (desk, mut png) = (desk(), Cursor::new(Vec::new()));
    let image = image::RgbaImage::from_pixel(4, 4, [9, 9, 9, 255].into());
    image.write_to(&mut png, image::ImageFormat::Png).unwrap();
    desk.write("images/0/0/0.png", png.into_inner());
    desk.write("park.geojson", r#"{"type":"Point","coordinates":[13.35,52.51]}"#);
    desk.write("new.json", r#"{"name":"New"}"#);
    desk.write("faces/4/3/7/0.png", "an image");
    desk.write("faces/4/3/0/5.png", "the image of New York");
    desk.write("maps/notes.txt", "");
    desk.write("fixtures/world.mbtiles", desk.read("world.mbtiles"));
    for line in [
        "convert world.mbtiles world.s2tiles",
        "convert world.mbtiles world.pmtiles",
        "convert world.mbtiles cities.pmtiles",
        "convert world.mbtiles cities.s2tiles",
        "convert world.mbtiles trips.s2tiles",
        "convert world.mbtiles maps/land.s2tiles",
        "convert images toner.pmtiles",
        "convert faces faces.s2tiles",
        "extract world.mbtiles north.s2tiles --bbox 0,0,90,80",
        "extract world.mbtiles south.pmtiles --bbox 0,-80,90,0",
    ] {
        desk.ok(line);
    }
    desk
}

#[test]
fn every_example_runs() {
    let desk = furnished();
    let files = Vec::from_iter(desk.files().into_iter().filter(|name| name.contains('.')));
    let saved = Vec::from_iter(files.iter().map(|name| desk.read(name)));
    let [archive, compact] = ["world.s2tiles", "world.pmtiles"].map(|name| desk.read(name));
    let bucket = Origin::new(move |request| match request.line.as_str() {
        "GET /bucket/roads.s2tiles" => request.serve(&archive, ""),
        "GET /bucket/world.pmtiles" => request.serve(&compact, ""),
        "PUT /bucket/new.pmtiles" => Request::refuse("200 OK\r\nETag: \"new\""),
        _ => Request::refuse("404 Not Found"),
    });
    let environment = format!(
        "export AWS_ENDPOINT_URL={} AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b AWS_REGION=c;",
        bucket.url
    );

    for mut example in test_support::examples("s2tiles ").into_iter().chain(desk.help_examples()) {
        let words = Vec::from_iter(example.command.split(' '));
        match words[1] {
            "serve" => serve(&desk, &format!("{environment} exec {} --port 0", example.command)),
            job => {
                // A job's output follows its inputs, and must be new.
                if ["convert", "extract", "merge", "reproject"].contains(&job) {
                    let output = words.iter().take_while(|it| !it.starts_with('-')).last();
                    desk.shell(&format!("rm -rf {}", output.unwrap())).status().unwrap();
                }
                example.command.insert_str(0, &environment);
                example.check(&desk);
            }
        }
        files.iter().zip(&saved).for_each(|(name, bytes)| desk.write(name, bytes));
    }
}

fn serve(desk: &Desk, script: &str) {
    let (mut server, mut line) =
        (desk.shell(script).stdout(Stdio::piped()).spawn().unwrap(), String::new());
    BufReader::new(server.stdout.take().unwrap()).read_line(&mut line).unwrap();
    server.kill().and_then(|()| server.wait()).unwrap();
    assert!(line.starts_with("Serving "), "{script}");
}
