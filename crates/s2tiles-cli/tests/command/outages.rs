//! While the system fails the server, nothing is said to be absent.

use std::{
    io::{BufRead, BufReader, Write},
    net::TcpStream,
    thread,
    time::Duration,
};

use test_support::{Daemon, free_port};

use crate::desk;

/// A client that keeps its connection, and so is answered while the server can accept no other.
struct Client(BufReader<TcpStream>);

impl Client {
    fn status(&mut self, path: &str) -> u16 {
        let request = format!("HEAD {path} HTTP/1.1\r\nHost: a\r\n\r\n");
        self.0.get_mut().write_all(request.as_bytes()).unwrap();
        let lines = (&mut self.0).lines().map(Result::unwrap);
        let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
        head[0][9..12].parse().unwrap()
    }

    #[track_caller]
    fn wait_for(&mut self, path: &str, status: u16) {
        let mut attempts = (0..1000).inspect(|_| thread::sleep(Duration::from_millis(10)));
        assert!(attempts.any(|_| self.status(path) == status), "{path} is never {status}");
    }
}

#[test]
fn a_server_that_is_out_of_files_keeps_its_tilesets() {
    let desk = desk();
    std::fs::create_dir_all(desk.path("maps/sub")).unwrap();
    for name in ["maps/sub/file.pmtiles", "maps/folder", "maps/replaced.s2tiles", "new.mbtiles"] {
        desk.ok(&format!("convert world.mbtiles {name}"));
    }
    let port = free_port();
    let script = format!("ulimit -n 64; exec s2tiles serve maps --recursive --port {port}");
    let _server = Daemon::start(&mut desk.shell(&script), port);
    let connect = || TcpStream::connect(("127.0.0.1", port)).unwrap();
    let mut client = Client(BufReader::new(connect()));
    assert_eq!(client.status("/unknown/0/0/0"), 404);

    desk.ok("convert world.mbtiles next.s2tiles");
    let idle = Vec::from_iter((0..100).map(|_| connect()));
    client.wait_for("/unknown/0/0/0", 503);
    for [from, to] in
        [["new.mbtiles", "maps/new.mbtiles"], ["next.s2tiles", "maps/replaced.s2tiles"]]
    {
        std::fs::rename(desk.path(from), desk.path(to)).unwrap();
    }
    let tiles = ["sub/file", "folder", "replaced", "new"].map(|name| format!("/{name}/3/2/4.pbf"));
    assert_eq!(client.status(&tiles[0]), 200);
    // The others need a file, and the server may have one to spare for a moment.
    for tile in &tiles[1..] {
        assert!(matches!(client.status(tile), 200 | 503), "{tile}");
    }

    drop(idle);
    for tile in &tiles {
        client.wait_for(tile, 200);
    }
    client.wait_for("/unknown/0/0/0", 404);
}
