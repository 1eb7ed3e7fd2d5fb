//! Deciding which tileset has which name, from those that were named and those now in the folders.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    mem,
    path::PathBuf,
    sync::Arc,
};

use s2tiles_store::{Format, Location};

use crate::{
    listing::{Candidate, ServedFolder},
    local::{Local, Place},
    stamp::Stamp,
    tileset::Tileset,
};

pub(crate) type Names = BTreeMap<String, Arc<Tileset>>;

/// A tileset that was given by its own path or URL.
pub(crate) struct Named {
    pub(crate) name: String,
    pub(crate) location: Location,
    pub(crate) format: Format,
    pub(crate) tileset: Arc<Tileset>,
}

#[derive(Default)]
pub(crate) struct Scanner {
    pub(crate) named: Vec<Named>,
    pub(crate) folders: Vec<ServedFolder>,
    /// What the last scan made of each file or folder that it tried to open.
    members: HashMap<PathBuf, Member>,
    /// What the last scan complained of, so that nothing is logged twice.
    complaints: HashSet<(Location, String)>,
}

struct Member {
    stamp: Option<Stamp>,
    tileset: Result<Arc<Tileset>, String>,
}

#[derive(Default)]
pub(crate) struct Scan {
    pub(crate) names: Names,
    /// Why something is left out, if the scan before did not say so already.
    pub(crate) warnings: Vec<String>,
    /// A name that two S2Tiles archives have, or two tilesets that were both named.
    pub(crate) tie: Option<String>,
}

/// A tileset that would like a name.
struct Claim<'a> {
    name: String,
    location: Location,
    format: Format,
    origin: Origin<'a>,
}

enum Origin<'a> {
    Named(&'a Arc<Tileset>),
    Found(Place),
}

impl Scanner {
    pub(crate) fn scan(&mut self) -> Scan {
        let (mut scan, mut complaints, mut known) =
            (Scan::default(), Vec::new(), mem::take(&mut self.members));
        let mut claims = claims(&self.named, &self.folders, &mut complaints);
        // The format decides, S2Tiles first. Within one, a tileset that is being served keeps its name.
        claims.sort_by_cached_key(|Claim { format, origin, .. }| match origin {
            Origin::Named(_) => (*format, 0),
            Origin::Found(place) => {
                (*format, 2 - u8::from(known.get(&place.path).is_some_and(|it| it.tileset.is_ok())))
            }
        });

        let mut owners = HashMap::<String, (Location, Format, bool)>::new();
        for Claim { name, location, format, origin } in claims {
            let is_named = matches!(origin, Origin::Named(_));
            if let Some((owner, its_format, is_named_too)) = owners.get(&name) {
                if format == *its_format
                    && (format == Format::S2Tiles || (is_named && *is_named_too))
                {
                    scan.tie = Some(name.clone());
                }
                complaints.push((location, format!("{owner} has the name {name:?}")));
                continue;
            }
            let tileset = match origin {
                Origin::Named(tileset) => Ok(tileset.clone()),
                Origin::Found(place) => {
                    let (path, earlier) = (place.path.clone(), known.remove(&place.path));
                    self.members
                        .entry(path)
                        .or_insert(Member::new(place, format, earlier))
                        .tileset
                        .clone()
                }
            };
            match tileset {
                Ok(tileset) => {
                    scan.names.insert(name.clone(), tileset);
                    owners.insert(name, (location, format, is_named));
                }
                Err(reason) => complaints.push((location, reason)),
            }
        }

        let earlier = mem::take(&mut self.complaints);
        for (location, reason) in complaints {
            // The lengths in a message change all the while that a file is being copied.
            let key = (location.clone(), reason.replace(|it: char| it.is_ascii_digit(), ""));
            scan.warnings.extend(
                (!earlier.contains(&key)).then(|| format!("{location} is left out: {reason}")),
            );
            self.complaints.insert(key);
        }
        scan
    }
}

fn claims<'a>(
    named: &'a [Named],
    folders: &[ServedFolder],
    complaints: &mut Vec<(Location, String)>,
) -> Vec<Claim<'a>> {
    let mut claims =
        Vec::from_iter(named.iter().map(|Named { name, location, format, tileset }| Claim {
            name: name.clone(),
            location: location.clone(),
            format: *format,
            origin: Origin::Named(tileset),
        }));
    for folder in folders {
        let listing = folder.list();
        complaints.extend(
            listing.unreadable.iter().map(|(path, error)| (path.into(), error.to_string())),
        );
        claims.extend(listing.candidates.into_iter().map(|Candidate { name, path, format }| {
            Claim {
                name,
                location: Location::from(&path),
                format,
                origin: Origin::Found(Place {
                    path,
                    options: folder.options.clone(),
                    fence: Some(folder.path.clone()),
                }),
            }
        }));
    }
    claims
}

impl Member {
    fn new(place: Place, format: Format, earlier: Option<Self>) -> Self {
        let stamp = Stamp::at(&place.path).ok();
        let served = match earlier {
            // A folder's stamp does not show what has changed deep in it.
            Some(same)
                if same.stamp == stamp && (same.tileset.is_ok() || format != Format::Folder) =>
            {
                return same;
            }
            other => other.and_then(|it| it.tileset.ok()),
        };
        // One that is being served reopens itself, once it has been still for a moment.
        let tileset = place.open().map_err(|error| error.to_string());
        let new = |opened| Arc::new(Tileset::Local(Local::new(place.into(), opened)));
        Self { stamp, tileset: tileset.map(|opened| served.unwrap_or_else(|| new(opened))) }
    }
}
