//! What Criterion leaves on disk: a folder for each job, in it one for each implementation, and in
//! that one for each round.

use std::path::Path;

use anyhow::{Context, bail};
use serde_json::{Value, json};
use xshell::Shell;

/// The median times for one item of a job.
pub(super) struct Row {
    pub(super) name: String,
    pub(super) ours_ns: f64,
    /// The fastest first. There is at least one.
    pub(super) peers: Vec<(String, f64)>,
}

impl Row {
    pub(super) fn to_json(&self) -> Value {
        let (Self { name, ours_ns, peers }, (peer, peer_ns)) = (self, &self.peers[0]);
        let all = Value::from_iter(peers.iter().cloned());
        json!({"name": name, "ours_ns": ours_ns, "peer": peer, "peer_ns": peer_ns, "peers_ns": all})
    }
}

struct Timing {
    job: String,
    who: String,
    ns: f64,
}

pub(super) fn read(sh: &Shell, results: &Path) -> anyhow::Result<Vec<Row>> {
    let row = |job: &Path| {
        let timings = sh.read_dir(job)?.into_iter().map(|folder| median_round(sh, &folder));
        let mut timings = timings.collect::<anyhow::Result<Vec<_>>>()?;
        timings.sort_by(|a, b| a.ns.total_cmp(&b.ns));
        let (ours, peers): (Vec<_>, Vec<_>) =
            timings.into_iter().partition(|it| it.who == "geocell");
        let ([ours], [_, ..]) = (&ours[..], &peers[..]) else {
            bail!("{} needs Geocell and a peer", job.display());
        };
        let peers = peers.into_iter().map(|it| (it.who, it.ns)).collect();
        Ok(Row { name: ours.job.clone(), ours_ns: ours.ns, peers })
    };
    sh.read_dir(results)?.iter().map(|job| row(job)).collect()
}

/// Reads the rows that the benchmarks in Python print.
pub(super) fn parse(json: &str) -> anyhow::Result<Vec<Row>> {
    let row = |it: &Value| {
        let peers =
            it["peers_ns"].as_object()?.iter().map(|(who, ns)| Some((who.clone(), ns.as_f64()?)));
        let mut peers = peers.collect::<Option<Vec<_>>>().filter(|peers| !peers.is_empty())?;
        peers.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        Some(Row { name: it["name"].as_str()?.into(), ours_ns: it["ours_ns"].as_f64()?, peers })
    };
    let rows = serde_json::from_str::<Vec<Value>>(json)?;
    rows.iter().map(row).collect::<Option<_>>().context("a row lacks a field")
}

fn median_round(sh: &Shell, folder: &Path) -> anyhow::Result<Timing> {
    let rounds = sh.read_dir(folder)?.into_iter().map(|round| timing(sh, &round.join("new")));
    let mut rounds = rounds.collect::<anyhow::Result<Vec<_>>>()?;
    rounds.sort_by(|a, b| a.ns.total_cmp(&b.ns));
    let middle = rounds.len() / 2;
    rounds.into_iter().nth(middle).with_context(|| format!("{} has no rounds", folder.display()))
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
