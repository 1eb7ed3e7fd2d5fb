//! The flags that say how to reach and read a tileset, which every subcommand that reads one has.

use geocell_shell::{Refusal, one_of};
use s2tiles_store::{AmbiguousHeader, FolderScheme, OpenOptions, RemoteOptions, TextEncoding};

#[derive(clap::Args)]
#[command(next_help_heading = "Folders and URLs")]
pub(crate) struct Access {
    /// The encoding of input text that is not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME", help_heading = None::<&str>)]
    pub(crate) encoding: Option<TextEncoding>,
    /// How an input folder's paths are laid out [default: as its metadata says, or xyz]
    #[arg(long, value_parser = one_of(&[
        ("xyz", FolderScheme::Xyz, "Zoom, column, and row from the north"),
        ("tms", FolderScheme::Tms, "Zoom, column, and row from the south"),
        ("zyx", FolderScheme::Zyx, "Zoom, row from the north, and column"),
    ]))]
    scheme: Option<FolderScheme>,
    /// Send a header to the one server or bucket that the URLs name; may be repeated
    // It is parsed later, because clap would repeat a value that it refuses, and this may be a secret.
    #[arg(long, value_name = "NAME: VALUE")]
    header: Vec<String>,
    /// Send a header only to an origin such as https://example.org or s3://maps; may be repeated
    #[arg(long, num_args = 2, value_names = ["ORIGIN", "NAME: VALUE"])]
    #[expect(clippy::doc_markdown, reason = "this is the text of --help")]
    header_for: Vec<String>,
    /// Ask cloud stores without credentials, as public buckets allow
    #[arg(long)]
    no_sign_request: bool,
    /// Take a URL's file to be unchanged while its length is, for replicas whose ETags differ
    #[arg(long)]
    ignore_etags: bool,
}

impl Access {
    pub(crate) fn remote(&self) -> Result<RemoteOptions, Refusal> {
        let mut options =
            RemoteOptions::new().unsigned(self.no_sign_request).ignore_etags(self.ignore_etags);
        let no_colon = |flag| Refusal::Usage(format!("{flag} takes 'NAME: VALUE', with a colon"));
        for header in &self.header {
            let (name, value) = header.split_once(':').ok_or_else(|| no_colon("--header"))?;
            options = options.header(name, value);
        }
        for [origin, header] in self.header_for.as_chunks().0 {
            let (name, value) =
                header.split_once(':').ok_or_else(|| no_colon("--header-for ORIGIN"))?;
            options = options.header_for(origin, name, value);
        }
        Ok(options)
    }

    pub(crate) fn options(&self) -> Result<OpenOptions, Refusal> {
        let options = OpenOptions::new().remote(self.remote()?);
        let options = self.encoding.into_iter().fold(options, OpenOptions::text_encoding);
        Ok(self.scheme.into_iter().fold(options, OpenOptions::folder_scheme))
    }
}

pub(crate) fn ambiguous_header(error: &AmbiguousHeader) -> Refusal {
    let [first, _] = &error.origins;
    Refusal::Usage(format!(
        "{error}: say which it is for, as in --header-for {first} 'NAME: VALUE'"
    ))
}
