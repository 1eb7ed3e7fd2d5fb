/// Why a value is not a level, a face, a coordinate or a cell.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The level is above 30.
    #[error("level {0} is outside 0 to 30")]
    Level(u8),
    /// The face is above 5.
    #[error("face {0} is outside 0 to 5")]
    Face(u8),
    /// The position among four children is above 3.
    #[error("child position {0} is outside 0 to 3")]
    ChildPosition(u8),
    /// A coordinate is outside its space.
    #[error("{name} = {value} is outside {range}")]
    #[non_exhaustive]
    Coordinate {
        /// The coordinate's name, such as `u`.
        name: &'static str,
        /// Its value.
        value: f64,
        /// Its range, in words.
        range: &'static str,
    },
    /// The position is 2⁶⁰ or more.
    #[error("Hilbert position {0} is outside 0 to 2^60 - 1")]
    Position(u64),
    /// The vector is zero or not finite.
    #[error("the vector {0:?} has no direction")]
    Direction([f64; 3]),
    /// The ID is 0, or the token is `X` or empty.
    #[error("ID 0, the token X and the empty token stand for no cell")]
    NoCell,
    /// The top three bits of this ID are 6 or 7.
    #[error("ID {0:#018x} is on face {face}, and faces are 0 to 5", face = .0 >> 61)]
    IdFace(u64),
    /// The lowest set bit of this ID marks no level.
    #[error("ID {0:#018x} {problem}", problem = match .0.trailing_zeros() {
        61.. => "has no trailing bit after its face",
        _ => "has its trailing bit at an odd position, between two levels",
    })]
    TrailingBit(u64),
    /// The token has this many digits, which is more than 16.
    #[error("the token has {0} digits, and 16 is the most")]
    TokenLength(usize),
    /// The token holds this character, which is not a hexadecimal digit.
    #[error("the token holds {0:?}, {problem}", problem = match .0 {
        '+' | '-' => "but a token has no sign",
        _ => "which is not a hexadecimal digit",
    })]
    TokenCharacter(char),
    /// The text is not in the form `face/digits`.
    #[error("expected a face, a slash and up to 30 digits from 0 to 3, such as 1/3132")]
    FaceDigits,
}
