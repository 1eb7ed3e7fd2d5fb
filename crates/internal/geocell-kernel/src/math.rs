//! Scalar functions that `core` lacks.
//!
//! With `std` they are the platform's, which the official libraries call too. Without it they come
//! from the `libm` crate, whose last bit can differ.

macro_rules! functions {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident),+);)+) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name($($argument: f64),+) -> f64 {
            #[cfg(feature = "std")]
            return f64::$name($($argument),+);
            #[cfg(not(feature = "std"))]
            return libm::$name($($argument),+);
        }
    )+};
}

functions! {
    /// Returns the square root of `x`.
    fn sqrt(x);
    /// Returns the sine of an angle.
    fn sin(radians);
    /// Returns the cosine of an angle.
    fn cos(radians);
    /// Returns the angle from the x axis to `(x, y)`, in radians.
    fn atan2(y, x);
}
