//! Random tiles of `world9` over loopback, with `wrk` at 1,000 connections, against nginx serving
//! the same tiles as files.

use std::{fs, process::Command, time::Duration};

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

    let mut job = Job::new(criterion, "tiles/serve", 1).slow();
    job.0.warm_up_time(Duration::from_nanos(1));
    for (name, Daemon { port, .. }) in &servers {
        let seconds_per_request = || {
            let line = format!(
                "ulimit -n 4096; wrk -t1 -c1000 -d2s --timeout 10s -s random.lua http://127.0.0.1:{port}"
            );
            let output =
                Command::new("sh").args(["-c", &line]).current_dir(&root).output().unwrap().stdout;
            let (failures, micros) =
                str::from_utf8(&output).unwrap().lines().last().unwrap().split_once('\t').unwrap();
            assert_eq!(failures, "0");
            micros.parse::<f64>().unwrap() / 1e6
        };
        // Criterion asks for as many samples as it likes. Each run of `wrk` is one, and five are enough.
        let runs = std::cell::LazyCell::new(|| [(); 5].map(|()| seconds_per_request()));
        let mut turns = (0..5).cycle();
        job.0.bench_function(*name, |bencher| {
            bencher.iter_custom(|count| {
                Duration::from_secs_f64(runs[turns.next().unwrap()] * count as f64)
            });
        });
    }
}
