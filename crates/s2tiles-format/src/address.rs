use core::{fmt, str::FromStr};

use crate::{AddressError, Surface, Zoom};

/// The name of a tile: its surface, zoom, column and row. It is always inside its zoom.
///
/// On Web Mercator, `x` counts from the antimeridian and `y` from the north. On a face, they are
/// the `i` and `j` of the S2 cell whose level is the zoom. As text, an address is `ZOOM/X/Y` or
/// `FACE/ZOOM/X/Y`, and addresses sort by surface and then in that order.
///
/// ```
/// # use s2tiles_format::{Surface, TileAddress, Zoom};
/// let address = TileAddress::new(Surface::Face4, Zoom::new(3)?, 7, 0)?;
/// assert_eq!(address, "4/3/7/0".parse()?);
/// assert!(TileAddress::new(Surface::WebMercator, Zoom::new(3)?, 8, 0).is_err());
/// # Ok::<(), s2tiles_format::AddressError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TileAddress {
    pub(crate) surface: Surface,
    pub(crate) zoom: Zoom,
    pub(crate) x: u32,
    pub(crate) y: u32,
}

impl TileAddress {
    /// Checks an address.
    ///
    /// # Errors
    ///
    /// If `x` or `y` is `2^zoom` or more.
    #[inline]
    pub const fn new(surface: Surface, zoom: Zoom, x: u32, y: u32) -> Result<Self, AddressError> {
        if x < zoom.width() && y < zoom.width() {
            Ok(Self { surface, zoom, x, y })
        } else {
            Err(AddressError::OutsideZoom { zoom, x, y })
        }
    }

    /// Returns the tile of zoom 0, which is all of `surface`.
    pub const fn whole(surface: Surface) -> Self {
        Self { surface, zoom: Zoom::MIN, x: 0, y: 0 }
    }

    /// Returns the surface.
    #[inline]
    pub const fn surface(self) -> Surface {
        self.surface
    }

    /// Returns the zoom.
    #[inline]
    pub const fn zoom(self) -> Zoom {
        self.zoom
    }

    /// Returns the column.
    #[inline]
    pub const fn x(self) -> u32 {
        self.x
    }

    /// Returns the row.
    #[inline]
    pub const fn y(self) -> u32 {
        self.y
    }

    /// Returns the address with its row counted from the other side, as MBTiles and TMS count it.
    #[inline]
    pub const fn flipped(self) -> Self {
        Self { y: self.zoom.width() - 1 - self.y, ..self }
    }

    /// Returns a number that sorts as the address does, for use as a key.
    ///
    /// ```text
    /// │ surface: 3 bits │ zeros │ 1 │ x: zoom bits │ y: zoom bits │
    /// ```
    #[inline]
    pub const fn to_bits(self) -> u64 {
        let Self { surface, zoom: Zoom(zoom), x, y } = self;
        ((surface as u64) << 61) | (((1 << zoom) | x as u64) << zoom) | y as u64
    }

    /// Returns the address that [`to_bits`](Self::to_bits) gives this number for, if there is one.
    #[inline]
    pub fn from_bits(bits: u64) -> Option<Self> {
        let surface = *Surface::ALL.get((bits >> 61) as usize)?;
        let marker = (bits % (1 << 61)).checked_ilog2().filter(|marker| marker % 2 == 0)?;
        let zoom = Zoom((marker / 2) as u8);
        let [x, y] = [bits >> zoom.0, bits].map(|index| index as u32 % zoom.width());
        Some(Self { surface, zoom, x, y })
    }
}

impl fmt::Display for TileAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(face) = self.surface.face_number() {
            write!(f, "{face}/")?;
        }
        write!(f, "{}/{}/{}", self.zoom, self.x, self.y)
    }
}

impl fmt::Debug for TileAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TileAddress({self})")
    }
}

impl FromStr for TileAddress {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        fn number<T: FromStr>(text: &str) -> Result<T, AddressError> {
            text.parse().ok().filter(|_| !text.starts_with('+')).ok_or(AddressError::Syntax)
        }
        let mut parts = text.trim().splitn(4, '/');
        let (surface, zoom, x, y) = match [(); 4].map(|()| parts.next()) {
            [Some(zoom), Some(x), Some(y), None] => (Surface::WebMercator, zoom, x, y),
            [Some(face), Some(zoom), Some(x), Some(y)] => {
                (Surface::from_face_number(number(face)?)?, zoom, x, y)
            }
            _ => return Err(AddressError::Syntax),
        };
        Self::new(surface, Zoom::new(number(zoom)?)?, number(x)?, number(y)?)
    }
}
