//! Rows of totals, in which a spreadsheet has added up the coordinates too.
//!
//! A label is not enough to tell one, since Total is also a brand of petrol. So a labelled row must have
//! coordinates that are no place, or that are the sums or the means of other rows'.

use std::ops::Range;

use crate::{
    log::{Remark, Topic},
    read::rows::Rows,
};

/// Makes NaN of the coordinates of totals, and warns of a last row that may be one.
pub(super) fn leave_out(rows: &Rows<'_>, coordinates: &mut [Vec<f64>; 2]) {
    let labelled = &rows.labelled;
    // The running sums of the rows that are places for sure, and their number.
    let mut sums = vec![[0.0; 3]];
    for row in 0..rows.len {
        let [lats, lngs, count] = sums[row];
        let [lat, lng] = [0, 1].map(|axis| coordinates[axis][row]);
        let counts = !lat.is_nan() && labelled.binary_search(&row).is_err();
        sums.push(if counts { [lats + lat, lngs + lng, count + 1.0] } else { sums[row] });
    }
    let is_made_of = |place: [f64; 2], others: Range<usize>, may_be_mean: bool| {
        let [lats, lngs, count] =
            [0, 1, 2].map(|part| sums[others.end][part] - sums[others.start][part]);
        let agrees = |[lat, lng]: [f64; 2]| is_rounded(place[0], lat) && is_rounded(place[1], lng);
        count > 0.0
            && (agrees([lats, lngs]) || (may_be_mean && agrees([lats / count, lngs / count])))
    };

    let mut found = 0;
    for (at, &row) in labelled.iter().enumerate() {
        let place = [0, 1].map(|axis| coordinates[axis][row]);
        let before = at.checked_sub(1).map_or(0, |previous| labelled[previous]);
        let after = labelled.get(at + 1);
        let groups = [0..rows.len, before..row, row..after.map_or(rows.len, |&next| next)];
        if groups.into_iter().any(|others| is_made_of(place, others, true)) {
            (coordinates[0][row], coordinates[1][row], found) = (f64::NAN, f64::NAN, found + 1);
        }
    }
    rows.request.log.add(Topic::Totals, found);

    let Some(last) =
        rows.len.checked_sub(1).filter(|&last| rows.ends_a_sheet && !coordinates[0][last].is_nan())
    else {
        return;
    };
    let place = [0, 1].map(|axis| coordinates[axis][last]);
    let is_sum = sums[last][2] > 1.0
        && place.iter().all(|degrees| degrees.fract() != 0.0)
        && is_made_of(place, 0..last, false);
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
