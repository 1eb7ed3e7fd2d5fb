//! The SDK's requests go through our client, so that they have the same proxy and certificates as S3's.

use aws_smithy_runtime_api::{
    box_error::BoxError,
    client::{
        http::{
            HttpConnector, HttpConnectorFuture, SharedHttpClient, SharedHttpConnector,
            http_client_fn,
        },
        orchestrator::{HttpRequest, HttpResponse},
        result::ConnectorError,
    },
};
use aws_smithy_types::body::SdkBody;
use object_store::{ClientOptions, client::HttpClient};

use crate::transport::Client;

/// The SDK asks with the timeouts of each service. Those of the metadata service are a second.
pub(super) fn for_the_sdk(options: ClientOptions) -> SharedHttpClient {
    http_client_fn(move |service, _| {
        let mut options = options.clone();
        if let Some(time) = service.connect_timeout() {
            options = options.with_connect_timeout(time);
        }
        if let Some(time) = service.read_timeout() {
            options = options.with_read_timeout(time);
        }
        SharedHttpConnector::new(Adapter(HttpClient::new(Client::new(options))))
    })
}

#[derive(Debug)]
struct Adapter(HttpClient);

impl HttpConnector for Adapter {
    fn call(&self, request: HttpRequest) -> HttpConnectorFuture {
        let reply = send(self.0.clone(), request);
        HttpConnectorFuture::new(async { reply.await.map_err(ConnectorError::io) })
    }
}

async fn send(client: HttpClient, request: HttpRequest) -> Result<HttpResponse, BoxError> {
    let request = request.try_into_http1x()?;
    let request = request.map(|body| body.bytes().unwrap_or_default().to_vec().into());
    let (head, body) = client.execute(request).await?.into_parts();
    Ok(http::Response::from_parts(head, SdkBody::from(body.bytes().await?)).try_into()?)
}
