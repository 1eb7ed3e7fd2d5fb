//! The `s2tiles` command, run as a user runs it.

mod converting;
mod interruptions;
mod reading;

use test_support::Desk;

fn desk() -> Desk {
    Desk::new(env!("CARGO_BIN_EXE_s2tiles"), &["world.mbtiles", "archives/mixed.s2tiles"])
}

fn sql(desk: &Desk, name: &str, statements: &str) {
    rusqlite::Connection::open(desk.path(name)).unwrap().execute_batch(statements).unwrap();
}
