//! A new program for each library, which is the example in its README. The inner crates have none, and are
//! built as parts of the others.

use std::path::Path;

use xshell::{Shell, cmd};

use crate::published::Crate;

pub(super) fn try_out(sh: &Shell, library: &Crate, checkout: &Path) -> anyhow::Result<()> {
    let Crate { name, version, .. } = library;
    let readme = sh.read_file(format!("{name}-{version}/README.md"))?;
    let example = readme.split("```").nth(1).and_then(|block| block.split_once('\n'));
    let Some((_, program)) = example else { return Ok(()) };

    let mut manifest = format!(
        "[package]\nname = 'uses-{name}'\nedition = '2024'\n\n[dependencies]\n{name} = '{version}'\n"
    );
    for (path, line) in [
        ("axum::", "axum = { version = '0.8', default-features = false }\n"),
        ("tokio::", "tokio = { version = '1', features = ['macros', 'rt'] }\n"),
    ] {
        manifest += if program.contains(path) { line } else { "" };
    }
    sh.remove_path("program")?;
    sh.write_file("program/Cargo.toml", manifest)?;
    sh.write_file("program/src/main.rs", program)?;
    // The versions that were built already.
    sh.copy_file(checkout.join("Cargo.lock"), "program")?;
    eprintln!("using {name}");
    Ok(cmd!(sh, "cargo run --quiet --manifest-path program/Cargo.toml").quiet().run()?)
}
