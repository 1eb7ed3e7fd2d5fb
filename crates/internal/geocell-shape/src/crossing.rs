/// How an edge lies to a point. A ring holds the point if an odd number of its edges cross a path to it from
/// outside. [`flat::crossing`](crate::flat::crossing) tests a straight edge, and a
/// [`Probe`](crate::sphere::Probe) a great circle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Crossing {
    /// Whether the edge crosses the path.
    pub is_crossed: bool,
    /// Whether the point lies on the edge.
    pub is_on_edge: bool,
}

/// Gives the same for two parts of a ring together.
impl std::ops::AddAssign for Crossing {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.is_crossed ^= other.is_crossed;
        self.is_on_edge |= other.is_on_edge;
    }
}
