//! The two continuous spaces on a face.

use geocell_kernel::math::sqrt;

use super::face_coordinates;
use crate::{Face, Xyz};

face_coordinates! {
    /// A point on a face of the cube, with (0, 0) at its centre. Straight lines here are great
    /// circles on the globe.
    ///
    /// ```
    /// # use s2_cell::{FaceUv, Xyz};
    /// let uv = FaceUv::from(Xyz::new(1.0, 4.0, 2.0)?);
    /// assert_eq!((uv.face().get(), uv.u(), uv.v()), (1, -0.25, 0.5));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq)]
    FaceUv(u, v): f64 = -1.0..=1.0, "-1 to 1"
}

face_coordinates! {
    /// A point on a face, in the space where the cells of a level are equal squares.
    ///
    /// `s = ½√(1 + 3u)` for `u ≥ 0`, and `1 − ½√(1 − 3u)` otherwise; `t` follows `v` alike.
    ///
    /// ```
    /// # use s2_cell::{Face, FaceSt, FaceUv};
    /// let st = FaceSt::from(FaceUv::new(Face::new(0)?, -1.0, 1.25 / 3.0)?);
    /// assert_eq!((st.s(), st.t()), (0.0, 0.75));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq)]
    FaceSt(s, t): f64 = 0.0..=1.0, "0 to 1"
}

/// A direction on the border of two faces goes to the one on the later axis.
impl From<Xyz> for FaceUv {
    #[inline]
    fn from(Xyz(vector): Xyz) -> Self {
        let face = Face::under(vector);
        let [u, v, normal] = face.to_local(vector);
        Self { face, u: u / normal, v: v / normal }
    }
}

/// Gives the point on the cube, whose longest component is ±1.
impl From<FaceUv> for Xyz {
    #[inline]
    fn from(FaceUv { face, u, v }: FaceUv) -> Self {
        Self(face.to_global([u, v, 1.0]))
    }
}

impl From<FaceUv> for FaceSt {
    #[inline]
    fn from(FaceUv { face, u, v }: FaceUv) -> Self {
        // The warp is symmetric about the centre of the face, and each sum with ½ is exact.
        let warp = |u: f64| 0.5 + (0.5 * sqrt(1.0 + 3.0 * u.abs()) - 0.5).copysign(u);
        Self { face, s: warp(u), t: warp(v) }
    }
}

impl From<FaceSt> for FaceUv {
    #[inline]
    fn from(FaceSt { face, s, t }: FaceSt) -> Self {
        let unwarp = |s: f64| {
            let outer = if s > 1.0 - s { s } else { 1.0 - s };
            ((1.0 / 3.0) * (4.0 * outer * outer - 1.0)).copysign(s - 0.5)
        };
        Self { face, u: unwarp(s), v: unwarp(t) }
    }
}
