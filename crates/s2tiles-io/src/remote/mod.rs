//! Archives on web servers and in cloud storage.

mod blocking;
mod error;
mod object;
mod options;
mod reader;

pub(crate) use blocking::Blocking;
pub use error::RemoteError;
pub use options::RemoteOptions;
pub use reader::{RemoteReader, RemoteTile, RemoteVersion};
