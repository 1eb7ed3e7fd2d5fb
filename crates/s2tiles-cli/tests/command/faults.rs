//! Whatever fails, and whenever the command is killed, the target is the old file or the new one.

use std::{collections::BTreeSet, process::Stdio, thread, time::Instant};

use test_support::{Desk, random_words};

use crate::{desk, sql};

/// A command that replaces a file.
struct Replacement {
    desk: Desk,
    line: String,
    target: &'static str,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Replacement {
    fn new(line: &str, target: &'static str) -> Self {
        let desk = desk();
        // Enough bytes for several writes to the scratch file and to the archive.
        sql(&desk, "large.mbtiles", "CREATE TABLE tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 29)
            SELECT 10 zoom_level, i tile_column, 0 tile_row, printf('tile %80000d', i) tile_data FROM n");
        desk.ok(&format!("extract world.mbtiles {target} --max-zoom 1"));
        let (old, line) = (desk.read(target), line.replace("TARGET", target));
        desk.ok(&line);
        Self { new: desk.read(target), desk, line, target, old }
    }

    fn all() -> [Self; 7] {
        [
            Self::new("convert world.mbtiles TARGET --force", "a.s2tiles"),
            Self::new("convert large.mbtiles TARGET --force", "a.s2tiles"),
            Self::new("edit TARGET --set name=New", "a.s2tiles"),
            Self::new("convert large.mbtiles TARGET --force", "a.pmtiles"),
            Self::new("edit TARGET --set name=New", "a.pmtiles"),
            // These write runs, and merge them.
            Self::new("convert large.mbtiles TARGET --force --memory 2kB", "a.s2tiles"),
            Self::new("convert large.mbtiles TARGET --force --memory 2kB", "a.pmtiles"),
        ]
    }

    fn reset(&self) {
        self.desk.shell("rm -f .*.partial").status().unwrap();
        self.desk.write(self.target, &self.old);
    }

    #[track_caller]
    fn is_new(&self, moment: &str) -> bool {
        let found = self.desk.read(self.target);
        assert!(found == self.old || found == self.new, "{}: torn at {moment}", self.line);
        found == self.new
    }

    /// Has `strace` do `fault` at the nth such call of each thread, unless there are fewer. Returns
    /// the exit code, whether the target is new, and the calls that failed, with their files.
    fn inject(&self, call: &str, nth: u32, fault: &str) -> Option<(Option<i32>, bool, String)> {
        self.reset();
        let options = format!("-fyZ -o trace -e trace={call} -e inject={call}:{fault}:when={nth}");
        let script = format!("exec strace {options} s2tiles {}", self.line);
        let status = self.desk.shell(&script).output().unwrap().status;
        let trace = String::from_utf8_lossy(&self.desk.read("trace")).into_owned();
        let was_reached = trace.contains("(INJECTED)") || trace.contains("killed by SIGKILL");
        was_reached.then(|| (status.code(), self.is_new(&options), trace))
    }
}

#[test]
fn a_kill_at_any_moment_leaves_a_whole_archive() {
    for job in Replacement::all() {
        let start = Instant::now();
        job.desk.ok(&job.line);
        let whole = start.elapsed();
        for word in random_words(7).take(25) {
            job.reset();
            let delay = whole.mul_f64((word % 1200) as f64 / 1000.0);
            let mut child = job.desk.command(&job.line).stdout(Stdio::null()).spawn().unwrap();
            thread::sleep(delay);
            let status = child.kill().and_then(|()| child.wait()).unwrap();
            assert!(job.is_new(&format!("{delay:?}")) || !status.success());
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn a_failure_or_a_kill_at_each_call_leaves_a_whole_archive() {
    const CALLS: [&str; 7] =
        ["write", "/^copy_file", "lseek", "fdatasync", "fsync", "/chmod", "/^rename"];
    let mut reached = BTreeSet::new();
    for job in Replacement::all() {
        let job = &job;
        let killed_at = |call| {
            let is_reached = move |&nth: &u32| job.inject(call, nth, "signal=KILL").is_some();
            (1..).take_while(is_reached).map(move |nth| (call, nth))
        };
        for (call, nth) in CALLS.into_iter().flat_map(killed_at) {
            let moment = format!("{}: {call} {nth}", job.line);
            match job.inject(call, nth, "error=ENOSPC").expect(&moment) {
                (Some(1), false, _) => drop(reached.insert(call)),
                // Only the sync of the folder and the printed summary come after the rename.
                (Some(0), true, trace) if call == "fsync" && !trace.contains(".partial") => {}
                (Some(1), true, trace) if trace.contains("write(1<") => {}
                // The standard library counts the cores, and does without what it cannot read.
                (Some(0), true, trace) if trace.contains("cgroup") => {}
                other => panic!("{moment}: {other:?}"),
            }
            assert!(!job.desk.files().iter().any(|name| name.ends_with(".partial")), "{moment}");
        }
    }
    assert_eq!(reached, CALLS.into());
}

#[test]
#[ignore = "needs strace"]
fn a_folder_is_replaced_in_one_step_where_the_system_can() {
    let desk = desk();
    let replace = |call: &str, fault: &str| {
        desk.ok("extract world.mbtiles tiles --max-zoom 0 --force");
        let options = format!("-f -o trace -e trace=/^rename -e inject={call}:{fault}");
        let script = format!("exec strace {options} s2tiles convert world.mbtiles tiles --force");
        let is_done = desk.shell(&script).output().unwrap().status.success();
        (is_done, desk.text("list tiles").lines().count())
    };
    assert_eq!(replace("/^rename", "signal=KILL:when=2"), (true, 268));
    assert_eq!(replace("renameat2", "error=EINVAL:when=1"), (true, 268));
    assert_eq!(replace("/^rename", "error=EIO:when=1"), (false, 1));
    assert!(!desk.files().iter().any(|name| name.starts_with('.')));
    assert_eq!(replace("/^rename", "signal=KILL:when=1"), (false, 1));
}
