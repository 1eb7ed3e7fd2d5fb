//! The `face/digits` form, which spells out the way down from a face.

use core::fmt;

use crate::{CellId, Error, Face, Level};

impl CellId {
    /// Returns the cell as its face, a slash, and for each level the child that was taken.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!("2ef".parse::<CellId>()?.to_face_digits().to_string(), "1/1313");
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn to_face_digits(self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{}/", self.face())?;
            let digit = |level| (self.get() >> (2 * Level(level).height() + 1)) & 3;
            (1..=self.level().0).try_for_each(|level| write!(f, "{}", digit(level)))
        })
    }

    /// Reads the form that [`to_face_digits`](Self::to_face_digits) writes, with or without spaces
    /// around it.
    ///
    /// # Errors
    ///
    /// If the face is above 5, a digit is above 3, there are more than 30, or the text has any
    /// other shape.
    pub fn from_face_digits(text: &str) -> Result<Self, Error> {
        let [face @ b'0'..=b'9', b'/', digits @ ..] = text.trim().as_bytes() else {
            return Err(Error::FaceDigits);
        };
        digits.iter().try_fold(Self::from_face(Face::new(face - b'0')?), |cell, digit| {
            cell.children().nth(digit.wrapping_sub(b'0').into()).ok_or(Error::FaceDigits)
        })
    }
}
