use std::{
    io::Write,
    net::{IpAddr, SocketAddr},
    path::PathBuf,
};

use anyhow::Context;
use geocell_shell::{note, printable};
use s2tiles_server::Server;
use tokio::net::TcpSocket;

use crate::{
    access::{Access, ambiguous_header},
    hint::with_hint,
};

/// Serve tilesets, with a map to look at them
///
/// A folder is live: a tileset that is put into it appears, and one that is deleted goes.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  s2tiles serve world.s2tiles
  s2tiles serve maps/ s3://bucket/roads.s2tiles --cors '*'")]
pub(crate) struct Serve {
    /// Tilesets of any format, folders of them, and URLs
    #[arg(value_name = "PATH_OR_URL", required = true)]
    locations: Vec<PathBuf>,
    /// Serve the tilesets in subfolders too, under names such as europe/roads
    #[arg(long)]
    recursive: bool,
    /// The port; 0 takes a free one
    #[arg(long, value_name = "N", default_value = "8080")]
    port: u16,
    /// The address to listen on
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1")]
    bind: IpAddr,
    /// Let pages from this origin, or from *, read all answers; may be repeated
    #[arg(long, value_name = "ORIGIN")]
    cors: Vec<String>,
    /// The URL that clients reach this server at, behind a proxy
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// How long clients may keep a tile without asking again
    #[arg(long, value_name = "SECONDS", default_value = "300")]
    max_age: u64,
    #[command(flatten)]
    access: Access,
}

impl Serve {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        // The usual limit of 1,024 open files is one for each client. A lower one still works.
        let _ = rlimit::increase_nofile_limit(1 << 16);
        tokio::runtime::Runtime::new().context("cannot start")?.block_on(self.serve(out))
    }

    async fn serve(self, out: &mut impl Write) -> anyhow::Result<()> {
        // The first URL must not get a header that was meant for the second.
        self.access
            .remote()?
            .check_headers(&self.locations)
            .map_err(|error| ambiguous_header(&error))?;
        let mut server = Server::new()
            .max_age(std::time::Duration::from_secs(self.max_age))
            .open_options(self.access.options()?)
            .recursive(self.recursive)
            .on_warning(|message| note("warning", with_hint(message)))
            .on_error(|message| note("error", message));
        server = self.cors.iter().try_fold(server, |server, origin| server.cors(origin))?;
        server = self.public_url.iter().try_fold(server, |server, url| server.public_url(url))?;
        for location in &self.locations {
            server = server.archive(location).await?;
        }

        let address = SocketAddr::new(self.bind, self.port);
        let listen = || {
            let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
            socket.set_reuseaddr(cfg!(unix))?;
            socket.bind(address)?;
            socket.listen(4096)
        };
        let listener = listen().with_context(|| format!("cannot listen on {address}"))?;
        let stop = signal().context("cannot watch for signals")?;
        let names = Vec::from_iter(server.names()).join(", ");
        let (names, router) = (
            printable(if names.is_empty() { "nothing yet" } else { &names }),
            server.into_router(),
        );
        writeln!(out, "Serving {names} on http://{}/", listener.local_addr()?)?;
        out.flush()?;
        s2tiles_server::serve(listener, router, stop).await;
        Ok(())
    }
}

#[cfg(unix)]
fn signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn signal() -> std::io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}
