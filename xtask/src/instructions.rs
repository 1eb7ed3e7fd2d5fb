//! The instructions that each hot path takes, by Callgrind. Unlike a time, a count does not depend on
//! what else the machine does, so a check can rest on it.

use std::{collections::BTreeMap, fmt::Write, path::Path};

use anyhow::{Context, ensure};
use xshell::{Shell, cmd};

use crate::{bench::SMALL_FEATURES, generated::Mode};

/// The folder of the records, with a file for each platform.
const RECORDS: &str = "crates/dev/benchmarks/instructions";
/// The function of the program `hot_paths` whose calls are counted.
const COUNTED: &str = "hot_paths::counted";
/// How many percent more than its record a hot path may take.
const LIMIT: f64 = 10.0;

/// The instructions for one item, by the name of the hot path.
type Counts = BTreeMap<String, f64>;

/// Count the instructions of the hot paths, and fail if one takes 10% more than recorded
#[derive(clap::Args)]
pub(crate) struct Instructions {
    /// Make these counts the record for this platform
    #[arg(long)]
    record: bool,
}

impl Instructions {
    pub(crate) fn run(self, sh: &Shell) -> anyhow::Result<()> {
        let (platform, counts) = measure(sh)?;
        let path = Path::new(RECORDS).join(&platform).with_extension("txt");
        let listing = listing(&cmd!(sh, "rustc --version").read()?, &counts)?;
        if self.record {
            return Mode::WRITE.file(sh, &path, listing.as_bytes());
        }
        if !sh.path_exists(&path) {
            print!("{listing}");
            eprintln!("warning: nothing was compared, as {platform} has no record; pass --record");
            return Ok(());
        }
        let record = sh.read_file(&path)?;
        let recorded = parse(&record).with_context(|| format!("{} is damaged", path.display()))?;
        compare(&counts, &recorded).with_context(|| {
            format!("{} is not met; if that is wanted, pass --record", path.display())
        })
    }
}

/// Runs the hot paths under Callgrind, and returns the platform's name and the counts.
fn measure(sh: &Shell) -> anyhow::Result<(String, Counts)> {
    cmd!(sh, "valgrind --version").quiet().read().context("counting needs Valgrind")?;
    let folder = tempfile::tempdir()?;
    let dumps = folder.path().join("callgrind");
    let dumps = dumps.display();
    let runner = format!(
        "target.'cfg(unix)'.runner = ['valgrind', '--quiet', '--tool=callgrind', \
        '--zero-before={COUNTED}', '--dump-after={COUNTED}', '--callgrind-out-file={dumps}']"
    );
    let program = ["--package=benchmarks", "--bench=hot_paths", SMALL_FEATURES];
    let output = cmd!(sh, "cargo bench --config {runner} {program...}").read()?;

    let mut lines = output.lines();
    let platform = lines.next().context("the hot paths printed nothing")?;
    let counts = lines.zip(1..).map(|(line, number)| {
        let (name, items) = line.split_once(' ').context("a hot path has no number of items")?;
        let dump = sh.read_file(format!("{dumps}.{number}"))?;
        let total = dump.lines().find_map(|line| line.strip_prefix("totals: "));
        let total: f64 = total.with_context(|| format!("{name} has no count"))?.parse()?;
        Ok((name.into(), total / items.parse::<f64>()?))
    });
    Ok((platform.into(), counts.collect::<anyhow::Result<_>>()?))
}

fn listing(compiler: &str, counts: &Counts) -> anyhow::Result<String> {
    let mut text = format!("# Instructions for one item, with {compiler}\n");
    for (name, count) in counts {
        writeln!(text, "{name:<20} {count:>8.1}")?;
    }
    Ok(text)
}

fn parse(listing: &str) -> Option<Counts> {
    let entry = |line: &str| {
        let (name, count) = line.split_once(' ')?;
        Some((name.into(), count.trim().parse().ok()?))
    };
    listing.lines().filter(|line| !line.starts_with('#')).map(entry).collect()
}

/// Prints each count beside its record, and fails if any is over the limit.
fn compare(counts: &Counts, recorded: &Counts) -> anyhow::Result<()> {
    ensure!(counts.keys().eq(recorded.keys()), "the hot paths are not those that were recorded");
    println!("| Hot path | Instructions | Recorded | Change |\n|---|--:|--:|--:|");
    let mut slower = Vec::new();
    for ((name, count), recorded) in counts.iter().zip(recorded.values()) {
        let percent = 100.0 * (count - recorded) / recorded;
        println!("| `{name}` | {count:.1} | {recorded:.1} | {percent:+.1}% |");
        if percent >= LIMIT {
            slower.push(format!("{name} takes {percent:.0}% more instructions"));
        }
    }
    ensure!(slower.is_empty(), "{}", slower.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenth_more_fails_and_so_does_another_set_of_paths() {
        let recorded = parse("# A comment\nh3/disk   200.0\ns2/encode  50.0\n").unwrap();
        let check = |listing| compare(&parse(listing).unwrap(), &recorded);
        assert!(check("h3/disk 219.9\ns2/encode 20").is_ok());
        let slower = check("h3/disk 100\ns2/encode 55").unwrap_err();
        assert_eq!(slower.to_string(), "s2/encode takes 10% more instructions");
        assert!(check("h3/disk 200").is_err());
        assert!(check("h3/disk 200\nh3/parse 1\ns2/encode 50").is_err());
    }
}
