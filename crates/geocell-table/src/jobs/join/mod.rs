//! Places with the zones that hold them, or with the sites near them.

mod matches;
pub(crate) mod targets;

use std::sync::Arc;

use arrow_array::{
    Array, ArrayRef, Int64Array, UInt32Array,
    cast::AsArray,
    new_empty_array,
    types::{Int64Type, UInt64Type},
};
use arrow_schema::{DataType, Field};
use geocell_figures::{Figure, Numbers, Order, Plan, Totals};
use geocell_join::Radius;

use self::{matches::Matches, targets::Targets};
use super::places::Places;
use crate::{
    columns::places::Points,
    error::{Error, Result, ensure, error},
    hint::hint,
    log::{Log, Remark},
    table::added::{Added, Maker, take},
    threads::Pass,
    values::{columns::Columns, names::free_name},
    write::{output::Output, write_table},
};

/// What "3 of 9 rows have empty …" ends with.
const LACK: &str = "coordinates";

/// Taken values of more bytes than this in a row are not held for a whole row group of Parquet.
const LONG_BYTES: usize = 512;

/// The column of distances.
const METRES: &str = "metres";

/// How many zones or sites are written at a time.
const BATCH_LEN: usize = 1 << 10;

/// What a join gives. By default, each row gets the position of its first zone or its nearest site, from 1.
///
/// ```
/// # use geocell_table::{Format, Input, Join, Output, Places, Settings, Shapes, Targets};
/// let open = |text: &'static str| Input::from_reader(text.as_bytes());
/// let districts = open("name,wkt\nNorth,\"POLYGON ((0 5, 9 5, 9 9, 0 9, 0 5))\"\n");
/// let trips = open("lat,lon\n6,1\n2,1\n");
///
/// let mut join = Join::default();
/// join.take = vec!["name".into()];
/// let mut csv = Vec::new();
/// let output = Output::new(&mut csv, Format::Csv);
/// let zones = Targets::zones(Shapes::open(districts, &Settings::default())?, join, &output)?;
/// Places::open(trips, &Settings::default())?.join(&zones, output)?;
/// assert_eq!(csv, b"lat,lon,name\n6,1,North\n2,1,\n");
/// # Ok::<(), geocell_table::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Join {
    /// The columns of the zones or sites to give in place of the position.
    pub take: Vec<String>,
    /// Whether a row comes once for each of its matches.
    pub all: bool,
    /// The greatest distance to a site.
    pub within: Option<Radius>,
    /// If these are given, the result has a row for each zone or site instead, with its `count` of rows and these.
    pub figures: Option<Vec<Figure>>,
}

impl Places {
    /// Writes the table with the columns of each row's match, which are empty if it has none. Sites also give the
    /// `metres` to them. The memory does not depend on the number of rows.
    ///
    /// With [figures](Join::figures), it writes each zone or site in order: its columns, its figures, and in GeoJSON
    /// and Parquet its shape.
    pub fn join(mut self, targets: &Targets, output: Output<'_>) -> Result<Vec<Remark>, Error> {
        self.0.lack = LACK;
        let log = self.0.opener.log.clone();
        if let Some(figures) = &targets.join.figures {
            check_apart(targets, figures, &output.prefix)?;
            let (totals, mut remarks) = self.gather(targets, figures, &log)?;
            remarks.extend(write_figures(targets, &totals, output)?);
            return Ok(Remark::of_a_join(remarks));
        }

        let mut fields = targets.fields(&output.prefix);
        if targets.has_metres() {
            let name = [&output.prefix, METRES].concat();
            let is_taken = fields.iter().any(|field| *field.name() == name);
            ensure!(
                !is_taken,
                Columns,
                "a column named {METRES} cannot be taken, as the distance has that name: rename it"
            );
            fields.push(Field::new(name, DataType::Float64, true));
        }
        let make = |points: &Points, pass: Pass<'_, Added>| {
            targets.find(points, &log, &mut |Matches { rows, positions, metres }| {
                let mut arrays = take(&targets.arrays(), &positions)?;
                arrays.extend(targets.has_metres().then(|| Arc::new(metres) as ArrayRef));
                pass(Added { rows, arrays })
            })
        };
        let maker = Maker {
            make: &make,
            regroups: targets.join.all || targets.sizes.iter().any(|&bytes| bytes > LONG_BYTES),
            adds_unicode: targets.has_unicode(&output),
        };
        self.0.extend(output, |_| Columns::new(fields), &maker).map(Remark::of_a_join)
    }

    /// The figures of each zone or site that has any rows, under its position from 1.
    fn gather(
        mut self,
        targets: &Targets,
        figures: &[Figure],
        log: &Log,
    ) -> Result<(Totals, Vec<Remark>)> {
        let plan = Plan::new(figures.iter().cloned());
        let gatherer = self.gatherer(&plan);
        // The distance can have figures too, unless the table has a column of its name.
        let mut names = plan.columns().to_vec();
        let has_distance = targets.has_metres() && self.0.find(METRES)?.is_none();
        let distance = names.iter().position(|name| name == METRES && has_distance);
        names.retain(|name| !(name == METRES && has_distance));

        let remarks = self.scan(&names, |points, values| {
            targets.find(&points, log, &mut |Matches { rows, positions, metres }| {
                let mut values =
                    rows.map_or_else(|| Ok(values.clone()), |rows| take(&values, &rows))?;
                if let Some(place) = distance {
                    values.insert(place, Arc::new(metres));
                }
                let numbers = values
                    .iter()
                    .map(|array| Numbers::new(array))
                    .collect::<Result<Vec<_>, _>>()?;
                let keys = positions.unary::<_, UInt64Type>(|position| u64::from(position) + 1);
                Ok(gatherer.add(&keys, &numbers)?)
            })
        })?;
        Ok((gatherer.finish(Order::ByCell)?, remarks))
    }
}

/// Checks that no column of the zones or sites has the name of a figure.
fn check_apart(targets: &Targets, figures: &[Figure], prefix: &str) -> Result<()> {
    let names = Columns::new(targets.fields(prefix)).names();
    let mut new = figures.iter().map(Figure::to_string).chain(["count".into()]);
    let Some(taken) = new.find(|name| names.contains(name)) else { return Ok(()) };
    let error = error!(Columns, "the {}s have a column {taken} already", targets.noun());
    Err(error.with(hint!("pass {} to name theirs otherwise", Prefix)))
}

fn write_figures(targets: &Targets, totals: &Totals, output: Output<'_>) -> Result<Vec<Remark>> {
    let mut columns = Columns::new(targets.fields(&output.prefix));
    columns.fields.extend_from_slice(totals.fields());
    let mut arrays = [targets.arrays(), of_all_targets(totals, targets.len())?].concat();
    if let Some((field, shapes)) = &targets.shapes {
        let name = free_name("geometry", &format!("{}_", targets.noun()), &columns.names());
        columns.append(&Columns::geometry(field.clone().with_name(name)));
        arrays.push(shapes.clone());
    }

    let log = Log::default();
    let starts = (0..targets.len()).step_by(BATCH_LEN).map(Ok);
    write_table(output, columns, &log, starts, |start, write| {
        let len = BATCH_LEN.min(targets.len() - start);
        write(Vec::from_iter(arrays.iter().map(|array| array.slice(start, len))).into())
    })?;
    Ok(log.take(LACK))
}

/// The figures with a row for each of so many zones or sites. One without rows has a count of 0, and nulls.
fn of_all_targets(totals: &Totals, len: usize) -> Result<Vec<ArrayRef>> {
    let (keys, figures) = match totals.batches(len.max(1)).next() {
        Some(all) => all?.into_arrays(),
        None => (
            Vec::new(),
            totals.fields().iter().map(|field| new_empty_array(field.data_type())).collect(),
        ),
    };
    let mut rows = vec![None; len];
    for (row, key) in (0..).zip(keys) {
        rows[key as usize - 1] = Some(row);
    }
    let mut figures = take(&figures, &UInt32Array::from(rows))?;
    let counts = figures[0].as_primitive::<Int64Type>().iter().map(Option::unwrap_or_default);
    figures[0] = Arc::new(Int64Array::from_iter_values(counts));
    Ok(figures)
}
