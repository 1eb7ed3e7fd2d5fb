//! A web server on loopback that answers as a test says.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

/// A request to an [`Origin`].
#[derive(Clone, Debug)]
pub struct Request {
    /// How many came before it.
    pub number: usize,
    /// Its method, path and query.
    pub line: String,
    /// The first and last byte that it asks for. Without a range, that is all bytes.
    pub range: (usize, usize),
    /// The length of its body.
    pub body_len: u64,
    headers: Vec<String>,
}

/// The bytes that an [`Origin`] sends before it closes the connection.
pub type Reply = Vec<u8>;

impl Request {
    fn read(stream: &TcpStream) -> Option<Self> {
        let mut reader = BufReader::new(stream);
        let mut head = (&mut reader).lines().map_while(Result::ok).take_while(|it| !it.is_empty());
        let line = head.next()?.replace(" HTTP/1.1", "");
        let mut request =
            Self { number: 0, line, range: (0, usize::MAX), body_len: 0, headers: head.collect() };
        if let Some(range) = request.header("range").strip_prefix("bytes=") {
            let (first, last) = range.split_once('-')?;
            request.range = (first.parse().ok()?, last.parse().ok()?);
        }
        let mut body = reader.take(request.header("content-length").parse().unwrap_or(0));
        request.body_len = std::io::copy(&mut body, &mut std::io::sink()).ok()?;
        Some(request)
    }

    /// Returns a header by its name in lower case, or the empty text.
    pub fn header(&self, name: &str) -> &str {
        let mut lines = self.headers.iter();
        lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
    }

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
        Self::answer(status, "")
    }

    /// Returns a reply with a body. Header lines may follow the status.
    pub fn answer(status: &str, body: &str) -> Reply {
        let len = body.len();
        format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {len}\r\n\r\n{body}")
            .into()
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
            let mut request = Request::read(&stream)?;
            let mut all = requests.lock().unwrap();
            request.number = all.len();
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

    /// Starts one that has the same file at every path.
    pub fn of_file(file: Vec<u8>) -> Self {
        Self::new(move |request| request.serve(&file, "ETag: \"only\"\r\n"))
    }

    /// Returns the requests so far.
    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}
