//! A value in a format that people read, and in a binary one.

use std::fmt::Debug;

use serde::{Serialize, de::DeserializeOwned};

/// Asserts that `value` is written as `json`, and in postcard as `plain` is, and is read from both.
#[track_caller]
pub fn assert_forms<T>(value: &T, json: &str, plain: impl Serialize)
where
    T: Serialize + DeserializeOwned + Debug + PartialEq,
{
    let bytes = postcard::to_allocvec(&plain).unwrap();
    assert_eq!(serde_json::to_string(value).unwrap(), json);
    assert_eq!(postcard::to_allocvec(value).unwrap(), bytes);
    assert_eq!(&from_json::<T>(json).unwrap(), value);
    assert_eq!(&postcard::from_bytes::<T>(&bytes).unwrap(), value);
}

/// Reads JSON as a stream, from which nothing can be borrowed.
///
/// # Errors
///
/// With the message, if it is refused.
pub fn from_json<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    serde_json::from_reader(json.as_bytes()).map_err(|error| error.to_string())
}

/// Reads what postcard makes of `plain`.
pub fn from_binary<T: DeserializeOwned>(plain: impl Serialize) -> Option<T> {
    postcard::from_bytes(&postcard::to_allocvec(&plain).unwrap()).ok()
}
