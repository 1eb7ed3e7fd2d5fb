//! The pinned official tools and public data, installed under `target/tools`.

use std::path::PathBuf;

use anyhow::Context;
use xshell::{Cmd, Shell, cmd};

pub(crate) const H3: &str = "4.5.1";

pub(crate) struct Tools<'a> {
    pub(crate) sh: &'a Shell,
    folder: PathBuf,
}

impl<'a> Tools<'a> {
    pub(crate) fn install(sh: &'a Shell) -> anyhow::Result<Self> {
        environment(sh, "target/tools/python", "xtask/scripts/requirements.txt")?;

        let node = "target/tools/node";
        let packages = sh.read_file("xtask/scripts/package.json")?;
        once(sh, node, &packages, || {
            sh.write_file(format!("{node}/package.json"), &packages)?;
            Ok(cmd!(sh, "npm install --silent --ignore-scripts --prefix {node}").run()?)
        })
        .context("the data needs Node.js, with npm")?;
        Ok(Self { sh, folder: sh.current_dir().join("target/tools") })
    }

    /// The folder of the Python packages' commands.
    pub(crate) fn commands(&self) -> PathBuf {
        self.folder.join("python/bin")
    }

    /// The folder of the npm packages.
    pub(crate) fn modules(&self) -> PathBuf {
        self.folder.join("node/node_modules")
    }

    /// Fetches the source of the official H3 package for Python, and returns its folder.
    pub(crate) fn h3_source(&self) -> anyhow::Result<PathBuf> {
        let (sh, folder) = (self.sh, "target/tools/h3");
        once(sh, folder, H3, || {
            let arguments = ["download", "-q", "--no-deps", "--no-binary=h3", "--dest", folder];
            self.command("pip").args(arguments).arg(format!("h3=={H3}")).run()?;
            Ok(cmd!(sh, "tar -xzf {folder}/h3-{H3}.tar.gz -C {folder}").run()?)
        })?;
        Ok(sh.current_dir().join(format!("{folder}/h3-{H3}")))
    }

    /// A command from one of the Python packages. Our own standard output is for results.
    pub(crate) fn command(&self, name: &str) -> Cmd<'a> {
        self.sh.cmd(self.commands().join(name)).ignore_stdout()
    }

    /// A script in `xtask/scripts`.
    pub(crate) fn script(&self, name: &str) -> Cmd<'a> {
        let path = self.sh.current_dir().join("xtask/scripts").join(name);
        if path.extension().is_some_and(|extension| extension == "py") {
            self.command("python").arg("-B").arg(path)
        } else {
            self.sh.cmd("node").arg(path).env("NODE_PATH", self.modules())
        }
    }
}

/// Makes a virtual environment with some requirements, and returns the folder of its commands.
pub(crate) fn environment(sh: &Shell, folder: &str, requirements: &str) -> anyhow::Result<PathBuf> {
    let bin = sh.current_dir().join(folder).join("bin");
    once(sh, folder, &sh.read_file(requirements)?, || {
        cmd!(sh, "python3 -m venv {folder}").run()?;
        Ok(cmd!(sh, "{bin}/pip install -q -r {requirements}").ignore_stdout().run()?)
    })
    .context("the tools need Python 3.11 or later, with venv")?;
    Ok(bin)
}

/// Fills `folder` by `build`, unless it was filled to the same `recipe` before.
pub(crate) fn once(
    sh: &Shell,
    folder: &str,
    recipe: &str,
    build: impl FnOnce() -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let stamp = format!("{folder}/.recipe");
    if sh.read_file(&stamp).is_ok_and(|done| done == recipe) {
        return Ok(());
    }
    sh.remove_path(folder)?;
    sh.create_dir(folder)?;
    build()?;
    Ok(sh.write_file(stamp, recipe)?)
}
