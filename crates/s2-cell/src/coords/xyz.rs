use geocell_kernel::vector;

use crate::{Error, LatLng};

/// A direction from the centre of the globe: x points to 0° on the equator, y to 90° east and z to
/// the north pole. Its length has no meaning, and need not be 1.
///
/// ```
/// # use s2_cell::{LatLng, Xyz};
/// assert_eq!(LatLng::from(Xyz::new(0.0, 2.0, 2.0)?), "45,90".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Xyz(pub(crate) [f64; 3]);

impl Xyz {
    /// Checks a vector. One so long or short that its square would be lost is scaled.
    ///
    /// # Errors
    ///
    /// If it is zero, or a component is NaN or infinite.
    pub fn new(x: f64, y: f64, z: f64) -> Result<Self, Error> {
        let (vector, longest) = ([x, y, z], x.abs().max(y.abs()).max(z.abs()));
        if longest == 0.0 || !vector.into_iter().all(f64::is_finite) {
            return Err(Error::Direction(vector));
        }
        let is_moderate = (1e-100..1e100).contains(&longest);
        Ok(Self(if is_moderate { vector } else { vector.map(|axis| axis / longest) }))
    }

    /// Returns x, y and z.
    #[inline]
    pub const fn to_array(self) -> [f64; 3] {
        self.0
    }

    /// Returns the same direction with length 1.
    #[inline]
    pub fn normalized(self) -> Self {
        Self(vector::normalized(self.0))
    }
}

/// Gives a vector of length 1.
impl From<LatLng> for Xyz {
    #[inline]
    fn from(point: LatLng) -> Self {
        Self(vector::from_place(point))
    }
}

impl From<Xyz> for LatLng {
    #[inline]
    fn from(xyz: Xyz) -> Self {
        vector::to_place(xyz.0)
    }
}
