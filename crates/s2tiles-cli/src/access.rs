//! The flags that say how to reach and read a tileset, which every subcommand that reads one has.

use geocell_shell::Refusal;
use s2tiles_store::{FolderScheme, OpenOptions, RemoteOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Folders and URLs")]
pub(crate) struct Access {
    /// How an input folder's paths are laid out [default: as its metadata says, or xyz]
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Send a header to the server of each URL, and to no other; may be repeated
    // It is parsed later, because clap would repeat a value that it refuses, and this may be a secret.
    #[arg(long, value_name = "NAME: VALUE")]
    header: Vec<String>,
    /// Ask cloud stores without credentials, as public buckets allow
    #[arg(long)]
    no_sign_request: bool,
    /// Take a URL's file to be unchanged while its length is, for replicas whose ETags differ
    #[arg(long)]
    ignore_etags: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scheme {
    /// Zoom, column, and row from the north
    Xyz,
    /// Zoom, column, and row from the south
    Tms,
    /// Zoom, row from the north, and column
    Zyx,
}

impl Access {
    pub(crate) fn scheme(&self) -> Option<FolderScheme> {
        self.scheme.map(|scheme| match scheme {
            Scheme::Xyz => FolderScheme::Xyz,
            Scheme::Tms => FolderScheme::Tms,
            Scheme::Zyx => FolderScheme::Zyx,
        })
    }

    pub(crate) fn remote(&self) -> Result<RemoteOptions, Refusal> {
        let options =
            RemoteOptions::new().unsigned(self.no_sign_request).ignore_etags(self.ignore_etags);
        self.header.iter().try_fold(options, |options, header| match header.split_once(':') {
            Some((name, value)) => Ok(options.header(name, value)),
            None => Err(Refusal::Usage("--header takes 'NAME: VALUE', with a colon".into())),
        })
    }

    pub(crate) fn options(&self) -> Result<OpenOptions, Refusal> {
        Ok(self
            .scheme()
            .into_iter()
            .fold(OpenOptions::new().remote(self.remote()?), OpenOptions::folder_scheme))
    }
}
