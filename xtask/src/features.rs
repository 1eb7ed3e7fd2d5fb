//! Each feature alone, where no other crate of the workspace can switch on what it forgot.

use xshell::{Shell, cmd};

use crate::published::Crate;

pub(crate) fn run(sh: &Shell) -> anyhow::Result<()> {
    for Crate { name, features, .. } in Crate::libraries(sh)?.filter(|it| !it.features.is_empty()) {
        for feature in [String::new()].into_iter().chain(features) {
            let selection =
                &["--quiet", "--package", &name, "--no-default-features", "--features", &feature];
            // A test's dependencies can lend features too, so the library is also built without them.
            cmd!(sh, "cargo clippy {selection...} -- -D warnings").run()?;
            // The server and URLs are tested through the command, and a build of either takes minutes.
            if name != "s2tiles-server" && feature != "remote" {
                cmd!(sh, "cargo test {selection...}").run()?;
            }
        }
    }
    Ok(())
}
