//! Archives on web servers and in cloud storage.

mod error;
mod options;
mod reader;
mod storage;

pub use error::{AmbiguousHeader, RemoteError};
pub use options::RemoteOptions;
pub use reader::{RemoteReader, RemoteTile, RemoteVersion};
