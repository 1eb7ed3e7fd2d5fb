//! A coordinate reference system as well-known text, in version 1, Esri's dialect of it, or version 2.

use super::{Definition, is_degree, moves_the_meridian};

/// Real systems are about eight deep.
const DEPTH_LIMIT: u8 = 32;

/// `KEYWORD["value", 1, CHILD[…]]`. Quotes are taken off the values.
struct Node<'a> {
    keyword: &'a str,
    values: Vec<&'a str>,
    children: Vec<Self>,
}

/// Returns what a text says of its horizontal system, unless it is not WKT.
pub(super) fn definition(text: &str) -> Option<Definition> {
    // A bare name may have brackets too, as `NAD83(2011)` does, but no quotes.
    let (keyword, mut rest) = text.split_once(['[', '(']).filter(|(_, rest)| rest.contains('"'))?;
    let root = Node::parse(keyword.trim(), &mut rest, DEPTH_LIMIT)?;
    let mut system = &root;
    // The first part of a compound system is the horizontal one, and a bound one starts with its source.
    while system.is(&["COMPOUNDCRS", "COMPD_CS", "BOUNDCRS", "SOURCECRS"]) {
        system = system.children.first()?;
    }

    let value = |node: &Node<'_>, at: usize| node.values.get(at).map(|&value| value.to_owned());
    let number = |node: &Node<'_>| node.values.get(1)?.parse::<f64>().ok();
    // Version 2 may give a unit for each axis, and the third of those is for heights.
    let holders = std::iter::once(system).chain(system.all(&["AXIS"]).take(2));
    let units = Vec::from_iter(holders.flat_map(|node| node.all(&["UNIT", "ANGLEUNIT"])));
    let datum = system.all(&["DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"]).next();
    Some(Definition {
        name: value(system, 0),
        id: system.all(&["ID", "AUTHORITY"]).find_map(|id| Some([value(id, 0)?, value(id, 1)?])),
        // A projected or derived system has its datum further down, in the system that it is based on.
        datum: datum.and_then(|datum| value(datum, 0)),
        is_in_degrees: !units.is_empty()
            && units.into_iter().all(|unit| number(unit).is_some_and(is_degree)),
        starts_at_greenwich: system
            .all(&["PRIMEM", "PRIMEMERIDIAN"])
            .all(|meridian| number(meridian) == Some(0.0))
            && !system
                .all(&["REMARK"])
                .flat_map(|remark| &remark.values)
                .any(|text| moves_the_meridian(text)),
    })
}

impl<'a> Node<'a> {
    /// Reads from after the opening bracket to after the closing one.
    fn parse(keyword: &'a str, rest: &mut &'a str, depth: u8) -> Option<Self> {
        let mut node = Self { keyword, values: Vec::new(), children: Vec::new() };
        loop {
            // A doubled quote within a value leaves and enters the quotes.
            let mut is_quoted = false;
            let end = rest.find(|c| {
                is_quoted ^= c == '"';
                !is_quoted && "[](),".contains(c)
            })?;
            let (word, mark) = (rest[..end].trim(), rest.as_bytes()[end]);
            *rest = &rest[end + 1..];
            if matches!(mark, b'[' | b'(') {
                node.children.push(Self::parse(word, rest, depth.checked_sub(1)?)?);
                continue;
            }
            node.values.extend((!word.is_empty()).then(|| word.trim_matches('"')));
            if mark != b',' {
                return Some(node);
            }
        }
    }

    fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    /// The children that have one of some keywords.
    fn all(&self, keywords: &[&str]) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(keywords))
    }
}
