//! What holds for every page.

use std::fs;

use test_support::{fenced, pages};

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            if !anchor.is_empty() {
                // An anchor is its heading in lower case, with hyphens for spaces and no punctuation.
                let mut text = fs::read_to_string(target).unwrap().to_lowercase().replace(' ', "-");
                text.retain(|it| !"`',°".contains(it));
                assert!(text.contains(&format!("#-{anchor}\n")), "{}: {link}", path.display());
            }
        }
    }
}

#[test]
fn every_example_is_one_that_a_test_runs() {
    for (path, page) in pages() {
        let name = path.file_name().unwrap().to_str().unwrap();
        for (language, block) in fenced(&page) {
            let is_run = match language.split(',').next().unwrap() {
                "rust" => {
                    let root = fs::read_to_string(path.with_file_name("src/lib.rs"));
                    root.unwrap_or(include_str!("../src/lib.rs").into()).contains(name)
                }
                "python" => {
                    include_str!("../../../geocell-python/tests/test_manual.py").contains(name)
                }
                "sh" => block.lines().all(has_a_runner),
                "console" => block.lines().filter_map(|it| it.strip_prefix("$ ")).all(has_a_runner),
                other => other == "text",
            };
            assert!(is_run, "{}: {block}", path.display());
        }
    }
}

/// `cargo install` is tried by `cargo xtask packages`.
fn has_a_runner(command: &str) -> bool {
    ["geocell ", "s2tiles ", "cargo run -p tour", "cargo test", "cargo install "]
        .iter()
        .any(|start| command.starts_with(start))
}
