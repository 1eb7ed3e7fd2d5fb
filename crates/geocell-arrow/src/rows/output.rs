//! The types that a function of one row can give.

use std::sync::Arc;

use arrow_array::{ArrayRef, LargeBinaryArray, LargeStringArray};
use arrow_buffer::{Buffer, OffsetBuffer};
use h3_grid::{LatLng, Polygon};

use super::Item;
use crate::{
    Error, Invalid, MAX_CELLS, Reason,
    block::Block,
    error::Result,
    invalid::Checked,
    job::Job,
    table::{Answer, Type},
    write::{Part, Ragged, STRIDE},
};

pub(crate) trait Output: Sized {
    const TYPE: Type;
    /// Whether valid values may give a null.
    const IS_PARTIAL: bool = false;

    fn into_answer(self) -> Checked<Answer>;

    /// Makes an array of all rows. `read` reads a block, and returns what gives the result of a row.
    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef>;
}

impl<T: Item> Output for T {
    const TYPE: Type = T::TYPE;

    #[inline]
    fn into_answer(self) -> Checked<Answer> {
        Ok(self.to_answer())
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        T::of_rows(&job, read)
    }
}

/// `None` is a null, and no error.
impl<T: Item> Output for Option<T> {
    const TYPE: Type = T::TYPE;
    const IS_PARTIAL: bool = true;

    fn into_answer(self) -> Checked<Answer> {
        Ok(self.map_or(Answer::Null, T::to_answer))
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        let ([items], nulls) = job.values(|block, [items]| {
            let mut result = read(block)?;
            let mut missing = Vec::new();
            block.for_each(|row| {
                result(row).map(|item| match item {
                    Some(item) => items[row] = item.stored(),
                    None => missing.push(row),
                })
            })?;
            block.nullify(&missing);
            Ok(())
        })?;
        T::array(items, nulls, job.options)
    }
}

impl<T: Output> Output for Checked<T> {
    const TYPE: Type = T::TYPE;
    const IS_PARTIAL: bool = T::IS_PARTIAL;

    #[inline]
    fn into_answer(self) -> Checked<Answer> {
        self?.into_answer()
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        T::column(job, |block| {
            read(block).map(|mut result| {
                #[inline(always)]
                move |row| result(row)?
            })
        })
    }
}

/// A list that may be very long, but has at most `bound` items. A first pass adds up the bounds, so a result that
/// is too large fails before any of it is made, and the items are then written in place.
pub(crate) struct List<I> {
    pub(crate) bound: u64,
    /// It is made in each pass, so it must do its work lazily.
    pub(crate) items: I,
}

impl<T: Item, I: Iterator<Item = T>> Output for List<I> {
    const TYPE: Type = Type::List(&<T as Item>::TYPE);

    #[inline]
    fn into_answer(self) -> Checked<Answer> {
        if self.bound > STRIDE as u64 {
            return Err(Invalid::new(Reason::NeedsColumns, "the list is long"));
        }
        let mut answers = Vec::with_capacity(self.bound as usize);
        self.items.for_each(|item| answers.push(item.to_answer()));
        Ok(Answer::List(answers))
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        let room = |block: &mut Block<'_>| {
            let mut result = read(block)?;
            let mut sum = 0_u64;
            block.for_each(|row| result(row).map(|list| sum = sum.saturating_add(list.bound)))?;
            Ok(sum.min(MAX_CELLS + 1) as usize)
        };
        let (rooms, _) = job.blocks(room)?;
        let total = rooms.iter().map(|&room| room as u64).sum();
        if total > MAX_CELLS {
            return Err(Error::TooLarge);
        }
        let weighed = job.clone().weighing(total);
        let rooms = if weighed.has_the_blocks_of(&job) { rooms } else { weighed.blocks(room)?.0 };
        let ragged = Ragged::fill(&weighed, &rooms, |block, items| {
            let mut result = read(block)?;
            let mut ends = vec![0; block.len()];
            let mut end = 0;
            let stop = block.for_items(0);
            block.for_each(|row| {
                end = result(row)?.append(&stop, items, end);
                ends[row] = end;
                Checked::Ok(())
            })?;
            block.check().map(|()| without_gaps(ends))
        })?;
        ragged.lists(|items| T::array(items, None, job.options))
    }
}

impl<T: Item, I: Iterator<Item = T>> List<I> {
    /// Writes the items from `start` on, and returns where they end. It breaks off if the caller asks to stop.
    #[inline]
    fn append(self, block: &Block<'_>, stored: &mut [T::Stored], start: usize) -> usize {
        let put = |end: usize, item: T| {
            stored[end] = item.stored();
            end + 1
        };
        // `fold` is quicker than stepping through the iterator, and a short list needs no check whether to
        // stop.
        if self.bound <= STRIDE as u64 {
            return self.items.fold(start, put);
        }
        let goes_on = |(count, _): &(usize, T)| count % STRIDE != 0 || block.check().is_ok();
        self.items.enumerate().take_while(goes_on).map(|(_, item)| item).fold(start, put)
    }
}

/// A list whose size needs no check: it has a handful of items, such as a cell's corners, or at most as many as
/// the row's set.
pub(crate) struct Few<I>(pub(crate) I);

impl<T: Item, I: IntoIterator<Item = T>> Output for Few<I> {
    const TYPE: Type = Type::List(&<T as Item>::TYPE);

    #[inline]
    fn into_answer(self) -> Checked<Answer> {
        Ok(Answer::List(self.0.into_iter().map(T::to_answer).collect()))
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        let append =
            |Self(items), stored: &mut Vec<_>| stored.extend(items.into_iter().map(T::stored));
        ragged(&job, 6, read, append)?.lists(|items| T::array(items, None, job.options))
    }
}

/// What appends a row's WKB.
pub(crate) struct Wkb<F>(pub(crate) F);

impl<F: FnOnce(&mut Vec<u8>)> Output for Wkb<F> {
    const TYPE: Type = Type::Bytes;

    fn into_answer(self) -> Checked<Answer> {
        let mut bytes = Vec::new();
        self.0(&mut bytes);
        Ok(Answer::Bytes(bytes))
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        // The byte order, type, ring count and point count take 13 bytes. A closed ring has 7 points.
        const HEXAGON_LEN: usize = 13 + 7 * 16;
        let Ragged { items, offsets, nulls } =
            ragged(&job, HEXAGON_LEN + 1, read, |Self(append), bytes| append(bytes))?;
        Ok(Arc::new(LargeBinaryArray::new(offsets, Buffer::from_vec(items), nulls)))
    }
}

impl Output for String {
    const TYPE: Type = Type::Text;

    fn into_answer(self) -> Checked<Answer> {
        Ok(Answer::Text(self))
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        const HEXAGON_LEN: usize = 280;
        let append = |text: Self, bytes: &mut Vec<u8>| bytes.extend(text.as_bytes());
        let Ragged { items, offsets, nulls } = ragged(&job, HEXAGON_LEN, read, append)?;
        Ok(Arc::new(LargeStringArray::new(offsets, Buffer::from_vec(items), nulls)))
    }
}

/// A list of polygons, each a list of rings, each a list of places.
impl Output for Vec<Polygon> {
    const TYPE: Type = Type::List(&Type::List(&Type::List(&Type::PLACE)));

    fn into_answer(self) -> Checked<Answer> {
        let rings = |polygon: &Polygon| {
            let rings = polygon.rings().map(|(ring, _)| Few(ring.iter().copied()).into_answer());
            rings.collect::<Checked<_>>().map(Answer::List)
        };
        self.iter().map(rings).collect::<Checked<_>>().map(Answer::List)
    }

    fn column<R: FnMut(usize) -> Checked<Self>>(
        job: Job<'_>,
        read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    ) -> Result<ArrayRef> {
        fn nest<T>(lists: Vec<Vec<T>>, nulls: Option<arrow_buffer::NullBuffer>) -> Ragged<T> {
            let offsets = OffsetBuffer::from_lengths(lists.iter().map(Vec::len));
            Ragged { items: lists.into_iter().flatten().collect(), offsets, nulls }
        }
        let (blocks, nulls) =
            job.blocks(|block| read(block).and_then(|result| block.each(result)))?;
        let rows = blocks.into_iter().flatten().map(Option::unwrap_or_default);
        let rings = |polygon: Polygon| {
            let stored =
                |(ring, _): (&[LatLng], _)| ring.iter().map(|place| place.stored()).collect();
            polygon.rings().map(stored).collect()
        };
        nest(rows.collect(), nulls).lists(|polygons| {
            nest(polygons.into_iter().map(rings).collect(), None).lists(|rings| {
                nest(rings, None).lists(|places| LatLng::array(places, None, job.options))
            })
        })
    }
}

/// Has `append` add the items of each row. `room` is for about those of one.
fn ragged<O, T: Copy + Default + Send, R: FnMut(usize) -> Checked<O>>(
    job: &Job<'_>,
    room: usize,
    read: impl Fn(&mut Block<'_>) -> Result<R> + Sync,
    append: impl Fn(O, &mut Vec<T>) + Sync,
) -> Result<Ragged<T>> {
    let parts = job.blocks(|block| {
        let mut result = read(block)?;
        let mut items = Vec::with_capacity(room * block.len());
        let mut ends = vec![0; block.len()];
        block.for_each(|row| {
            append(result(row)?, &mut items);
            ends[row] = items.len();
            Checked::Ok(())
        })?;
        Ok(Part { items, ends: without_gaps(ends) })
    })?;
    Ragged::join(job, parts)
}

/// A null row ends where the row before it does.
fn without_gaps(mut ends: Vec<usize>) -> Vec<usize> {
    let mut before = 0;
    for end in &mut ends {
        before = before.max(*end);
        *end = before;
    }
    ends
}
