use std::{pin::pin, time::Duration};

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
    service::TowerToHyperService,
};
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutStream;

/// How long a client may take to send a request, or to take any of an answer.
const PATIENCE: Duration = Duration::from_secs(15);

/// Serves a router over HTTP/1.1 until `stop`, and then finishes the open requests, for up to 30 seconds.
///
/// A client is dropped if it takes 15 seconds to send a request's head, or reads nothing for so long.
pub async fn serve(listener: TcpListener, router: Router, stop: impl Future<Output = ()>) {
    let (open, mut stop, mut http) = (GracefulShutdown::new(), pin!(stop), http1::Builder::new());
    // Tiles are small, and go out faster as one buffer with their head.
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).writev(false).max_buf_size(1 << 16);
    loop {
        let accepted = tokio::select! {
            () = &mut stop => break,
            accepted = listener.accept() => accepted,
        };
        // Running out of files passes once some clients have left.
        let Ok((stream, _)) = accepted else {
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(PATIENCE));
        let connection = http.serve_connection(
            TokioIo::new(Box::pin(stream)),
            TowerToHyperService::new(router.clone()),
        );
        tokio::spawn(open.watch(connection));
    }
    drop(listener);
    let _ = tokio::time::timeout(2 * PATIENCE, open.shutdown()).await;
}
