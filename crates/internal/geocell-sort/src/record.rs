/// A value with a fixed number of bytes in a scratch file.
pub trait Record: Copy + Send {
    /// That number.
    const LEN: usize;

    /// Appends the value's bytes.
    fn put(self, bytes: &mut Vec<u8>);

    /// Takes off the front of `bytes` what [`put`](Self::put) wrote. Any other bytes may give `None`.
    fn take(bytes: &mut &[u8]) -> Option<Self>;
}

macro_rules! numbers {
    ($($number:ty),+) => {$(
        impl Record for $number {
            const LEN: usize = size_of::<Self>();

            #[inline]
            fn put(self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_ne_bytes());
            }

            #[inline]
            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self::from_ne_bytes(bytes.split_off(..Self::LEN)?.try_into().ok()?))
            }
        }
    )+};
}

numbers!(u8, u32, u64, u128);

macro_rules! tuples {
    ($(($($field:ident $index:tt),+))+) => {$(
        impl<$($field: Record),+> Record for ($($field,)+) {
            const LEN: usize = 0 $(+ $field::LEN)+;

            #[inline]
            fn put(self, bytes: &mut Vec<u8>) {
                $(self.$index.put(bytes);)+
            }

            #[inline]
            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(($($field::take(bytes)?,)+))
            }
        }
    )+};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

/// Makes a type a [`Record`] by way of numbers, or a tuple of records.
#[macro_export]
macro_rules! record_as {
    ($type:ty => $fields:ty, $to_fields:expr, $from_fields:expr) => {
        impl $crate::Record for $type {
            const LEN: usize = <$fields as $crate::Record>::LEN;

            #[inline]
            fn put(self, bytes: &mut Vec<u8>) {
                let to_fields: fn(Self) -> $fields = $to_fields;
                $crate::Record::put(to_fields(self), bytes);
            }

            #[inline]
            fn take(bytes: &mut &[u8]) -> Option<Self> {
                let from_fields: fn($fields) -> Option<Self> = $from_fields;
                from_fields($crate::Record::take(bytes)?)
            }
        }
    };
}
