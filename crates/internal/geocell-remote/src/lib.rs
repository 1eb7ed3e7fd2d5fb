#![doc = include_str!("../README.md")]
//!
//! The crate `object_store` speaks each store's protocol and signs the requests. What happens to a
//! request on the wire is decided here, once for all stores:
//!
//! ```text
//! RemoteFile ─ Version ─┐                        ┌─ retries, with Retry-After
//!                       ├─ Object ─ object_store ─ Transport ─ redirects, without secrets
//!           Destination ┘     │                  └─ replies, checked and tidied
//!                     Address and settings
//! ```

mod address;
mod amazon;
mod connect;
mod error;
mod file;
mod kept;
mod object;
mod options;
mod runtime;
mod settings;
mod transport;
mod upload;
mod version;

pub use error::{AmbiguousHeader, Error, Refusal};
pub use file::RemoteFile;
pub use options::RemoteOptions;
pub use upload::Destination;
pub use version::Version;
