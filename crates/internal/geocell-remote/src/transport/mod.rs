//! What happens to a request between `object_store` and the wire.
//!
//! A request is sent, follows redirects, and has its whole reply read. If any of that fails in a
//! way that may pass, all of it is repeated.

mod client;
mod condition;
mod redirect;
mod reply;
mod retry;

use std::sync::atomic::{AtomicBool, Ordering};

use http::{HeaderMap, HeaderName, Method, header::AUTHORIZATION};
use object_store::{
    ClientOptions,
    client::{
        HttpClient, HttpConnector, HttpError, HttpErrorKind, HttpRequest, HttpResponse, HttpService,
    },
};

pub(crate) use self::{client::Client, condition::Condition};
use self::{
    condition::signing_account,
    retry::{Failure, Pauses},
};
use crate::Error;

/// Makes the clients that `object_store` asks for.
#[derive(Clone, Debug)]
pub(crate) enum Connector {
    /// For token services. `object_store` reads their errors and repeats the requests itself.
    Credentials,
    Store {
        retries: u8,
        condition: Option<Condition>,
    },
}

impl HttpConnector for Connector {
    fn connect(&self, options: &ClientOptions) -> object_store::Result<HttpClient> {
        let client = Client::new(options.clone());
        Ok(match self.clone() {
            Self::Credentials => HttpClient::new(client),
            Self::Store { retries, condition } => HttpClient::new(Transport {
                client,
                headers: options.get_default_headers().cloned().unwrap_or_default(),
                retries,
                condition,
                was_reached: false.into(),
            }),
        })
    }
}

#[derive(Debug)]
struct Transport {
    client: Client,
    headers: HeaderMap,
    retries: u8,
    condition: Option<Condition>,
    /// A server that was never reached is more likely mistyped than down, and gets few retries.
    was_reached: AtomicBool,
}

impl Transport {
    async fn send(&self, mut request: HttpRequest) -> Result<HttpResponse, Error> {
        // Google's client puts an empty bearer token on an upload that is meant to be unsigned.
        if request.headers().get(AUTHORIZATION).is_some_and(|it| it == "Bearer ") {
            request.headers_mut().remove(AUTHORIZATION);
        }
        self.check_signable(&request)?;
        // S3's client has added the user's headers already, because it signs them.
        let mut headers = self.headers.clone();
        headers.extend(std::mem::take(request.headers_mut()));
        *request.headers_mut() = headers;

        if let Some(condition) = &self.condition
            && let Some(conditional) = condition.added_to(&request).await?
        {
            match self.send_with_retries(&conditional).await {
                Err(error) if error.is_not_implemented() => {}
                outcome => return outcome,
            }
        }
        self.send_with_retries(&request).await
    }

    async fn send_with_retries(&self, request: &HttpRequest) -> Result<HttpResponse, Error> {
        let (mut pauses, mut may_have_arrived) = (Pauses::default(), false);
        loop {
            let failure = match self.attempt(request).await {
                Ok(response) => return Ok(response),
                Err(failure) => failure,
            };
            let is_doubtful = failure.is_unreachable() && !self.was_reached.load(Ordering::Relaxed);
            let retries = if is_doubtful { self.retries.min(3) } else { self.retries };
            may_have_arrived |= failure.is_unanswered() && makes_a_file(request);
            let pause = pauses.after(failure, retries).map_err(|error| {
                let doubt =
                    format!("a reply was lost, so the file may have arrived all the same: {error}");
                if may_have_arrived { Error::Failed(doubt) } else { error }
            });
            tokio::time::sleep(pause?).await;
        }
    }

    /// Refuses a user's header that would break the signature of an Azure account key. The signature covers
    /// `x-ms-`, `content-` and `if-` headers, and Azure's client has made it before the user's are added.
    fn check_signable(&self, request: &HttpRequest) -> Result<(), Error> {
        let has_key = signing_account(request).is_some();
        let is_signed = |name: &&HeaderName| {
            ["x-ms-", "content-", "if-"].iter().any(|it| name.as_str().starts_with(it))
        };
        self.headers.keys().find(is_signed).filter(|_| has_key).map_or(Ok(()), |name| {
            Err(Error::Settings(format!(
                "the header {name} cannot go with an Azure account key: use a SAS token"
            )))
        })
    }

    async fn attempt(&self, request: &HttpRequest) -> Result<HttpResponse, Failure> {
        let (response, is_elsewhere) = redirect::follow(&self.client, request.clone()).await?;
        self.was_reached.store(true, Ordering::Relaxed);
        reply::read(request, response, is_elsewhere).await
    }
}

/// Whether the request is the upload of a whole file, or the end of one in parts.
fn makes_a_file(request: &HttpRequest) -> bool {
    let query = request.uri().query().unwrap_or_default();
    match *request.method() {
        Method::PUT => !query.contains("partNumber=") && !query.contains("blockid="),
        Method::POST => query.contains("uploadId="),
        _ => false,
    }
}

#[async_trait::async_trait]
impl HttpService for Transport {
    async fn call(&self, request: HttpRequest) -> Result<HttpResponse, HttpError> {
        self.send(request).await.map_err(|error| HttpError::new(HttpErrorKind::Unknown, error))
    }
}
