//! Servers and a client on loopback.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    path::Path,
    process::{Child, Command, Stdio},
    sync::{Arc, Mutex},
    thread,
    time::Duration,
};

/// Returns a port that was free a moment ago.
pub fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// A process that listens on a port until it is dropped.
#[derive(Debug)]
pub struct Daemon {
    /// The process.
    pub child: Child,
    /// Its port.
    pub port: u16,
}

impl Daemon {
    /// Starts a command, and waits until it listens on `port`.
    pub fn start(command: &mut Command, port: u16) -> Self {
        let daemon = Self {
            child: command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap(),
            port,
        };
        let mut attempts = (0..3000).inspect(|_| thread::sleep(Duration::from_millis(10)));
        assert!(
            attempts.any(|_| TcpStream::connect(("127.0.0.1", port)).is_ok()),
            "{command:?} does not listen"
        );
        daemon
    }

    /// Asks it to end.
    pub fn terminate(&self) {
        Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status().unwrap();
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            self.terminate();
            self.child.wait().unwrap();
        }
    }
}

/// Starts nginx on the files in `root`, with further directives for its server.
pub fn nginx(root: &Path, directives: &str) -> Daemon {
    let (port, root) = (free_port(), root.canonicalize().unwrap().display().to_string());
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|it| format!("{it}_temp_path .nginx;"))
        .concat();
    let settings = format!(
        "daemon off; user root; pid .nginx.pid; worker_processes auto; worker_rlimit_nofile 8192; events {{ worker_connections 4096; }}
         http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port} backlog=4096; root {root}; {directives} }} }}"
    );
    fs::write(format!("{root}/.nginx.conf"), settings).unwrap();
    Daemon::start(
        Command::new("/usr/sbin/nginx").args(["-e", "stderr", "-p", &root, "-c", ".nginx.conf"]),
        port,
    )
}

/// A response.
#[derive(Debug)]
pub struct Answer {
    /// Its status.
    pub status: u16,
    /// Its status line and headers.
    pub head: String,
    /// Its body.
    pub body: Vec<u8>,
}

impl Answer {
    /// Returns a header, or the empty text.
    pub fn header(&self, name: &str) -> &str {
        self.head
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
            .unwrap_or_default()
    }
}

/// Sends a request such as `GET /a` as it is, with some header lines.
pub fn get(port: u16, request: &str, headers: &[&str]) -> Answer {
    let (mut stream, mut bytes) = (TcpStream::connect(("127.0.0.1", port)).unwrap(), Vec::new());
    let lines =
        [&[&*format!("{request} HTTP/1.1"), "Host: here", "Connection: close"], headers, &["", ""]]
            .concat()
            .join("\r\n");
    stream.write_all(lines.as_bytes()).unwrap();
    stream.read_to_end(&mut bytes).unwrap();
    let body = bytes.split_off(bytes.array_windows().position(|it| it == b"\r\n\r\n").unwrap() + 4);
    let head = String::from_utf8(bytes).unwrap();
    Answer { status: head[9..12].parse().unwrap(), head, body }
}

/// A request to an [`Origin`].
#[derive(Clone, Debug)]
pub struct Request {
    /// How many came before it.
    pub number: usize,
    /// Its method, path and query.
    pub line: String,
    /// The first and last byte that it asks for.
    pub range: (usize, usize),
}

/// The bytes that an [`Origin`] sends before it closes the connection.
pub type Reply = Vec<u8>;

impl Request {
    /// Returns the right reply for a file, with some header lines that each end in CRLF.
    pub fn serve(&self, file: &[u8], headers: &str) -> Reply {
        let (first, last) = (self.range.0, self.range.1.min(file.len().saturating_sub(1)));
        if first >= file.len() {
            return Self::refuse("416 Range Not Satisfiable");
        }
        let range = format!(
            "Content-Range: bytes {first}-{last}/{}\r\nContent-Length: {}",
            file.len(),
            last + 1 - first
        );
        [
            format!(
                "HTTP/1.1 206 Partial Content\r\nConnection: close\r\n{headers}{range}\r\n\r\n"
            )
            .as_bytes(),
            &file[first..=last],
        ]
        .concat()
    }

    /// Returns a reply without a body. Header lines may follow the status.
    pub fn refuse(status: &str) -> Reply {
        format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n").into()
    }
}

/// A web server that answers as a test says.
#[derive(Debug)]
pub struct Origin {
    /// Its address, without a path.
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Origin {
    /// Starts one.
    pub fn new(reply: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let requests = origin.requests.clone();
        let answer = Arc::new(move |mut stream: TcpStream| {
            let head: Vec<_> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|it| !it.is_empty())
                .collect();
            let (first, last) =
                head.iter().find_map(|line| line.strip_prefix("range: bytes=")?.split_once('-'))?;
            let mut all = requests.lock().unwrap();
            let request = Request {
                number: all.len(),
                line: head[0].replace(" HTTP/1.1", ""),
                range: (first.parse().ok()?, last.parse().ok()?),
            };
            all.push(request.clone());
            drop(all);
            stream.write_all(&reply(&request)).ok()
        });
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let answer = answer.clone();
                thread::spawn(move || answer(stream));
            }
        });
        origin
    }

    /// Returns the requests so far.
    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}
