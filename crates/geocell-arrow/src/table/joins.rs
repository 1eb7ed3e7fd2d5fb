//! The entries of the joins.

use super::{
    Function,
    Kind::{Constant, Flag, Number, Sites, Zones},
    Type::{self, Float64, Int32, Int64, List, Struct},
    code::columns,
    entries,
};
use crate::functions::joins;

const NEIGHBOR: Type = Struct(&[("position", Int32), ("metres", Float64)]);

pub(super) fn functions() -> Vec<Function> {
    entries! { None;
        "Joins" {
            /// Return the position of the first zone that holds each place.
            "locate(index, lat, lng)" => columns([Zones, Number, Number], Int32, joins::locate).partial();

            /// Return the positions of all zones that hold each place. If flat, each is a row.
            "pairs(index, lat, lng, *, is_flat=False)"
                => columns([Zones, Number, Number, Flag], List(&Int32), joins::pairs)
                    .with_flag("is_flat", Struct(&[("row", Int64), ("position", Int32)]));

            /// Return the site that is nearest to each place, if it is within `metres`.
            "nearest(index, lat, lng, metres=None)"
                => columns([Sites, Number, Number, Constant], NEIGHBOR, joins::nearest).partial();

            /// Return all sites that are within `metres` of each place. If flat, each is a row.
            "within(index, lat, lng, metres, *, is_flat=False)"
                => columns([Sites, Number, Number, Constant, Flag], List(&NEIGHBOR), joins::within)
                    .with_flag("is_flat", Struct(&[("row", Int64), ("position", Int32), ("metres", Float64)]));
        }
    }
}
