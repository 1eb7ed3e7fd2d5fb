//! Rows of totals, in which a spreadsheet has added up the coordinates too.
//!
//! A label is not enough to tell one, since Total is also a brand of petrol. So a labelled row must have
//! coordinates that are no place, or that are the sums or the means of other rows': of all, of those
//! since the label before it, or of those up to the label after it. Those rows may be anywhere in the file, so the
//! first labelled place has the whole file read through.

use std::sync::Arc;

use super::{PlaceColumns, is_place};
use crate::{
    error::Result,
    log::{Remark, Topic},
    read::{csv::block::with_rows, request::Request, rows::Rows, sheet::SheetBlock},
};

type Place = [f64; 2];

/// Some places without labels, added up.
#[derive(Clone, Copy, Default)]
struct Sums {
    degrees: Place,
    count: f64,
}

impl Sums {
    fn add(&mut self, [lat, lng]: Place) {
        self.degrees = [self.degrees[0] + lat, self.degrees[1] + lng];
        self.count += 1.0;
    }

    fn divided_give(self, divisor: f64, place: Place) -> bool {
        self.count > 0.0 && (0..2).all(|axis| is_rounded(place[axis], self.degrees[axis] / divisor))
    }

    /// Whether a place is their sum or their mean.
    fn give(self, place: Place) -> bool {
        self.divided_give(1.0, place) || self.divided_give(self.count, place)
    }
}

/// What tells the totals of one file.
#[derive(Default)]
pub(super) struct Totals {
    all: Sums,
    /// The offsets of the labelled rows that are made of the rows next to them, in order.
    subtotals: Vec<u64>,
    /// The last labelled place with its offset, and the rows since the last label.
    last: Option<(u64, Place)>,
    group: Sums,
}

impl Totals {
    /// Ends a group at a label, which may have a place, or at the end of the file.
    fn end_group(&mut self, next: Option<(u64, Place)>) {
        let group = std::mem::take(&mut self.group);
        let ends = [std::mem::replace(&mut self.last, next), next].into_iter().flatten();
        self.subtotals
            .extend(ends.filter(|&(_, place)| group.give(place)).map(|(offset, _)| offset));
    }

    fn has(&self, offset: u64, place: Place) -> bool {
        self.all.give(place) || self.subtotals.binary_search(&offset).is_ok()
    }
}

impl PlaceColumns {
    /// Makes NaN of the coordinates of totals.
    pub(super) fn leave_out_totals(
        &self,
        rows: &Rows<'_>,
        labelled: &[usize],
        [lats, lngs]: &mut [Vec<f64>; 2],
    ) -> Result<()> {
        let Some(block) = rows.sheet else { return Ok(()) };
        let log = &rows.request.log;
        for &row in labelled {
            if lats[row].is_nan() {
                continue;
            }
            match self.totals.get_or_init(|| self.find_totals(block, rows.request)) {
                Ok(Some(totals)) if totals.has(block.offset(row), [lats[row], lngs[row]]) => {
                    (lats[row], lngs[row]) = (f64::NAN, f64::NAN);
                    log.add(Topic::Totals, 1);
                }
                Ok(Some(_)) => {}
                Ok(None) => log.add(Topic::UncheckedLabels, 1),
                Err(error) => return Err(error.clone()),
            }
        }
        Ok(())
    }

    /// Reads the whole file, unless it is a long stream. Bad values are left for the first reading to report.
    fn find_totals(&self, block: SheetBlock<'_>, request: &Request) -> Result<Option<Totals>> {
        let request = Request {
            wanted: request.wanted.clone(),
            whole: Vec::new(),
            log: Arc::default(),
            ..*request
        };
        let mut totals = Totals::default();
        let is_read = block.sheet.read_again(block.index.dialect, |block| {
            let labelled = block.labelled();
            with_rows(block, &request, |rows, _| {
                let [lats, lngs] = self.plain(rows);
                for row in 0..rows.len {
                    let plain =
                        Some([lats[row], lngs[row]]).filter(|&[lat, lng]| is_place(lat, lng));
                    let place = plain.or_else(|| self.place(rows, row).ok()?);
                    if labelled.binary_search(&row).is_ok() {
                        totals.end_group(place.map(|place| (block.offset(row), place)));
                    } else if let Some(place) = place {
                        totals.all.add(place);
                        totals.group.add(place);
                    }
                }
                Ok(())
            })
        })?;
        totals.end_group(None);
        Ok(is_read.then_some(totals))
    }
}

/// Warns of a last row that is taken as a place, though it has a label or is the sum of the rows above it.
pub(super) fn check_last_row(rows: &Rows<'_>, labelled: &[usize], [lats, lngs]: &[Vec<f64>; 2]) {
    let Some(last) = rows.len.checked_sub(1).filter(|&last| !lats[last].is_nan()) else { return };
    let mut above = Sums::default();
    let is_counted = |row: &usize| !lats[*row].is_nan() && labelled.binary_search(row).is_err();
    (0..last).filter(is_counted).for_each(|row| above.add([lats[row], lngs[row]]));
    let place = [lats[last], lngs[last]];
    let is_sum = above.count > 1.0
        && place.iter().all(|degrees| degrees.fract() != 0.0)
        && above.divided_give(1.0, place);
    if labelled.last() == Some(&last) || is_sum {
        let text =
            format!("{} is taken as a place, but may be a row of totals", (rows.position)(last));
        rows.request.log.say(Remark::warning(text));
    }
}

/// Whether a number is another, rounded to as many digits as it is written with.
fn is_rounded(written: f64, exact: f64) -> bool {
    let digits = written.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    (written - exact).abs() <= 0.51 * 0.1_f64.powi(digits.clamp(2, 8) as i32)
}
