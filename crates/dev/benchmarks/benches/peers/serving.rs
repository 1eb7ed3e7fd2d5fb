//! Random tiles of `world9` over loopback, with `wrk` at 1,000 connections, against nginx serving
//! the same tiles as files.

use std::{fs, path::Path, process::Command, thread, time::Duration};

use criterion::Criterion;
use s2tiles_io::Reader;
use test_support::{Daemon, free_port, get, nginx};

use crate::{Job, ours, provided};

const NGINX: &str = "keepalive_requests 1000000; sendfile on; tcp_nopush on; default_type application/vnd.mapbox-vector-tile;
    add_header Content-Encoding gzip; add_header Vary Accept-Encoding; add_header Cache-Control max-age=300;";

const SCRIPT: &str = r#"
local requests = {}
function init()
  for path in io.lines("paths.txt") do
    requests[#requests + 1] = wrk.format("GET", path, {["Accept-Encoding"] = "gzip"})
  end
end
function request() return requests[math.random(#requests)] end
function done(summary)
  local errors = summary.errors
  print(errors.connect + errors.read + errors.write + errors.status + errors.timeout, summary.duration / summary.requests)
end"#;

pub(crate) fn bench(criterion: &mut Criterion) {
    let (archive, root) = (
        provided("GEOCELL_BENCH_TILESETS").join("world9.s2tiles"),
        provided("GEOCELL_BENCH_TILESETS").join("www"),
    );
    if !root.join("world9").exists() {
        fs::create_dir_all(&root).unwrap();
        assert!(
            ours("s2tiles")
                .arg("convert")
                .arg(&archive)
                .arg(root.join("world9"))
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let paths: Vec<_> = Reader::open(&archive)
        .unwrap()
        .entries()
        .map(|it| format!("/world9/{}.pbf", it.unwrap().address))
        .collect();
    fs::write(root.join("paths.txt"), paths.join("\n")).unwrap();
    fs::write(root.join("random.lua"), SCRIPT).unwrap();

    let port = free_port();
    let servers = [
        (
            "geocell",
            Daemon::start(
                ours("s2tiles").arg("serve").arg(&archive).args(["--port", &port.to_string()]),
                port,
            ),
        ),
        ("nginx", nginx(&root, NGINX)),
    ];
    let [a, b] = servers
        .each_ref()
        .map(|(_, it)| get(it.port, &format!("GET {}", paths[9]), &["Accept-Encoding: gzip"]).body);
    assert_eq!(a, b);

    // The servers take turns, so that a slow spell of the machine is shared by both.
    let rounds =
        [(); 5].map(|()| servers.each_ref().map(|(_, it)| seconds_per_request(&root, it.port)));
    let mut job = Job::new(criterion, "tiles/serve", 1).slow();
    for (index, (name, _)) in servers.iter().enumerate() {
        let mut runs = rounds.map(|round| round[index]);
        runs.sort_by(f64::total_cmp);
        let median = runs[runs.len() / 2];
        job.0.bench_function(*name, |bencher| {
            bencher.iter_custom(|count| {
                // Criterion stops by the clock, so the time that it is told also has to pass.
                let time = Duration::from_secs_f64(median * count as f64);
                thread::sleep(time);
                time
            });
        });
    }
}

fn seconds_per_request(root: &Path, port: u16) -> f64 {
    let line = format!(
        "ulimit -n 4096; wrk -t1 -c1000 -d2s --timeout 10s -s random.lua http://127.0.0.1:{port}"
    );
    let output = Command::new("sh").args(["-c", &line]).current_dir(root).output().unwrap().stdout;
    let (failures, micros) =
        str::from_utf8(&output).unwrap().lines().last().unwrap().split_once('\t').unwrap();
    assert_eq!(failures, "0");
    micros.parse::<f64>().unwrap() / 1e6
}
