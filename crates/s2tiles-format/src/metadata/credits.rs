use alloc::{format, string::String};

use crate::Metadata;

impl Metadata {
    /// Returns all credits as TileJSON's HTML. S2-TileJSON has them as an object of names and links,
    /// under `attributions`, or in its drafts under `attribution`.
    pub fn attribution_html(&self) -> Option<String> {
        let mut html = String::from(self.attribution().unwrap_or_default());
        let keys = ["attribution", "attributions"].into_iter();
        for (name, link) in keys.filter_map(|key| self.get(key)?.as_object()).flatten() {
            let text = escaped(name);
            if !html.contains(&text) && !html.contains(name) {
                let link = link.as_str().filter(|link| is_web(link)).map(escaped);
                html += if html.is_empty() { "" } else { "; " };
                html += &link.map(|link| format!("<a href=\"{link}\">{text}</a>")).unwrap_or(text);
            }
        }
        (!html.is_empty()).then_some(html)
    }
}

fn is_web(link: &str) -> bool {
    ["http://", "https://"].iter().any(|scheme| link.to_lowercase().starts_with(scheme))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
