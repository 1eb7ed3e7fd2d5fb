//! Names as messages may show them.
//!
//! A URL's login and query are secrets. A mistyped URL has the same ones, and is taken for a path.

use std::{borrow::Cow, path::Path};

const SLASHES: [char; 2] = ['/', '\\'];

/// Returns a path or a URL without any login, query or fragment.
///
/// ```
/// # use std::path::Path;
/// let shown = geocell_staging::without_secrets(Path::new("http:/me:word@host/a.pmtiles?sig=x"));
/// assert_eq!(shown.to_str(), Some("http:/host/a.pmtiles"));
/// ```
pub fn without_secrets(name: &Path) -> Cow<'_, Path> {
    let text = name.to_string_lossy();
    let shown = match split_scheme(&text) {
        Some((scheme, rest)) => [scheme, public_part(rest)].concat(),
        None => public_part_of_path(&text),
    };
    if shown == text { name.into() } else { Cow::Owned(shown.into()) }
}

/// Splits after `scheme:` and one slash or more, or after `http//`. A single letter is a drive of Windows, and
/// a scheme within a query is another URL's.
fn split_scheme(text: &str) -> Option<(&str, &str)> {
    let start = text.split(['?', '@']).next().unwrap_or(text);
    let colons = start.match_indices(':').map(|(colon, _)| colon + 1);
    let mut ends = colons.filter(|&end| {
        text[..end - 1].bytes().rev().take_while(u8::is_ascii_alphanumeric).count() > 1
    });
    let end = ends
        .find(|&end| text[end..].starts_with(SLASHES))
        .or_else(|| text.find("//").filter(|&end| matches!(&text[..end], "http" | "https")))?;
    Some(text.split_at(text.len() - text[end..].trim_start_matches(SLASHES).len()))
}

/// The host and the path in what follows a scheme.
fn public_part(rest: &str) -> &str {
    let authority = rest.split(['/', '?', '#']).next().unwrap_or(rest);
    let host = authority.rsplit('@').next().unwrap_or(authority);
    let port = host.rsplit(']').next().and_then(|name| Some(name.split_once(':')?.1));
    let from_host = match rest.rsplit_once('@') {
        // That is how a password looks whose `/`, `?` or `#` was not escaped.
        Some((_, after)) if port.is_some_and(|port| port.parse::<u16>().is_err()) => after,
        _ => &rest[authority.len() - host.len()..],
    };
    from_host.split(['?', '#']).next().unwrap_or(from_host)
}

/// A file's name may have `@`, `?` and `#`. So only `user:password@` is left out, `?key=…`, and what follows
/// `tiles?`.
fn public_part_of_path(text: &str) -> String {
    let starts_query = |&(mark, _): &(usize, &str)| {
        text[..mark].ends_with("tiles")
            || text[mark..].split(SLASHES).next().is_some_and(|part| part.contains('='))
    };
    let end = text.match_indices('?').find(starts_query).map_or(text.len(), |(mark, _)| mark);
    let parts = text[..end].split_inclusive(SLASHES).map(|part| match part.rsplit_once('@') {
        Some((login, host)) if login.contains(':') => host,
        _ => part,
    });
    parts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_loses_its_secrets_however_it_is_mistyped() {
        let starts = [
            "https://",
            "https:/",
            "https:///",
            "HTTP:\\\\",
            "https:",
            "https//",
            "htp:/",
            "//",
            "",
        ];
        for start in starts {
            for rest in [
                "me:SECRET@host/a.pmtiles?sig=SECRET",
                "host:80/a.pmtiles?a=b/SECRET#SECRET",
                "me:SECRET@host/a.pmtiles?next=http://SECRET/",
                "host/a.pmtiles?SECRET",
            ] {
                let name = [start, rest].concat();
                let shown = without_secrets(name.as_ref()).display().to_string();
                assert!(
                    !shown.contains("SECRET") && shown.ends_with("/a.pmtiles"),
                    "{name}: {shown}"
                );
            }
        }
    }

    #[test]
    fn a_path_stays_as_it_is() {
        for name in ["3/2/4@2x.png", "why?.csv", "#1.csv", r"C:\me@home\a", r"\\?\C:\year=2026"] {
            assert_eq!(without_secrets(name.as_ref()).to_str(), Some(name));
        }
    }
}
