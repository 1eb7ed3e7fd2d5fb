//! The `s2tiles` command, run as a user runs it.

mod converting;
mod interruptions;
mod reading;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

use test_support::fixture;

/// A folder that holds `world.mbtiles` and `mixed.s2tiles`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::copy(fixture("world.mbtiles"), desk.path("world.mbtiles")).unwrap();
        fs::copy(fixture("archives/mixed.s2tiles"), desk.path("mixed.s2tiles")).unwrap();
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    fn sql(&self, name: &str, statements: &str) {
        rusqlite::Connection::open(self.path(name)).unwrap().execute_batch(statements).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_s2tiles"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    /// The output of a command that must succeed.
    #[track_caller]
    fn ok(&self, line: &str) -> Vec<u8> {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Commands with all that they print, and their exit codes.
    fn transcript(&self, lines: &[&str]) -> String {
        let run = |line: &&str| {
            let Output { status, stdout, stderr } = self.command(line).output().unwrap();
            let printed = String::from_utf8([stderr, stdout].concat()).unwrap();
            format!("$ s2tiles {line}\n{printed}[{}]\n", status.code().unwrap())
        };
        lines.iter().map(run).collect::<Vec<_>>().join("\n")
    }
}
