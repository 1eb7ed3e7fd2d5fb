use core::ops::Mul;

use crate::{Error, Xyz};

geocell_id::small_number! {
    /// One of the six faces of the cube around the globe, in the order of the curve.
    ///
    /// | Face | Axis | Centre | u | v |
    /// |---|---|---|---|---|
    /// | 0 | +x | 0° | y/x | z/x |
    /// | 1 | +y | 90° east | −x/y | z/y |
    /// | 2 | +z | north pole | −x/z | −y/z |
    /// | 3 | −x | 180° | z/x | y/x |
    /// | 4 | −y | 90° west | z/y | −x/y |
    /// | 5 | −z | south pole | −y/z | −x/z |
    Face = 0..=5, else Error
}

/// For each face: the axis and the sign of its u direction, its v direction and its normal.
static FRAMES: [[(u8, i8); 3]; 6] = {
    let [x, y, z] = [0, 1, 2];
    [
        [(y, 1), (z, 1), (x, 1)],
        [(x, -1), (z, 1), (y, 1)],
        [(x, -1), (y, -1), (z, 1)],
        [(z, -1), (y, -1), (x, -1)],
        [(z, -1), (x, 1), (y, -1)],
        [(y, 1), (x, 1), (z, -1)],
    ]
};

impl Face {
    /// Returns the directions in which u and v grow, and that of the face's centre.
    ///
    /// ```
    /// # use s2_cell::{Face, Xyz};
    /// let axes = Face::new(1)?.axes().map(Xyz::to_array);
    /// assert_eq!(axes, [[-1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub fn axes(self) -> [Xyz; 3] {
        static AXES: [[Xyz; 3]; 6] = {
            let (mut axes, mut index) = ([[Xyz([0.0; 3]); 3]; 6], 0);
            while index < 18 {
                let (axis, sign) = FRAMES[index / 3][index % 3];
                axes[index / 3][index % 3].0[axis as usize] = sign as f64;
                index += 1;
            }
            axes
        };
        AXES[usize::from(self.0)]
    }

    /// The face on the longest axis of a vector. A tie goes to the later axis.
    #[inline]
    pub(crate) fn under(vector: [f64; 3]) -> Self {
        let [x, y, z] = vector.map(f64::abs);
        // Arithmetic, because scattered points would mispredict a branch.
        let axis = u8::from(y >= x).max(2 * u8::from(z >= x.max(y)));
        Self(axis + 3 * u8::from(vector[usize::from(axis)] < 0.0))
    }

    /// Turns a vector from x, y and z to this face's u, v and normal.
    #[inline]
    pub(crate) fn to_local<T: Copy + From<i8> + Mul<Output = T>>(self, xyz: [T; 3]) -> [T; 3] {
        FRAMES[usize::from(self.0)].map(|(axis, sign)| xyz[usize::from(axis)] * sign.into())
    }

    /// Turns a vector from this face's u, v and normal to x, y and z.
    #[inline]
    pub(crate) fn to_global<T: Copy + From<i8> + Mul<Output = T>>(self, local: [T; 3]) -> [T; 3] {
        let mut xyz = local;
        for (value, (axis, sign)) in local.into_iter().zip(FRAMES[usize::from(self.0)]) {
            xyz[usize::from(axis)] = value * sign.into();
        }
        xyz
    }
}
