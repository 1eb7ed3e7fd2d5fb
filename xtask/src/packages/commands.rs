//! The installed commands, at work outside the checkout.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, ensure};
use xshell::{Shell, cmd};

pub(super) fn try_out(sh: &Shell, bin: &Path) -> anyhow::Result<()> {
    let tagged = cmd!(sh, "{bin}/geocell tag - --s2 8 --h3 0").stdin("lat,lon\n40.7128,-74.006\n");
    ensure!(tagged.read()?.ends_with(",89c25,802bfffffffffff"), "geocell gave other cells");

    cmd!(sh, "{bin}/geocell tag - --s2 8 -o installed.parquet").stdin("lat,lon\n1,2\n").run()?;
    cmd!(sh, "{bin}/geocell map installed.parquet cells.mbtiles --h3 5 --force").run()?;
    cmd!(sh, "{bin}/s2tiles verify cells.mbtiles").run()?;

    cmd!(sh, "{bin}/s2tiles convert world.mbtiles installed.s2tiles --force").run()?;
    let tile =
        cmd!(sh, "{bin}/s2tiles tile installed.s2tiles --at -34.6,-58.4 --zoom 3").output()?;
    ensure!(
        String::from_utf8_lossy(&tile.stdout).contains("Argentina"),
        "s2tiles gave another tile"
    );

    let serve = cmd!(sh, "{bin}/s2tiles serve installed.s2tiles --port 0");
    let (mut server, mut line) =
        (Command::from(serve).stdout(Stdio::piped()).spawn()?, String::new());
    let stdout = server.stdout.take().context("no pipe")?;
    let looked =
        BufReader::new(stdout).read_line(&mut line).map_err(Into::into).and_then(|_| look(&line));
    server.kill().and_then(|()| server.wait())?;
    looked
}

/// Asks for a tile and for each file of the viewer, at the address in the server's first line.
fn look(line: &str) -> anyhow::Result<()> {
    let (_, address) = line.trim_end().split_once("http://").context("the server did not start")?;
    for (path, text) in [
        ("", "viewer.js"),
        ("-/viewer.js", "archives.json"),
        ("-/layers.js", "ol."),
        ("-/cube.js", "export"),
        ("-/cells.js", "legend"),
        ("-/coasts.json", "borders"),
        ("-/viewer.css", "{"),
        ("-/ol.js", "VectorTile"),
        ("-/ol.css", ".ol-"),
        ("-/archives.json", "installed"),
        ("installed/3/2/4.pbf", "Argentina"),
    ] {
        let (mut stream, mut answer) = (TcpStream::connect(address.trim_end_matches('/'))?, vec![]);
        write!(stream, "GET /{path} HTTP/1.0\r\n\r\n")?;
        stream.read_to_end(&mut answer)?;
        let answer = String::from_utf8_lossy(&answer);
        ensure!(answer.starts_with("HTTP/1.0 200") && answer.contains(text), "/{path} is wrong");
    }
    Ok(())
}
