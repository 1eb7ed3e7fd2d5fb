//! The crates that are published.

use std::path::{Path, PathBuf};

use anyhow::Context;
use serde_json::Value;
use xshell::{Shell, cmd};

pub(crate) struct Crate {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) folder: PathBuf,
    pub(crate) is_library: bool,
    /// Without `default`.
    pub(crate) features: Vec<String>,
    /// The crates of the workspace that it depends on directly, and whether each is optional.
    pub(crate) uses: Vec<(String, bool)>,
}

impl Crate {
    pub(crate) fn all(sh: &Shell) -> anyhow::Result<Vec<Self>> {
        let metadata: Value =
            cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?.parse()?;
        let packages = metadata["packages"].as_array().into_iter().flatten();
        let all = packages.filter(|it| it["publish"].is_null()).map(Self::new);
        let mut all =
            all.collect::<Option<Vec<_>>>().context("cargo's metadata is not as expected")?;
        all.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(all)
    }

    pub(crate) fn libraries(sh: &Shell) -> anyhow::Result<impl Iterator<Item = Self>> {
        Ok(Self::all(sh)?.into_iter().filter(|it| it.is_library))
    }

    fn new(package: &Value) -> Option<Self> {
        let features = package["features"].as_object()?.keys().filter(|&it| it != "default");
        let dependencies = package["dependencies"].as_array()?.iter();
        let ours = dependencies.filter(|it| it["path"].is_string() && it["kind"].is_null());
        let uses = ours.map(|it| Some((it["name"].as_str()?.into(), it["optional"] == true)));
        Some(Self {
            name: package["name"].as_str()?.into(),
            version: package["version"].as_str()?.into(),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.into(),
            is_library: package["targets"][0]["kind"][0] == "lib",
            features: features.cloned().collect(),
            uses: uses.collect::<Option<_>>()?,
        })
    }

    /// Whether it is in `crates/internal`, and so promises users nothing.
    pub(crate) fn is_inner(&self) -> bool {
        self.folder.parent().is_some_and(|parent| parent.ends_with("internal"))
    }

    /// Its name in Rust.
    pub(crate) fn identifier(&self) -> String {
        self.name.replace('-', "_")
    }
}
