//! The examples in the READMEs and in `docs/`.

use std::{
    fs,
    path::PathBuf,
    process::{Output, Stdio},
};

use crate::{Desk, fixture};

/// Returns the path and the text of every page.
pub fn pages() -> Vec<(PathBuf, String)> {
    let within = |folder| fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path());
    let crates = within("../crates").chain(within("../crates/internal"));
    let readmes = crates.chain([fixture(".."), fixture("")]);
    let paths = readmes.map(|folder| folder.join("README.md")).chain(within("../docs"));
    let pages = paths.filter(|path| path.is_file());
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Returns the language and the text of each fenced block of a page.
pub fn fenced(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A command, and what it prints if the page shows that.
#[derive(Debug)]
pub struct Example {
    /// The line for a shell.
    pub command: String,
    /// Its standard output.
    pub output: Option<String>,
}

/// Returns the commands on all pages that start with `program`: each line of an `sh` block, and
/// each that follows a `$` in a `console` block.
pub fn examples(program: &str) -> Vec<Example> {
    let mut all = Vec::new();
    for (_, page) in pages() {
        for (language, block) in fenced(&page) {
            let shown = |text: &str| {
                let (command, output) = text.split_once('\n').unwrap_or((text, ""));
                Example { command: command.into(), output: Some(output.trim_end().into()) }
            };
            let plain = |line: &str| Example { command: line.into(), output: None };
            match language {
                "sh" => all.extend(block.lines().map(plain)),
                "console" => all.extend(block.trim_start_matches("$ ").split("\n$ ").map(shown)),
                _ => {}
            }
        }
    }
    all.retain(|example| example.command.starts_with(program));
    assert!(!all.is_empty(), "no page runs {program}");
    all
}

impl Example {
    /// Asserts that it succeeds, and prints what the page shows.
    pub fn check(&self, desk: &Desk) {
        let Output { status, stdout, stderr } =
            desk.shell(&self.command).stdin(Stdio::null()).output().unwrap();
        let (command, stderr) = (&self.command, String::from_utf8_lossy(&stderr));
        // A pipe has the status of its last command alone.
        assert!(status.success() && !stderr.contains("error:"), "{command}: {stderr}");
        if let Some(shown) = &self.output {
            assert_eq!(String::from_utf8_lossy(&stdout).trim_end(), shown, "{command}");
        }
    }
}
