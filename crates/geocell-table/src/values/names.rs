//! The words that tables use: in the names of columns, for missing values, and for totals.

use geocell_arrow::grid::Grid;

/// The words and numbers of a name, in lower case: `GPSLatitude_2` has `gps`, `latitude` and `2`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let letters = Vec::from_iter(name.chars().take(200));
    let mut words = vec![String::new()];
    for (at, &letter) in letters.iter().enumerate() {
        let (before, after) = (letters[at.saturating_sub(1)], letters.get(at + 1));
        let is_capital = letter.is_uppercase()
            && (before.is_lowercase() || after.is_some_and(|next| next.is_lowercase()));
        // Spanish keyboards have º where others have °, and it is a letter.
        let is_part = letter.is_alphanumeric() && letter != 'º';
        if !is_part || is_capital || letter.is_numeric() != before.is_numeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| is_part) {
            word.extend(letter.to_lowercase());
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The grid in a name such as `pickup_h3_9`, and any number after it.
pub(crate) fn grid_in(name: &str) -> Option<(Grid, Option<u8>)> {
    let words = words(name);
    (0..words.len()).find_map(|at| {
        let grid = match [&*words[at], words.get(at + 1)?] {
            ["h", "3"] => Grid::H3,
            ["s", "2"] => Grid::S2,
            _ => return None,
        };
        Some((grid, words.get(at + 2).and_then(|size| size.parse().ok())))
    })
}

/// Whether a name is one that a column of cells has.
pub(crate) fn is_for_cells(name: &str) -> bool {
    name.eq_ignore_ascii_case("cell") || grid_in(name).is_some()
}

/// Whether digits in a column of this name may be S2 tokens.
pub(crate) fn may_hold_tokens(name: &str) -> bool {
    is_for_cells(name) || words(name).last().is_some_and(|word| word == "token")
}

/// Returns a name that none of `names` has in any case, with `prefix` before it as often as that takes.
pub(crate) fn free_name(name: &str, prefix: &str, names: &[String]) -> String {
    let mut name = name.to_owned();
    while names.iter().any(|own| own.eq_ignore_ascii_case(&name)) {
        name.insert_str(0, prefix);
    }
    name
}

/// The columns that each row of a feature and a cell starts with.
pub(crate) const FEATURE_COLUMNS: [&str; 4] = ["cell", "interior", "feature", "id"];

/// The name of a property's column beside those. SQL does not tell `ID` from `id`.
pub(crate) fn property_name(name: &str) -> String {
    const PREFIX: &str = "property_";
    let is_taken = FEATURE_COLUMNS.contains(&name.to_ascii_lowercase().trim_start_matches(PREFIX));
    [if is_taken { PREFIX } else { "" }, name].concat()
}

/// How R, pandas, spreadsheets, databases and people say that there is no value.
const MISSING: [&str; 15] = [
    "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "null", "(null)", "none", "nil", "\\n",
    "-", ".",
];

pub(crate) fn is_missing(text: &[u8]) -> bool {
    let text = text.trim_ascii();
    MISSING.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether a text has only letters, digits and `_`, as `the_geom` does. Other text, such as `no geometry`,
/// could be a bad value as easily as a column's name.
pub(crate) fn is_identifier(text: &str) -> bool {
    text.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// Words for totals. The last four are in the names of towns too.
pub(crate) const LABELS: [&str; 17] = [
    "total",
    "totals",
    "subtotal",
    "gesamt",
    "gesamtergebnis",
    "totale",
    "totaal",
    "Итого",
    "合計",
    "合计",
    "average",
    "avg",
    "summe",
    "sum",
    "mean",
    "somme",
    "suma",
];

/// Whether a short text starts or ends with a word for totals.
pub(crate) fn is_label(text: &[u8]) -> bool {
    starts_or_ends_with(text, &LABELS)
}

/// Whether a label may as well be a name, as `Bray-sur-Somme` and `Mean Chey` are.
pub(crate) fn may_be_name(label: &[u8]) -> bool {
    plain_words(label).nth(1).is_some() && !starts_or_ends_with(label, &LABELS[..LABELS.len() - 4])
}

fn plain_words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn starts_or_ends_with(text: &[u8], labels: &[&str]) -> bool {
    let is_one =
        |word: &[u8]| labels.iter().any(|label| word.eq_ignore_ascii_case(label.as_bytes()));
    let mut words = plain_words(text);
    text.len() <= 40 && (words.next().is_some_and(is_one) || words.next_back().is_some_and(is_one))
}
