use arrow_schema::Field;

/// The columns of a table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// Their names and types.
    pub(crate) fields: Vec<Field>,
    /// The index of the one with each row's geometry, in WGS 84.
    pub(crate) geometry: Option<usize>,
}

impl Columns {
    /// Returns columns without a geometry.
    pub(crate) fn new(fields: impl IntoIterator<Item = Field>) -> Self {
        Self { fields: fields.into_iter().collect(), geometry: None }
    }

    /// Returns one column, of geometries.
    pub(crate) fn geometry(field: Field) -> Self {
        Self { fields: vec![field], geometry: Some(0) }
    }

    /// Adds more. A geometry among them takes the part of the old one, which stays as a column.
    pub(crate) fn append(&mut self, more: &Self) {
        self.geometry = more.geometry.map(|index| index + self.fields.len()).or(self.geometry);
        self.fields.extend_from_slice(&more.fields);
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.fields.iter().map(|field| field.name().clone()).collect()
    }
}
