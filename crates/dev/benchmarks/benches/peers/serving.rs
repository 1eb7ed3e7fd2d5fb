//! Random tiles of `world9` over loopback, with `wrk` at 1,000 connections, from each format, against
//! nginx serving the same tiles as files.

use std::{fs, path::Path, process::Command, thread, time::Duration};

use criterion::Criterion;
use s2tiles_io::Reader;
use test_support::{Daemon, free_port, get, nginx};

use crate::{
    Job, ours,
    tilesets::{file, on_a_face, www},
};

const NGINX: &str = "keepalive_requests 1000000; sendfile on; tcp_nopush on; default_type application/vnd.mapbox-vector-tile;
    add_header Content-Encoding gzip; add_header Vary Accept-Encoding; add_header Cache-Control max-age=300;";

const SCRIPT: &str = r#"
local requests = {}
function init(prefix)
  for path in io.lines("paths.txt") do
    requests[#requests + 1] = wrk.format("GET", prefix[1] .. path, {["Accept-Encoding"] = "gzip"})
  end
end
function request() return requests[math.random(#requests)] end
function done(summary)
  local errors = summary.errors
  print(errors.connect + errors.read + errors.write + errors.status + errors.timeout, summary.duration / summary.requests)
end"#;

/// A server, and what it has before a tile's address.
type Server = (Daemon, &'static str);

pub(crate) fn bench(criterion: &mut Criterion) {
    let (archive, root) = (file("world9.s2tiles"), www());
    let reader = Reader::open(&archive).unwrap();
    let paths = Vec::from_iter(reader.entries().map(|it| format!("{}.pbf", it.unwrap().address)));
    fs::write(root.join("paths.txt"), paths.join("\n")).unwrap();
    fs::write(root.join("random.lua"), SCRIPT).unwrap();

    let jobs = [
        ("tiles/serve", archive, "/world9/"),
        ("tiles/serve_pmtiles", file("world9.pmtiles"), "/world9/"),
        ("tiles/serve_s2pmtiles", on_a_face("world9"), "/world9/0/"),
        ("tiles/serve_mbtiles", file("world9.mbtiles"), "/world9/"),
        ("tiles/serve_folder", root.join("world9"), "/world9/"),
    ];
    let start = |(_, tileset, prefix): &(_, _, _)| {
        let (mut serve, port) = (ours("s2tiles"), free_port());
        (
            Daemon::start(
                serve.arg("serve").arg(tileset).args(["--port", &port.to_string()]),
                port,
            ),
            *prefix,
        )
    };
    let servers =
        Vec::<Server>::from_iter(jobs.iter().map(start).chain([(nginx(&root, NGINX), "/world9/")]));
    let tile = |(it, prefix): &Server| {
        get(it.port, &format!("GET {prefix}{}", paths[9]), &["Accept-Encoding: gzip"]).body
    };
    assert!(servers.array_windows().all(|[a, b]| tile(a) == tile(b)));

    // The servers take turns, so that a slow spell of the machine is shared by all.
    let rounds =
        [(); 5].map(|()| Vec::from_iter(servers.iter().map(|it| seconds_per_request(&root, it))));
    let median = |index: usize| {
        let mut runs = rounds.each_ref().map(|round| round[index]);
        runs.sort_by(f64::total_cmp);
        runs[runs.len() / 2]
    };
    for (index, (name, ..)) in jobs.iter().enumerate() {
        let mut job = Job::new(criterion, name, 1).slow();
        for (who, seconds) in [("geocell", median(index)), ("nginx", median(jobs.len()))] {
            job.0.bench_function(who, |bencher| {
                bencher.iter_custom(|count| {
                    // Criterion stops by the clock, so the time that it is told also has to pass.
                    let time = Duration::from_secs_f64(seconds * count as f64);
                    thread::sleep(time);
                    time
                });
            });
        }
    }
}

fn seconds_per_request(root: &Path, (Daemon { port, .. }, prefix): &Server) -> f64 {
    let line = format!(
        "ulimit -n 4096; wrk -t1 -c1000 -d2s --timeout 10s -s random.lua http://127.0.0.1:{port} {prefix}"
    );
    let output = Command::new("sh").args(["-c", &line]).current_dir(root).output().unwrap().stdout;
    let (failures, micros) =
        str::from_utf8(&output).unwrap().lines().last().unwrap().split_once('\t').unwrap();
    assert_eq!(failures, "0");
    micros.parse::<f64>().unwrap() / 1e6
}
