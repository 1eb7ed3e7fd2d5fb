//! Running a command as a user does.

use std::{
    env,
    ffi::{OsStr, OsString},
    fs,
    io::{Seek, Write},
    path::PathBuf,
    process::{Command, Output},
};

use crate::Example;

/// A folder in which to run one program.
#[derive(Debug)]
pub struct Desk {
    folder: tempfile::TempDir,
    program: PathBuf,
}

impl Desk {
    /// Returns a folder with copies of some fixtures, each under its file name.
    pub fn new(program: &str, fixtures: &[&str]) -> Self {
        let desk = Self { folder: tempfile::tempdir().unwrap(), program: program.into() };
        for name in fixtures {
            fs::copy(crate::fixture(name), desk.path(name.rsplit('/').next().unwrap())).unwrap();
        }
        desk
    }

    /// Returns the path of a file in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and any folders on the way to it.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Reads a file.
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Returns the names in the folder, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    /// Returns the program with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.run(&self.program);
        command.args(line.split_whitespace());
        command
    }

    /// Returns any program, to be run in the folder. It sees none of the tester's cloud settings,
    /// and where it would ask a metadata service for credentials, it finds a closed loopback port.
    pub fn run(&self, program: impl AsRef<OsStr>) -> Command {
        const CLOSED: &str = "127.0.0.1:9";
        let mut command = Command::new(program);
        let is_for_a_cloud = |name: &OsString| {
            let starts = ["AWS_", "AZURE_", "GOOGLE_", "SERVICE_ACCOUNT", "STORAGE_EMULATOR"];
            starts.iter().any(|start| name.as_encoded_bytes().starts_with(start.as_bytes()))
        };
        for name in env::vars_os().map(|(name, _)| name).filter(is_for_a_cloud) {
            command.env_remove(name);
        }
        command.current_dir(&self.folder).env("HOME", self.folder.path());
        command.envs([("GCE_METADATA_HOST", CLOSED), ("GCE_METADATA_IP", CLOSED)]);
        for name in ["AWS_EC2_METADATA_SERVICE_ENDPOINT", "IDENTITY_ENDPOINT"] {
            command.env(name, format!("http://{CLOSED}"));
        }
        command
    }

    /// Returns a Unix shell that runs `script` in the folder, with the program on its path.
    pub fn shell(&self, script: &str) -> Command {
        let (mut shell, others) = (self.run("sh"), env::var("PATH").unwrap());
        let path = format!("{}:{others}", self.program.parent().unwrap().display());
        shell.args(["-ec", script]).env("PATH", path);
        shell
    }

    /// Returns [`shell`](Self::shell) with a cap on its memory, which only Linux can set.
    pub fn capped(&self, megabytes: usize, script: &str) -> Command {
        // The cap is on writable pages. One on addresses would count what each thread only reserves.
        let cap = format!("ulimit -d {};", 1000 * megabytes);
        self.shell(&[if cfg!(target_os = "linux") { &cap } else { "" }, script].concat())
    }

    /// Returns the output of a script that must succeed under such a cap.
    #[track_caller]
    pub fn within(&self, megabytes: usize, script: &str) -> String {
        let output = self.capped(megabytes, script).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        // A pipe has the status of its last command alone.
        assert!(output.status.success() && !message.contains("alloc"), "{script}: {message}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Returns the message of a script that must fail cleanly in a gigabyte of memory.
    #[track_caller]
    pub fn refusal(&self, script: &str) -> String {
        let output = self.capped(1000, script).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{script}: {message}");
        format!("$ {script}\n{message}")
    }

    /// Returns the examples in the help of the program and of its subcommands, which all have some.
    pub fn help_examples(&self) -> Vec<Example> {
        let help = self.text("--help");
        let listed = help.lines().skip_while(|&it| it != "Commands:").skip(1);
        // A description that takes two lines leaves the second without a name.
        let names = listed.map_while(|line| line.strip_prefix("  ")?.split(' ').next());
        let names = names.filter(|name| !["", "help"].contains(name));
        let of = |name: &str| {
            let help = self.text(&format!("{name} --help"));
            let (_, examples) = help.split_once("\nExample").expect(name);
            let lines = examples.lines().skip(1).take_while(|line| !line.is_empty());
            Vec::from_iter(lines.map(|line| Example { command: line.trim().into(), output: None }))
        };
        names.chain([""]).flat_map(of).collect()
    }

    /// Returns the output of a command that must succeed on this standard input.
    #[track_caller]
    pub fn pipe(&self, input: &[u8], line: &str) -> Vec<u8> {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input).and_then(|()| file.rewind()).unwrap();
        let output = self.command(line).stdin(file).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Returns the output of a command that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> Vec<u8> {
        self.pipe(b"", line)
    }

    /// Returns that output as text.
    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.ok(line)).unwrap()
    }

    /// Returns the message of a command that must fail.
    #[track_caller]
    pub fn error(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{line}");
        String::from_utf8(output.stderr).unwrap()
    }

    /// Returns commands with all that they print, and their exit codes.
    pub fn transcript(&self, lines: &[&str]) -> String {
        let name = self.program.file_stem().unwrap().display();
        let run = |line: &&str| {
            let Output { status, stdout, stderr } = self.command(line).output().unwrap();
            let [mut messages, printed] = [stderr, stdout].map(|it| String::from_utf8(it).unwrap());
            if cfg!(windows) {
                messages = messages.split_inclusive('\n').map(as_on_unix).collect();
            }
            format!("$ {name} {line}\n{messages}{printed}[{}]\n", status.code().unwrap())
        };
        lines.iter().map(run).collect::<Vec<_>>().join("\n")
    }
}

/// Rewrites a message of Windows, which has other words for a missing file, and other slashes in the path
/// that an error starts with.
fn as_on_unix(line: &str) -> String {
    let is_missing = line.ends_with("(os error 2)\n") || line.ends_with("(os error 3)\n");
    let mut parts = Vec::from_iter(line.split(": ").map(String::from));
    match &mut parts[..] {
        [.., cause] if is_missing => *cause = "No such file or directory (os error 2)\n".into(),
        [_, path, _, ..] if !path.contains(' ') => *path = path.replace('\\', "/"),
        _ => {}
    }
    parts.join(": ")
}
