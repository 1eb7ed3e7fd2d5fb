//! Each feature alone, where no other crate of the workspace can switch on what it forgot.

use std::collections::BTreeSet;

use xshell::{Shell, cmd};

use crate::published::Crate;

pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    for Crate { name, features, .. } in Crate::libraries(sh)?.filter(|it| !it.features.is_empty()) {
        let selection = &["--quiet", "--package", &name, "--no-default-features", "--features"];
        // A test's dependencies can lend features too, so the library is built without them.
        for feature in [""].into_iter().chain(features.iter().map(String::as_str)) {
            cmd!(sh, "cargo clippy {selection...} {feature} -- -D warnings").run()?;
        }
        // The server and URLs are tested through the command, and a build of either takes minutes.
        let local = Vec::from_iter(features.into_iter().filter(|it| it != "remote")).join(",");
        for features in
            BTreeSet::from(["", &local]).into_iter().filter(|_| name != "s2tiles-server")
        {
            cmd!(sh, "cargo test {selection...} {features}").run()?;
        }
    }
    Ok(())
}
