//! Each feature alone, where no other crate of the workspace can switch on what it forgot.

use std::collections::BTreeSet;

use xshell::{Shell, cmd};

use crate::published::Crate;

pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    for Crate { name, features, folder, .. } in
        Crate::libraries(sh)?.filter(|it| !it.features.is_empty())
    {
        let selection = &["--quiet", "--package", &name, "--no-default-features", "--features"];
        // A test's dependencies can lend features too, so the library is built without them.
        for feature in [""].into_iter().chain(features.iter().map(String::as_str)) {
            cmd!(sh, "cargo clippy {selection...} {feature} -- -D warnings").run()?;
        }
        // The server, URLs, maps and the inner crates are tested through the commands, and each build
        // of theirs takes minutes.
        if ["s2tiles-server", "geocell-map"].contains(&&*name)
            || folder.parent().is_some_and(|it| it.ends_with("internal"))
        {
            continue;
        }
        let local = Vec::from_iter(features.into_iter().filter(|it| it != "remote")).join(",");
        for features in BTreeSet::from(["", &local]) {
            cmd!(sh, "cargo test {selection...} {features}").run()?;
        }
    }
    Ok(cmd!(sh, "cargo clippy --quiet --package geocell-cli --no-default-features -- -D warnings")
        .run()?)
}
