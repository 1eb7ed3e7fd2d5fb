//! What a scan has found, for requests to look up.

use std::{collections::BTreeMap, sync::Arc};

use crate::{failure::Failure, tileset::Tileset};

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) tilesets: BTreeMap<String, Arc<Tileset>>,
    /// The names of the files and folders that the scan failed to read, each with the cause. They are
    /// 503 and not 404. A served folder itself has the empty name.
    pub(crate) unseen: Vec<(String, String)>,
}

impl Names {
    /// The failure for a path that matches no tileset: 404, or 503 if the scan could not see where it would be.
    pub(crate) fn why_none_has(&self, path: &str) -> Failure {
        let may_have_it = |name: &str| {
            name.is_empty()
                || path.strip_prefix(name).is_some_and(|rest| rest.starts_with(['/', '.']))
        };
        match self.unseen.iter().find(|(name, _)| may_have_it(name)) {
            Some((_, cause)) => Failure::Unavailable(cause.clone()),
            None => Failure::NotFound,
        }
    }
}
