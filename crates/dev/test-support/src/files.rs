//! Where test data lives.

use std::{
    env, fs,
    io::Read,
    path::{Path, PathBuf},
};

use serde::de::DeserializeOwned;

/// Returns the path of a file in `fixtures/`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../fixtures").join(name)
}

/// Returns the path of something that `cargo xtask tools` installs.
pub fn tool(name: &str) -> PathBuf {
    fixture("../target/tools").join(name)
}

/// Returns the path of a file in the conformance corpus, which is not part of the repository.
pub fn corpus(name: &str) -> PathBuf {
    let folder = env::var_os("GEOCELL_CORPUS").expect("GEOCELL_CORPUS names the corpus's folder");
    Path::new(&folder).join(name)
}

/// Returns the rows after the header of a plain or gzipped CSV file in the corpus.
pub fn corpus_rows<const COLUMNS: usize>(name: &str) -> Vec<[String; COLUMNS]> {
    let (bytes, mut text) = (fs::read(corpus(name)).unwrap(), String::new());
    match bytes[..] {
        [0x1f, 0x8b, ..] => flate2::read::GzDecoder::new(&bytes[..]).read_to_string(&mut text),
        _ => bytes.as_slice().read_to_string(&mut text),
    }
    .unwrap();
    let fields = |line: &str| line.split(',').map(String::from).collect::<Vec<_>>();
    at_least_one(text.lines().skip(1).map(|line| fields(line).try_into().unwrap()))
}

/// Returns the rows of a fixture in JSON Lines.
pub fn json_lines<T: DeserializeOwned>(name: &str) -> Vec<T> {
    let text = fs::read_to_string(fixture(name)).unwrap();
    at_least_one(text.lines().map(|line| serde_json::from_str(line).unwrap()))
}

fn at_least_one<T>(rows: impl Iterator<Item = T>) -> Vec<T> {
    let rows: Vec<_> = rows.collect();
    assert!(!rows.is_empty(), "a test of no rows cannot fail");
    rows
}
