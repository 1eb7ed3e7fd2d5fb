use crate::AddressError;

geocell_id::small_number! {
    /// A zoom level, from 0 to 30. Zoom `z` divides a surface into `2ᶻ × 2ᶻ` tiles.
    Zoom = 0..=30, else AddressError
}

impl Zoom {
    /// Returns the number of columns, which is also the number of rows.
    #[inline]
    pub const fn width(self) -> u32 {
        1 << self.0
    }
}
