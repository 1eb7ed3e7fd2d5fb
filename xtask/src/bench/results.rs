//! What Criterion leaves on disk: a folder for each job, and in it one for each implementation.

use std::path::Path;

use anyhow::Context;
use serde_json::Value;
use xshell::Shell;

/// The median times for one item of a job.
pub(super) struct Row {
    pub(super) name: String,
    pub(super) ours_ns: f64,
    /// The fastest peer.
    pub(super) peer: String,
    pub(super) peer_ns: f64,
}

struct Timing {
    job: String,
    who: String,
    ns: f64,
}

pub(super) fn read(sh: &Shell, results: &Path) -> anyhow::Result<Vec<Row>> {
    let row = |job: &Path| {
        let timings = sh.read_dir(job)?.into_iter().map(|folder| timing(sh, &folder.join("new")));
        let mut timings = timings.collect::<anyhow::Result<Vec<_>>>()?;
        timings.sort_by(|a, b| a.ns.total_cmp(&b.ns));
        let fastest = |is_ours| {
            let found = timings.iter().find(|timing| (timing.who == "geocell") == is_ours);
            found.with_context(|| format!("{} needs Geocell and a peer", job.display()))
        };
        let (ours, peer) = (fastest(true)?, fastest(false)?);
        Ok(Row {
            name: ours.job.clone(),
            ours_ns: ours.ns,
            peer: peer.who.clone(),
            peer_ns: peer.ns,
        })
    };
    sh.read_dir(results)?.iter().map(|job| row(job)).collect()
}

/// Reads the rows that the benchmarks in Python print.
pub(super) fn parse(json: &str) -> anyhow::Result<Vec<Row>> {
    let row = |it: &Value| {
        Some(Row {
            name: it["name"].as_str()?.into(),
            ours_ns: it["ours_ns"].as_f64()?,
            peer: it["peer"].as_str()?.into(),
            peer_ns: it["peer_ns"].as_f64()?,
        })
    };
    let rows = serde_json::from_str::<Vec<Value>>(json)?;
    rows.iter().map(row).collect::<Option<_>>().context("a row lacks a field")
}

fn timing(sh: &Shell, folder: &Path) -> anyhow::Result<Timing> {
    let read = |name| anyhow::Ok(sh.read_file(folder.join(name))?.parse::<Value>()?);
    let (benchmark, estimates) = (read("benchmark.json")?, read("estimates.json")?);
    let fields = || {
        let items = benchmark["throughput"]["Elements"].as_f64()?;
        Some(Timing {
            job: benchmark["group_id"].as_str()?.into(),
            who: benchmark["function_id"].as_str()?.into(),
            ns: estimates["median"]["point_estimate"].as_f64()? / items,
        })
    };
    fields().with_context(|| format!("{} is not a result of Criterion's", folder.display()))
}
