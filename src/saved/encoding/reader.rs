//! Bytes to values. After damage the reader gives zeros and empty lists, and it is asked about damage at the end.

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::{Never, unsupported};

/// The value that `bytes` hold, if they hold one and nothing else.
pub fn read<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Option<T> {
    let mut reader = Reader { rest: bytes, damaged: false };
    let Ok(value) = T::deserialize(&mut reader);
    (!reader.damaged && reader.rest.is_empty()).then_some(value)
}

struct Reader<'a> {
    rest: &'a [u8],
    damaged: bool,
}

impl<'a> Reader<'a> {
    fn give_up<T: Default>(&mut self) -> T {
        (self.rest, self.damaged) = (&[], true);
        T::default()
    }

    fn take(&mut self, count: usize) -> &'a [u8] {
        self.rest.split_off(..count).unwrap_or_else(|| self.give_up())
    }

    #[inline(never)]
    fn byte(&mut self) -> u8 {
        self.take(1).first().copied().unwrap_or(0)
    }

    #[inline(never)]
    fn single(&mut self) -> f32 {
        self.take(4).try_into().map_or(0.0, f32::from_le_bytes)
    }

    #[inline(never)]
    fn double(&mut self) -> f64 {
        self.take(8).try_into().map_or(0.0, f64::from_le_bytes)
    }

    /// A number up to `most`. Each byte holds seven bits, lowest first, and its top bit says that more follow.
    #[inline(never)]
    fn whole(&mut self, most: u64) -> u64 {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte();
            let bits = u64::from(byte & 0x7f);
            if bits > (most - number) >> shift {
                break;
            }
            number += bits << shift;
            if byte < 0x80 {
                return number;
            }
        }
        self.give_up()
    }

    /// A signed number is stored as its place in 0, −1, 1, −2 and so on.
    fn signed(&mut self, last_place: u64) -> i64 {
        let place = self.whole(last_place);
        (place >> 1) as i64 ^ -((place & 1) as i64)
    }

    /// The length of a list or a text, each of whose items takes a byte or more.
    #[inline(never)]
    fn length(&mut self) -> usize {
        self.whole(self.rest.len() as u64) as usize
    }
}

/// Defines each `method` to hand the visitor a value.
macro_rules! primitives {
    ($($method:ident, $visit:ident, |$reader:ident| $value:expr;)*) => {$(
        #[inline(always)]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
            let $reader = self;
            visitor.$visit($value)
        }
    )*};
}

impl<'a> de::Deserializer<'a> for &mut Reader<'a> {
    type Error = Never;

    primitives! {
        deserialize_bool, visit_bool, |reader| reader.whole(1) == 1;
        deserialize_u8, visit_u8, |reader| reader.byte();
        deserialize_u16, visit_u16, |reader| reader.whole(u16::MAX.into()) as u16;
        deserialize_u32, visit_u32, |reader| reader.whole(u32::MAX.into()) as u32;
        deserialize_i8, visit_i8, |reader| reader.byte() as i8;
        deserialize_i16, visit_i16, |reader| reader.signed(u16::MAX.into()) as i16;
        deserialize_i32, visit_i32, |reader| reader.signed(u32::MAX.into()) as i32;
        deserialize_f32, visit_f32, |reader| reader.single();
        deserialize_f64, visit_f64, |reader| reader.double();
    }

    /// `usize` comes this way too, and in wasm it has 32 bits.
    #[inline(always)]
    fn deserialize_u64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
        if size_of::<V::Value>() < 8 { self.deserialize_u32(visitor) } else { visitor.visit_u64(self.whole(u64::MAX)) }
    }

    /// As does `isize`, this way.
    #[inline(always)]
    fn deserialize_i64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
        if size_of::<V::Value>() < 8 { self.deserialize_i32(visitor) } else { visitor.visit_i64(self.signed(u64::MAX)) }
    }

    fn deserialize_str<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
        let length = self.length();
        visitor.visit_borrowed_str(str::from_utf8(self.take(length)).unwrap_or_else(|_| self.give_up()))
    }

    #[inline(never)]
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
        if self.whole(1) == 1 { visitor.visit_some(self) } else { visitor.visit_none() }
    }

    #[inline(never)]
    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_seq(List { left: self.length(), reader: self })
    }

    #[inline(never)]
    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_seq(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, _: &str, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(self, _: &str, _: usize, visitor: V) -> Result<V::Value, Never> {
        self.deserialize_tuple(0, visitor)
    }

    #[inline(always)]
    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Never> {
        self.deserialize_tuple(0, visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, variants: &[&str], visitor: V) -> Result<V::Value, Never> {
        visitor.visit_enum(Variant { position: self.whole(variants.len() as u64 - 1) as u32, reader: self })
    }

    fn deserialize_any<V: Visitor<'a>>(self, _: V) -> Result<V::Value, Never> {
        unsupported()
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>> char string bytes byte_buf unit unit_struct map identifier ignored_any
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The fields of a struct or a tuple, which knows how many to ask for.
impl<'a> de::SeqAccess<'a> for &mut Reader<'a> {
    type Error = Never;

    #[inline(always)]
    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Never> {
        seed.deserialize(&mut **self).map(Some)
    }

    #[inline(always)]
    fn next_element<T: Deserialize<'a>>(&mut self) -> Result<Option<T>, Never> {
        T::deserialize(&mut **self).map(Some)
    }
}

struct List<'r, 'a> {
    reader: &'r mut Reader<'a>,
    left: usize,
}

impl<'a> de::SeqAccess<'a> for List<'_, 'a> {
    type Error = Never;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Never> {
        if self.left == 0 || self.reader.damaged {
            return Ok(None);
        }
        self.left -= 1;
        seed.deserialize(&mut *self.reader).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

struct Variant<'r, 'a> {
    reader: &'r mut Reader<'a>,
    position: u32,
}

impl<'a> de::EnumAccess<'a> for Variant<'_, 'a> {
    type Error = Never;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<(S::Value, Self), Never> {
        Ok((seed.deserialize(self.position.into_deserializer())?, self))
    }
}

impl<'a> de::VariantAccess<'a> for Variant<'_, 'a> {
    type Error = Never;

    fn unit_variant(self) -> Result<(), Never> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<S::Value, Never> {
        seed.deserialize(self.reader)
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, visitor: V) -> Result<V::Value, Never> {
        visitor.visit_seq(self.reader)
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Result<V::Value, Never> {
        visitor.visit_seq(self.reader)
    }
}
