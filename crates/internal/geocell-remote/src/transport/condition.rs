//! Ending an upload in parts only if no file has taken its place.
//!
//! `object_store` sets such a condition on a whole file alone. S3 and Azure also take one on the request
//! that puts the parts together, and Google's store does not.

use http::{HeaderValue, Method, header};
use object_store::{
    azure::{AzureAuthorizer, AzureCredentialProvider},
    client::HttpRequest,
};

use crate::Error;

/// How a store is given the condition.
#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// The signature need not cover it.
    Amazon,
    /// The signature of an account key covers it, and so is made again.
    Azure(AzureCredentialProvider),
}

impl Condition {
    /// Returns the request with the condition, if it is the one that ends an upload in parts.
    pub(super) async fn added_to(
        &self,
        request: &HttpRequest,
    ) -> Result<Option<HttpRequest>, Error> {
        let query = request.uri().query().unwrap_or_default();
        let is_the_end = match self {
            Self::Amazon => request.method() == Method::POST && query.contains("uploadId="),
            Self::Azure(_) => request.method() == Method::PUT && query.contains("comp=blocklist"),
        };
        if !is_the_end {
            return Ok(None);
        }
        let mut conditional = request.clone();
        conditional.headers_mut().insert(header::IF_NONE_MATCH, HeaderValue::from_static("*"));
        if let (Self::Azure(credentials), Some(account)) = (self, signing_account(request)) {
            let failed = |error| Error::unwrapped(&error);
            let key = credentials.get_credential().await.map_err(failed)?;
            conditional.headers_mut().remove(header::AUTHORIZATION);
            AzureAuthorizer::new(&key, account).try_authorize(&mut conditional).map_err(failed)?;
        }
        Ok(Some(conditional))
    }
}

/// The Azure account whose key has signed a request.
pub(super) fn signing_account(request: &HttpRequest) -> Option<&str> {
    let signature = request.headers().get(header::AUTHORIZATION)?.to_str().ok()?;
    Some(signature.strip_prefix("SharedKey ")?.split_once(':')?.0)
}
