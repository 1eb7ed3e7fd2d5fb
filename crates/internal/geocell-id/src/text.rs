/// Lets a type with an `as_str` method be used as a string.
///
/// ```
/// struct Word;
///
/// impl Word {
///     fn as_str(&self) -> &str { "word" }
/// }
///
/// geocell_id::string_like!(Word);
///
/// assert_eq!(format!("{Word:>5} {Word:?} {}", Word.len()), " word Word(word) 4");
/// ```
#[macro_export]
macro_rules! string_like {
    ($name:ident) => {
        impl core::ops::Deref for $name {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl PartialEq<&str> for $name {
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "{}({})", stringify!($name), self.as_str())
            }
        }
    };
}
