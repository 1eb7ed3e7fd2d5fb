use std::{
    env,
    io::Write,
    process::{Command, Stdio},
    time::Duration,
};

use crate::{Job, provided};

/// The variable that names the folder of the programs.
const PROGRAMS: &str = "GEOCELL_BENCH_OFFICIAL";

/// An official library, behind its program in the folder `official`.
///
/// The program reads 64-bit words, does a job on them some number of times, and writes the nanoseconds
/// that took and then the result. So the library is called from its own language, where its inline
/// functions are inlined, and no Rust code has to link it.
#[derive(Clone, Copy, Debug)]
pub enum Official {
    /// Uber's H3, in C.
    H3,
    /// Google's S2, in C++.
    S2,
}

impl Official {
    const fn name(self) -> &'static str {
        match self {
            Self::H3 => "h3-c",
            Self::S2 => "s2-c++",
        }
    }

    fn run(self, work: &str, times: u64, input: &[u64]) -> (Duration, Vec<u64>) {
        let mut command = Command::new(provided(PROGRAMS).join(self.name()));
        command.args([work, &times.to_string()]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let bytes = Vec::from_iter(input.iter().flat_map(|word| word.to_ne_bytes()));
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{command:?}: {}", output.status);
        let mut words = output.stdout.as_chunks().0.iter().copied().map(u64::from_ne_bytes);
        (Duration::from_nanos(words.next().unwrap()), words.collect())
    }
}

impl Job<'_> {
    /// Times `work` in an official library, if this run has those. Its result has to pass `check`.
    pub fn official(
        self,
        library: Official,
        work: &str,
        input: &[u64],
        check: impl FnOnce(&[u64]) -> bool,
    ) -> Self {
        if env::var_os(PROGRAMS).is_none() {
            return self;
        }
        assert!(
            check(&library.run(work, 1, input).1),
            "{library:?} gives another result for {work}"
        );
        let (work, input) = (work.to_owned(), input.to_vec());
        self.timed_by(library.name(), move |times| library.run(&work, times, &input).0)
    }
}
