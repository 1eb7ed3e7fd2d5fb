//! The `s2tiles` command, run as a user runs it.

mod converting;
#[cfg(unix)]
mod faults;
mod interruptions;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod manual;
mod reading;
mod regions;
mod serving;
mod stores;

use test_support::Desk;

fn desk() -> Desk {
    Desk::new(env!("CARGO_BIN_EXE_s2tiles"), &["world.mbtiles", "archives/mixed.s2tiles"])
}

fn sql(desk: &Desk, name: &str, statements: &str) {
    rusqlite::Connection::open(desk.path(name)).unwrap().execute_batch(statements).unwrap();
}

fn metadata(desk: &Desk, name: &str) -> serde_json::Value {
    desk.text(&format!("show {name} --json")).parse::<serde_json::Value>().unwrap()["metadata"]
        .take()
}
