//! Deciding which tileset has which name, from those that were named and those now in the folders.

use std::{
    collections::{HashMap, HashSet},
    mem,
    path::PathBuf,
    sync::Arc,
};

use geocell_staging::Stamp;
use s2tiles_store::{Format, Location};

use crate::{
    Error,
    failure::{is_of_the_system, may_pass},
    listing::{Candidate, ServedFolder, Unlisted},
    local::{Local, Place},
    names::Names,
    tileset::Tileset,
};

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
    tileset: Result<Arc<Tileset>, Error>,
    /// Whether it has ever opened. If so, a failure to open it, as during a `cp` onto it, is 503 and not 404.
    was_served: bool,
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

struct Complaint {
    location: Location,
    verdict: &'static str,
    reason: String,
}

impl Complaint {
    const fn left_out(location: Location, reason: String) -> Self {
        Self { location, verdict: "is left out", reason }
    }
}

impl Scanner {
    pub(crate) fn scan(&mut self) -> Scan {
        let (mut scan, mut complaints, mut known) =
            (Scan::default(), Vec::new(), mem::take(&mut self.members));
        let mut unlisted = Vec::new();
        let mut claims = claims(&self.named, &mut self.folders, &mut unlisted);
        for Unlisted { name, path, cause } in unlisted {
            if is_of_the_system(&cause) {
                scan.names.unseen.push((name, cause.to_string()));
            }
            complaints.push(Complaint {
                location: path.into(),
                verdict: "cannot be listed",
                reason: cause.to_string(),
            });
        }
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
                complaints
                    .push(Complaint::left_out(location, format!("{owner} has the name {name:?}")));
                continue;
            }
            let (tileset, was_served) = match origin {
                Origin::Named(tileset) => (Ok(tileset), true),
                Origin::Found(place) => {
                    let (path, earlier) = (place.path.clone(), known.remove(&place.path));
                    let member =
                        self.members.entry(path).or_insert(Member::new(place, format, earlier));
                    (member.tileset.as_ref(), member.was_served)
                }
            };
            match tileset {
                Ok(tileset) => {
                    scan.names.tilesets.insert(name.clone(), tileset.clone());
                    owners.insert(name, (location, format, is_named));
                }
                Err(error) => {
                    if was_served || may_pass(error) {
                        scan.names.unseen.push((name, error.to_string()));
                    }
                    // The complaint names the tileset already.
                    let reason = error.to_string().replacen(&format!("{location}: "), "", 1);
                    complaints.push(Complaint::left_out(location, reason));
                }
            }
        }
        scan.warnings = self.news_among(complaints);
        scan
    }

    /// The complaints that the last scan did not have, each once.
    fn news_among(&mut self, complaints: Vec<Complaint>) -> Vec<String> {
        let earlier = mem::take(&mut self.complaints);
        let mut news = Vec::new();
        for Complaint { location, verdict, reason } in complaints {
            // The lengths in a message change all the while that a file is being copied.
            let key = (location.clone(), reason.replace(|it: char| it.is_ascii_digit(), ""));
            if !earlier.contains(&key) && !self.complaints.contains(&key) {
                news.push(format!("{location} {verdict}: {reason}"));
            }
            self.complaints.insert(key);
        }
        news
    }
}

fn claims<'a>(
    named: &'a [Named],
    folders: &mut [ServedFolder],
    unlisted: &mut Vec<Unlisted>,
) -> Vec<Claim<'a>> {
    let mut claims = Vec::new();
    for Named { name, location, format, tileset } in named {
        let origin = Origin::Named(tileset);
        claims.push(Claim {
            name: name.clone(),
            location: location.clone(),
            format: *format,
            origin,
        });
    }
    for folder in folders {
        let listing = folder.list();
        unlisted.extend(listing.unlisted);
        for Candidate { name, path, format } in listing.candidates {
            let location = Location::from(&path);
            let fence = Some(folder.path.clone());
            let origin = Origin::Found(Place { path, options: folder.options.clone(), fence });
            claims.push(Claim { name, location, format, origin });
        }
    }
    claims
}

impl Member {
    fn new(place: Place, format: Format, earlier: Option<Self>) -> Self {
        let stamp = Stamp::at(&place.path).ok();
        let is_settled = |member: &Self| match &member.tileset {
            Ok(_) => true,
            // A folder's stamp does not show what has changed deep in it.
            Err(error) => format != Format::Folder && !may_pass(error),
        };
        let was_served = earlier.as_ref().is_some_and(|member| member.was_served);
        let served = match earlier {
            Some(same) if same.stamp == stamp && is_settled(&same) => return same,
            other => other.and_then(|member| member.tileset.ok()),
        };
        // One that is being served reopens itself, once it has been still for a moment.
        let tileset = match (place.open(), served) {
            (Ok(opened), None) => Ok(Arc::new(Tileset::Local(Local::new(place, opened)))),
            (Ok(_), Some(served)) => Ok(served),
            (Err(error), Some(served)) if may_pass(&error) => Ok(served),
            (Err(error), _) => Err(error),
        };
        Self { stamp, was_served: was_served || tileset.is_ok(), tileset }
    }
}
