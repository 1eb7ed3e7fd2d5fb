//! The start of a table, from which its columns are told apart.

use std::{ops::Range, rc::Rc};

use arrow_schema::Field;

use super::request::Key;
use crate::{
    error::{Error, Result, error, excerpt},
    settings::DecimalMark,
    values::geometry::{Geometry, is_box},
};

/// The most rows that a guess looks at.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// A table's names and first values, whatever its format.
#[derive(Clone)]
pub(crate) struct Head {
    style: Style,
    pub(crate) names: Vec<String>,
    /// What is known of the column with each name.
    pub(crate) facts: Vec<Facts>,
    pub(crate) has_rows: bool,
    /// The text above the header.
    pub(crate) title: String,
    /// The decimal mark that all numbers in the first rows agree on.
    pub(crate) common_mark: Option<DecimalMark>,
    sampler: Rc<Sampler>,
}

/// Gives the first values of one of the file's own columns as text, without the missing ones.
type Sampler = dyn Fn(&Key) -> Vec<String>;

/// Where a table's names come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// A schema, or objects of JSON that are all in the head.
    Declared,
    /// The first objects of JSON. Later ones may have more.
    Open,
    /// The header of delimited text.
    Header,
    /// Delimited text has no header, so they are made up.
    Numbered,
    /// It is a list of values, each of which is spelled in its own way.
    List,
}

#[derive(Clone)]
pub(crate) struct Facts {
    pub(crate) key: Key,
    /// The geometry that the column is said to hold.
    pub(crate) geometry: Option<Geometry>,
    /// Whether it may hold short texts. A sample of any other column is slow to read.
    pub(crate) may_be_short: bool,
    /// Whether the file gives it a type of numbers.
    pub(crate) is_numeric: bool,
    /// Whether it has bounding boxes.
    pub(crate) is_box: bool,
}

impl Head {
    /// Starts with the file's columns in their order.
    pub(crate) fn new(
        style: Style,
        names: impl IntoIterator<Item = String>,
        has_rows: bool,
        sampler: impl Fn(&Key) -> Vec<String> + 'static,
    ) -> Self {
        let names = Vec::from_iter(names);
        let facts = (0..names.len()).map(|index| Facts::of(Key::Index(index))).collect();
        let sampler = Rc::new(sampler);
        Self { style, names, facts, has_rows, title: String::new(), common_mark: None, sampler }
    }

    /// Adds what a file with types says of each column.
    pub(crate) fn with_types(
        mut self,
        fields: &[Field],
        geometries: Vec<Option<Geometry>>,
    ) -> Self {
        for ((facts, field), geometry) in self.facts.iter_mut().zip(fields).zip(geometries) {
            facts.is_numeric = field.data_type().is_numeric();
            facts.is_box = is_box(field);
            facts.geometry = geometry;
        }
        self
    }

    /// Adds a column before the one with this index, or last.
    pub(crate) fn insert(&mut self, column: usize, name: &str, facts: Facts) {
        self.names.insert(column, name.into());
        self.facts.insert(column, facts);
    }

    /// Makes columns of names that the user has given, if later rows may have them though the first do not.
    pub(crate) fn admit(&mut self, names: impl IntoIterator<Item: AsRef<str>>) {
        for name in names {
            let name = name.as_ref();
            let is_known = self.names.iter().any(|own| own.eq_ignore_ascii_case(name));
            if self.style == Style::Open && !is_known {
                self.insert(self.names.len(), name, Facts::of(Key::Property(name.into())));
            }
        }
    }

    pub(crate) const fn columns(&self) -> Range<usize> {
        0..self.names.len()
    }

    pub(crate) fn is_list(&self) -> bool {
        self.style == Style::List
    }

    pub(crate) fn is_numbered(&self) -> bool {
        self.style == Style::Numbered
    }

    /// A column's first values as text, without the missing ones.
    pub(crate) fn sample(&self, column: usize) -> Vec<String> {
        match &self.facts[column].key {
            Key::Constant(value) => value.iter().cloned().collect(),
            key => (self.sampler)(key),
        }
    }

    /// The decimal mark of a column's text, if anything shows it. Only delimited text may have commas.
    pub(crate) fn decimal_mark(&self, column: usize) -> Option<DecimalMark> {
        match (&self.facts[column].key, self.style) {
            (Key::Index(_), Style::Header | Style::Numbered) => {
                DecimalMark::shown_by(&self.sample(column)).or(self.common_mark)
            }
            _ => Some(DecimalMark::Point),
        }
    }

    /// Where a column comes from, and what to call it in a message about a row.
    pub(crate) fn key(&self, column: usize) -> (Key, String) {
        let (key, name) = (&self.facts[column].key, &self.names[column]);
        let label = match (key, self.style) {
            (Key::Index(_), Style::List) => String::new(),
            (Key::Index(index), Style::Numbered) => format!("column {}", index + 1),
            (Key::Index(index), Style::Header) => format!("column {} ({name})", index + 1),
            (Key::Property(_), _) => format!("property {name}"),
            (Key::Geometry, _) => "geometry".into(),
            _ => format!("column {name}"),
        };
        (key.clone(), label)
    }

    pub(crate) fn geometry(&self, column: usize) -> Option<&Geometry> {
        self.facts[column].geometry.as_ref()
    }

    pub(crate) fn primary_geometry(&self) -> Option<(usize, &Geometry)> {
        let mut all = self.columns().filter_map(|column| Some((column, self.geometry(column)?)));
        all.find(|(_, geometry)| geometry.is_primary)
    }

    /// The columns with a name, or failing that with the name in another case.
    pub(crate) fn named(&self, name: &str) -> Vec<usize> {
        let numbered = name.parse().ok().filter(|_| self.is_numbered()).map(made_up_name);
        named_among(&self.names, numbered.as_deref().unwrap_or(name))
    }

    /// The one column with a name that the user has given.
    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        match self.named(name)[..] {
            [column] => Ok(column),
            [] if self.is_numbered() => Err(error!(
                Columns,
                "without a header, a column is a number from 1 to {}, not {name:?}",
                self.names.len()
            )),
            [] => Err(no_such_column(&self.names, name)),
            _ => Err(error!(Columns, "more than one column is named {name:?}: rename one")),
        }
    }

    /// The error for several columns that fit equally well.
    pub(crate) fn doubt(&self, columns: &[usize]) -> Error {
        error!(Columns, "more than one column could be meant: {}", self.list(columns))
    }

    /// Some names, for a message.
    pub(crate) fn list(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| &self.names[column]))
    }

    pub(crate) fn all_names(&self) -> String {
        listed(self.names.iter())
    }
}

impl Facts {
    pub(crate) const fn of(key: Key) -> Self {
        let may_be_short = !matches!(key, Key::Constant(_));
        Self { key, geometry: None, may_be_short, is_numeric: false, is_box: false }
    }
}

/// The indices of a name among some names, or failing that of the name in another case.
pub(crate) fn named_among(names: &[String], name: &str) -> Vec<usize> {
    let those = |fits: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..names.len()).filter(|&column| fits(&names[column])))
    };
    let exact = those(&|own| own == name);
    let lower = name.trim().to_lowercase();
    if exact.is_empty() { those(&|own| own.trim().to_lowercase() == lower) } else { exact }
}

pub(crate) fn no_such_column(names: &[String], name: &str) -> Error {
    error!(Columns, "it has no column {name:?}, only {}", listed(names.iter()))
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    format!("{:?}", Vec::from_iter(names.take(30).map(|name| excerpt(name))))
}

/// The name of a column that has none, by its number from 1.
pub(crate) fn made_up_name(number: usize) -> String {
    format!("column_{number}")
}

/// Whether most values of a sample pass a test. A few bad ones do not change what a column is.
pub(crate) fn mostly(sample: &[String], test: impl Fn(&str) -> bool) -> bool {
    let passed = sample.iter().take(100).filter(|text| test(text)).count();
    passed > 0 && 2 * passed >= sample.len().min(100)
}
