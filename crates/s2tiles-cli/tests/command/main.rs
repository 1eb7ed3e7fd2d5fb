//! The `s2tiles` command, run as a user runs it. The tests that need a shell or signals run only on Unix.

#[cfg(unix)]
mod aws;
#[cfg(unix)]
mod cloud;
mod converting;
#[cfg(unix)]
mod drawing;
mod encodings;
mod faces;
#[cfg(unix)]
mod faults;
mod formats;
mod guesses;
#[cfg(unix)]
mod interruptions;
mod layers;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod live_folders;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod outages;
mod portability;
mod reading;
mod regions;
mod releases;
#[cfg(unix)]
mod replacing;
#[cfg(unix)]
mod secrets;
mod serving;
#[cfg(unix)]
mod sorting;
mod stores;
#[cfg(unix)]
mod uploads;
mod verifying;
#[cfg(unix)]
mod web;

use test_support::{Daemon, Desk, free_port};

fn desk() -> Desk {
    Desk::new(env!("CARGO_BIN_EXE_s2tiles"), &["world.mbtiles", "archives/mixed.s2tiles"])
}

/// A desk with the world in every format. S2-PMTiles has its tiles on face 2.
fn every_format() -> Desk {
    let desk = desk();
    for name in ["world.s2tiles", "world.pmtiles", "world", "on-a-face/2/"] {
        std::fs::create_dir_all(desk.path("on-a-face")).unwrap();
        desk.ok(&format!("convert world.mbtiles {name}"));
    }
    std::fs::remove_file(desk.path("on-a-face/2/metadata.json")).unwrap();
    let layers = r#"{"name": "Face", "vector_layers": [{"id": "countries", "fields": {}}]}"#;
    desk.write("on-a-face/metadata.json", layers);
    desk.ok("convert on-a-face face.s2pmtiles");
    std::fs::remove_dir_all(desk.path("on-a-face")).unwrap();
    desk
}

fn serve(desk: &Desk, arguments: &str) -> Daemon {
    let port = free_port();
    Daemon::start(&mut desk.command(&format!("serve {arguments} --port {port}")), port)
}

/// Runs a line for the shell, which may set variables first. Returns its output, or its message.
#[cfg(unix)]
fn attempt(desk: &Desk, line: &str) -> Result<Vec<u8>, String> {
    let std::process::Output { status, stdout, stderr } = desk.shell(line).output().unwrap();
    if status.success() { Ok(stdout) } else { Err(String::from_utf8(stderr).unwrap()) }
}

/// Asserts that every command gives the same from a URL as from the file `name`.
#[cfg(unix)]
#[track_caller]
fn assert_like_the_file(desk: &Desk, name: &str, url: &str, settings: &str) {
    let (tile, extension) = (desk.text(&format!("list {name}")), name.rsplit('.').next().unwrap());
    for line in [
        "show {} --json --stats".into(),
        "list {}".into(),
        format!("tile {{}} {}", tile.split_whitespace().nth(40).unwrap()),
        format!("convert {{}} out.{extension} --force && cat out.{extension}"),
        "extract {} out.s2tiles --force --bbox 0,0,80,80 && cat out.s2tiles".into(),
    ] {
        let [remote, local] = [&*format!("'{url}'"), name].map(|input| {
            attempt(desk, &format!("{settings} s2tiles {}", line.replace("{}", input))).unwrap()
        });
        assert!(remote == local, "{line} from {url}");
    }
}

fn sql(desk: &Desk, name: &str, statements: &str) {
    rusqlite::Connection::open(desk.path(name)).unwrap().execute_batch(statements).unwrap();
}

fn metadata(desk: &Desk, name: &str) -> serde_json::Value {
    desk.text(&format!("show {name} --json")).parse::<serde_json::Value>().unwrap()["metadata"]
        .take()
}
