//! Dealing a cell's entries out to its four children. A set of children is a byte with one bit for each.

use std::mem::take;

use super::{
    borders::Borders,
    node::{Entry, Ring},
};

const ALL: u8 = 0b1111;

/// Writes each child's entries to its list.
pub(super) fn deal<B: Borders>(
    borders: &B,
    split: &B::Split,
    mut entries: &[Entry],
    lists: &mut [Vec<Entry>; 4],
) {
    lists.iter_mut().for_each(Vec::clear);
    let mut dealer = Dealer { lists, touched: 0, odd: 0, ring_starts: [0; 4], holes: None };
    while !entries.is_empty() {
        let (len, child) = borders.quiet_run(entries, split);
        let (taken, rest) = entries.split_at(len.max(1));
        entries = rest;
        let last = taken[taken.len() - 1];
        if len > 0 {
            dealer.lists[child].extend_from_slice(taken);
            if dealer.is_done_with(last) {
                dealer.ring_starts[child] += len;
                continue;
            }
            dealer.touched |= 1 << child;
        } else if last.has_edge() {
            let share = borders.share(last.edge, split);
            each(share.touches).for_each(|child| dealer.lists[child].push(Entry::new(last.edge)));
            dealer.touched |= share.touches;
            dealer.odd ^= share.flips;
        }
        if last.ends_its_ring() {
            dealer.end_ring(last.ring);
        }
    }
}

struct Dealer<'a> {
    lists: &'a mut [Vec<Entry>; 4],
    /// The children that the current ring touches so far, and those for which its edges have toggled the parity.
    touched: u8,
    odd: u8,
    /// Where the current ring starts in each list.
    ring_starts: [usize; 4],
    /// Those of the current polygon, if it has had any.
    holes: Option<Holes>,
}

struct Holes {
    /// Where the first starts in each list.
    starts: [usize; 4],
    /// The children that lie wholly within one.
    covered: u8,
}

impl Dealer<'_> {
    /// Whether a run that ends with this entry was all that matters of a polygon without holes, so that its copy is
    /// right as it is. Most small zones go down most levels in this way.
    #[inline]
    const fn is_done_with(&self, last: Entry) -> bool {
        let is_simple = !last.ring.is_hole() && !last.ring.is_odd() && self.holes.is_none();
        last.ends_its_ring() && self.touched | self.odd == 0 && is_simple
    }

    /// Marks the ring's last entry in each child that it touches, and adds one to each child that lies within it.
    #[inline]
    fn end_ring(&mut self, ring: Ring) {
        let touched = take(&mut self.touched);
        let odd = take(&mut self.odd) ^ (u8::from(ring.is_odd()) * ALL);
        let mut within = odd & !touched;
        if ring.is_hole() {
            self.holes.get_or_insert(Holes { starts: self.ring_starts, covered: 0 }).covered |=
                within;
        } else if let Some(holes) = self.holes.take() {
            within &= !holes.covered;
            // A child that has no part of the polygon needs none of its holes.
            each(ALL & !(touched | within))
                .for_each(|child| self.lists[child].truncate(holes.starts[child]));
        }
        each(within).for_each(|child| self.lists[child].push(Entry::new(Entry::NO_EDGE)));
        for child in each(touched | within) {
            if let Some(last) = self.lists[child].last_mut() {
                last.ring = ring.with_odd(odd >> child & 1 == 1);
            }
        }
        self.ring_starts = self.lists.each_ref().map(Vec::len);
    }
}

/// The children in a set.
#[inline]
fn each(mut children: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let child = (children != 0).then(|| children.trailing_zeros() as usize % 4)?;
        children &= children - 1;
        Some(child)
    })
}
