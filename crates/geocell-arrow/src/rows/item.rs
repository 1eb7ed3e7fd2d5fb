//! Results of a fixed size, which are also what lists hold.

use std::sync::Arc;

use arrow_array::{
    ArrayRef, BooleanArray,
    types::{Float64Type, Int32Type, Int64Type},
};
use arrow_buffer::NullBuffer;
use h3_grid::LatLng;

use crate::{
    CellId, CellIndex, CellType, Options,
    block::{Block, which},
    error::Result,
    grid::id::Id,
    invalid::Checked,
    job::Job,
    read::Coordinate,
    table::{Answer, Type},
    write,
};

pub(crate) trait Item: Copy {
    const TYPE: Type;
    /// Its form in a column that is being filled.
    type Stored: Copy + Default + Send;

    fn stored(self) -> Self::Stored;
    fn to_answer(self) -> Answer;
    fn array(
        items: Vec<Self::Stored>,
        nulls: Option<NullBuffer>,
        options: &Options,
    ) -> Result<ArrayRef>;

    /// Makes an array with one in each row, as [`Output::column`](super::Output::column) does.
    fn of_rows<R: FnMut(usize) -> Checked<Self>>(
        job: &Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        let ([items], nulls) = job.values(|block, [items]| {
            let mut result = read(block)?;
            block.for_each(|row| result(row).map(|item| items[row] = item.stored()))
        })?;
        Self::array(items, nulls, job.options)
    }
}

impl<I: Id> Item for I {
    const TYPE: Type = Type::Id;
    type Stored = u64;

    #[inline]
    fn stored(self) -> u64 {
        self.into()
    }

    #[inline]
    fn to_answer(self) -> Answer {
        self.answer()
    }

    fn array(ids: Vec<u64>, nulls: Option<NullBuffer>, options: &Options) -> Result<ArrayRef> {
        write::cells::<I>((ids, nulls), options.cell_type.unwrap_or(CellType::UInt64), options)
    }
}

/// An ID that is an integer, whichever type it came in.
#[derive(Clone, Copy)]
pub(crate) struct Bits<I>(pub(crate) I);

impl<I: Id> Item for Bits<I> {
    const TYPE: Type = Type::Bits;
    type Stored = u64;

    fn stored(self) -> u64 {
        self.0.into()
    }

    fn to_answer(self) -> Answer {
        Answer::Bits(self.0.into())
    }

    fn array(ids: Vec<u64>, nulls: Option<NullBuffer>, options: &Options) -> Result<ArrayRef> {
        let signed = options.cell_type.filter(|&cell_type| cell_type == CellType::Int64);
        write::cells::<I>((ids, nulls), signed.unwrap_or(CellType::UInt64), options)
    }
}

impl Item for bool {
    const TYPE: Type = Type::Bool;
    type Stored = Self;

    #[inline]
    fn stored(self) -> Self {
        self
    }

    fn to_answer(self) -> Answer {
        Answer::Bool(self)
    }

    fn array(truths: Vec<Self>, nulls: Option<NullBuffer>, _: &Options) -> Result<ArrayRef> {
        Ok(Arc::new(BooleanArray::new(which(&truths, |&truth| truth), nulls)))
    }
}

/// For each type: its [`Type`], its [`Answer`], Arrow's type, and how to get its number.
macro_rules! numbers {
    ($($name:ident, $type:ident, $answer:ident, $arrow:ident, $number:expr;)+) => {$(
        impl Item for $name {
            const TYPE: Type = Type::$type;
            type Stored = <$arrow as arrow_array::ArrowPrimitiveType>::Native;

            #[inline]
            fn stored(self) -> Self::Stored {
                $number(self)
            }

            #[inline]
            fn to_answer(self) -> Answer {
                Answer::$answer(self.stored().into())
            }

            fn array(numbers: Vec<Self::Stored>, nulls: Option<NullBuffer>, _: &Options) -> Result<ArrayRef> {
                Ok(write::numbers::<$arrow>(([numbers], nulls)))
            }
        }
    )+};
}

// No count in either grid reaches the sign bit.
numbers! {
    u8, Int32, Integer, Int32Type, i32::from;
    u32, Int32, Integer, Int32Type, u32::cast_signed;
    u64, Int64, Integer, Int64Type, u64::cast_signed;
    Coordinate, Coordinate, Integer, Int32Type, |Coordinate(number)| number;
    f64, Float64, Float, Float64Type, f64::from;
}

impl Item for LatLng {
    const TYPE: Type = Type::PLACE;
    type Stored = [f64; 2];

    #[inline]
    fn stored(self) -> [f64; 2] {
        [self.lat(), self.lng()]
    }

    fn to_answer(self) -> Answer {
        Answer::Place(self)
    }

    fn array(places: Vec<[f64; 2]>, nulls: Option<NullBuffer>, _: &Options) -> Result<ArrayRef> {
        Ok(write::places(
            [0, 1].map(|axis| places.iter().map(|place| place[axis]).collect()),
            nulls,
        ))
    }

    fn of_rows<R: FnMut(usize) -> Checked<Self>>(
        job: &Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        let (angles, nulls) = job.values(|block, [lats, lngs]| {
            let mut result = read(block)?;
            block.for_each(|row| result(row).map(|place| [lats[row], lngs[row]] = place.stored()))
        })?;
        Ok(write::places(angles, nulls))
    }
}

/// Defines structs that become Arrow's structs. Before each field stands its index in the stored tuple.
macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($index:tt $field:ident: $type:ty),+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name { $(pub(crate) $field: $type),+ }

        impl Item for $name {
            const TYPE: Type = Type::Struct(&[$((stringify!($field), <$type>::TYPE)),+]);
            type Stored = ($(<$type as Item>::Stored),+);

            #[inline]
            fn stored(self) -> Self::Stored {
                ($(self.$field.stored()),+)
            }

            fn to_answer(self) -> Answer {
                Answer::Struct(vec![$(self.$field.to_answer()),+])
            }

            fn array(records: Vec<Self::Stored>, nulls: Option<NullBuffer>, options: &Options) -> Result<ArrayRef> {
                let fields = [$({
                    let items = records.iter().map(|record| record.$index).collect();
                    (stringify!($field), <$type>::array(items, nulls.clone(), options)?)
                }),+];
                Ok(write::pairs(fields, nulls))
            }

            fn of_rows<R: FnMut(usize) -> Checked<Self>>(
                job: &Job<'_>,
                read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
            ) -> Result<ArrayRef> {
                $(let mut $field = vec![Default::default(); job.len];)+
                let (_, nulls) = {
                    let mut cuts = ($(job.cut(&mut $field)),+);
                    let tasks = std::iter::repeat_with(|| ($(cuts.$index.next().unwrap_or_default()),+));
                    job.blocks_with(tasks, |block, ($($field),+)| {
                        let mut result = read(block)?;
                        block.for_each(|row| result(row).map(|record| ($($field[row]),+) = record.stored()))
                    })?
                };
                let fields = [$((stringify!($field), <$type>::array($field, nulls.clone(), job.options)?)),+];
                Ok(write::pairs(fields, nulls))
            }
        }
    )+};
}

records! {
    /// The two cells of a directed edge.
    Ends { 0 origin: CellIndex, 1 destination: CellIndex }
    /// H3's local coordinates.
    Ij { 0 i: Coordinate, 1 j: Coordinate }
    /// A cell of a disk, and its steps from the middle.
    Reached { 0 cell: CellIndex, 1 distance: u32 }
    /// The first and the last of some leaves of S2.
    Range { 0 min: CellId, 1 max: CellId }
    /// A leaf of S2, by its column and row on a face.
    LeafIj { 0 face: u8, 1 i: u32, 2 j: u32 }
}

impl From<std::ops::RangeInclusive<CellId>> for Range {
    fn from(leaves: std::ops::RangeInclusive<CellId>) -> Self {
        Self { min: *leaves.start(), max: *leaves.end() }
    }
}
