//! postcard's encoding, by a reader and a writer that never return early.
//!
//! postcard's own can fail at every field, and the code that handles that would be a tenth of the package's download.
//! Here the error type has no values, so the compiler drops all such code. In return, a saved type must take any value
//! of its fields, and leave its checks to `is_sound`.

mod reader;
mod writer;

pub use reader::read;
pub use writer::write;

#[derive(Debug, thiserror::Error)]
enum Never {}

impl serde::de::Error for Never {
    fn custom<T>(_: T) -> Self {
        unsupported()
    }
}

impl serde::ser::Error for Never {
    fn custom<T>(_: T) -> Self {
        unsupported()
    }
}

fn unsupported() -> ! {
    unreachable!("saved types hold numbers, flags, options, lists, structs and enums, and refuse no value of them")
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;
    use serde::{Deserialize, Serialize};

    use super::*;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Kind {
        Plain,
        Wrapped(u16),
        Pair(i8, i16),
        Named { flag: bool },
    }

    type Numbers = (u8, u32, u64, usize, i32, i64, f32, f64);

    proptest! {
        #[test]
        fn agrees_with_postcard(numbers: Vec<Option<Numbers>>, note: String) {
            let kinds = [Kind::Plain, Kind::Wrapped(u16::MAX), Kind::Pair(-3, i16::MIN), Kind::Named { flag: true }];
            let value = (numbers, note.as_str(), kinds, u64::MAX);
            let bytes = postcard::to_allocvec(&value).unwrap();
            prop_assert_eq!(&write(&value, Vec::new()), &bytes);
            prop_assert_eq!(read(&bytes), Some(value));
        }
    }

    #[test]
    fn refuses_a_number_too_large_for_its_type() {
        assert_eq!(read::<u16>(&[0xff, 0xff, 3]), Some(u16::MAX));
        assert_eq!(read::<u16>(&[0x80, 0x80, 4]), None);
        assert_eq!(read::<u64>(&[0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 2]), None);
        assert_eq!(read::<bool>(&[2]), None);
        assert_eq!(read::<Kind>(&[4]), None);
    }

    #[test]
    fn refuses_too_few_bytes_or_too_many() {
        assert_eq!(read::<f64>(&[0; 7]), None);
        assert_eq!(read::<f64>(&[0; 9]), None);
        assert_eq!(read::<Vec<u8>>(&[0xff, 0xff, 0xff, 0x7f, 1]), None);
    }
}
