use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, ensure};
use clap::ArgGroup;
use geocell_shell::{Refusal, note};
use indicatif::ProgressBar;
use s2tiles_io::METADATA_LIMIT;
use s2tiles_store::{
    Format, Location, Metadata, OpenOptions, Store, TextEncoding, decode_text, edit_metadata,
};
use serde_json::Value;

/// The keys whose values are text, even if they look like numbers.
const TEXT_KEYS: [&str; 4] = ["attribution", "description", "name", "version"];
/// TileJSON's and S2-TileJSON's names for the same.
const CENTER_KEYS: [&str; 2] = ["center", "centerpoint"];

/// Set or replace a tileset's metadata
#[derive(clap::Args)]
#[command(
    after_help = "Examples:
  s2tiles edit world.s2tiles --set name=World --set 'center=[10,50,3]' --remove generator
  s2tiles edit world.s2tiles --metadata new.json",
    group = ArgGroup::new("changes").required(true).multiple(true).args(["metadata", "set", "remove"]),
)]
pub(crate) struct Edit {
    /// An S2Tiles, PMTiles, S2-PMTiles or MBTiles file
    #[arg(value_name = "TILESET")]
    path: PathBuf,
    /// Replace all metadata with the JSON object in this file, before any other change
    #[arg(long, value_name = "FILE")]
    metadata: Option<PathBuf>,
    /// Set a key to a JSON value, or else to text; may be repeated. In `center` and `bounds` the
    /// longitude comes first
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, Value)>,
    /// Remove a key; may be repeated
    #[arg(long, value_name = "KEY")]
    remove: Vec<String>,
    /// The encoding of input text that is not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<TextEncoding>,
}

impl Edit {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        ensure!(
            Location::from(&self.path).as_url().is_none(),
            Refusal::Usage("only a local file can be edited".into())
        );
        let options =
            self.encoding.into_iter().fold(OpenOptions::new(), OpenOptions::text_encoding);
        let format = Store::open_with(&self.path, &options)?.format();
        let whole = self
            .metadata
            .as_ref()
            .map(|path| read(path, self.encoding).with_context(|| path.display().to_string()));
        let whole = whole.transpose()?;

        let spinner = ProgressBar::new_spinner().with_message("writing the metadata");
        spinner.enable_steady_tick(Duration::from_millis(100));
        let mut removed = Vec::new();
        let result = edit_metadata(&self.path, &options, |metadata| {
            if let Some(whole) = whole {
                *metadata = whole;
            }
            removed = spinner.suspend(|| self.apply(metadata, format));
        });
        spinner.finish_and_clear();
        result?;

        let edited = Store::open_with(&self.path, &options)?;
        for key in removed.into_iter().filter(|key| edited.metadata().get(key).is_some()) {
            note("warning", format!("{format} always has a value for {key:?}"));
        }
        Ok(())
    }

    /// Removes and sets the keys, and returns those that are gone.
    fn apply(&self, metadata: &mut Metadata, format: Format) -> Vec<&String> {
        let (mut removed, unknown): (Vec<_>, Vec<_>) =
            self.remove.iter().partition(|key| remove(metadata, format, key));
        for key in unknown {
            note("warning", format!("the metadata has no key {key:?}"));
        }
        for (key, _) in &self.set {
            remove(metadata, format, key);
        }
        for (key, value) in &self.set {
            metadata.insert(key, value.clone());
        }
        removed.retain(|key| metadata.get(key).is_none());
        removed
    }
}

/// Removes a key with any other that says the same, and returns whether there was one.
fn remove(metadata: &mut Metadata, format: Format, key: &str) -> bool {
    // In these formats, `mbtiles_KEY` is only how a key of their own is shown.
    let shown_as =
        matches!(format, Format::PmTiles | Format::MbTiles).then(|| format!("mbtiles_{key}"));
    let keys = if CENTER_KEYS.contains(&key) { &CENTER_KEYS[..] } else { &[key] };
    keys.iter().copied().chain(shown_as.as_deref()).filter_map(|key| metadata.remove(key)).count()
        > 0
}

fn read(path: &Path, encoding: Option<TextEncoding>) -> anyhow::Result<Metadata> {
    // Indented JSON is larger than it will be in the archive.
    const LIMIT: usize = 2 * METADATA_LIMIT;
    let mut bytes = Vec::new();
    File::open(path)?.take(LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= LIMIT, "larger than the limit of {LIMIT} bytes");
    let json = decode_text(&bytes, encoding)?;
    ensure!(!json.is_empty(), "it is empty");
    let metadata = Metadata::from_json(json.as_bytes())?;
    ensure!(
        metadata.get("web_mercator").is_none() || metadata.get("metadata").is_none(),
        "it is a whole report of `show --json`: pass only its member \"metadata\", as `jq .metadata` gives it"
    );
    Ok(metadata)
}

fn assignment(text: &str) -> Result<(String, Value), String> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    let json =
        value.parse::<Value>().ok().filter(|json| json.is_string() || !TEXT_KEYS.contains(&key));
    let value = json.unwrap_or_else(|| value.into());

    let mut alone = Metadata::new();
    alone.insert(key, value.clone());
    let form = match key {
        "bounds" if alone.bounds().is_none() => "[WEST,SOUTH,EAST,NORTH] in degrees",
        "center" | "centerpoint" if alone.center().is_none() => "[LON,LAT,ZOOM]",
        "minzoom" | "maxzoom" if alone.min_zoom().or(alone.max_zoom()).is_none() => "0 to 30",
        _ => return Ok((key.into(), value)),
    };
    Err(format!("{key} takes {form}"))
}
