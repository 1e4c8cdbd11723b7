//! Values to bytes.

use serde::ser::{self, Impossible, Serialize};

use super::{Never, unsupported};

/// Adds `value` to the end of `bytes`.
pub fn write(value: &impl Serialize, bytes: Vec<u8>) -> Vec<u8> {
    let mut writer = Writer(bytes);
    let Ok(()) = value.serialize(&mut writer);
    writer.0
}

struct Writer(Vec<u8>);

impl Writer {
    #[inline(never)]
    fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    #[inline(never)]
    fn double(&mut self, number: f64) {
        self.bytes(&number.to_le_bytes());
    }

    #[inline(never)]
    fn whole(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn signed(&mut self, number: i64) {
        self.whole((number << 1 ^ number >> 63) as u64);
    }
}

/// Defines each `method` to write what it is given, and nothing more.
macro_rules! leaves {
    ($writer:ident; $($method:ident($($name:tt: $kind:ty),*) => $write:expr;)*) => {$(
        #[inline(always)]
        fn $method($writer, $($name: $kind),*) -> Result<(), Never> {
            $write;
            Ok(())
        }
    )*};
}

impl ser::Serializer for &mut Writer {
    type Ok = ();
    type Error = Never;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;
    type SerializeMap = Impossible<(), Never>;

    leaves! {
        self;
        serialize_bool(flag: bool) => self.whole(flag.into());
        serialize_u8(number: u8) => self.bytes(&[number]);
        serialize_u16(number: u16) => self.whole(number.into());
        serialize_u32(number: u32) => self.whole(number.into());
        serialize_u64(number: u64) => self.whole(number);
        serialize_i8(number: i8) => self.bytes(&[number as u8]);
        serialize_i16(number: i16) => self.signed(number.into());
        serialize_i32(number: i32) => self.signed(number.into());
        serialize_i64(number: i64) => self.signed(number);
        serialize_f32(number: f32) => self.bytes(&number.to_le_bytes());
        serialize_f64(number: f64) => self.double(number);
        serialize_none() => self.whole(0);
        serialize_unit_variant(_: &str, position: u32, _: &str) => self.whole(position.into());
    }

    fn serialize_str(self, text: &str) -> Result<(), Never> {
        self.whole(text.len() as u64);
        self.bytes(text.as_bytes());
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Never> {
        self.whole(1);
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<(), Never> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: &str, position: u32, _: &str, value: &T) -> Result<(), Never>
    where
        T: Serialize + ?Sized,
    {
        self.whole(position.into());
        value.serialize(self)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self, Never> {
        self.whole(length.unwrap_or_else(|| unsupported()) as u64);
        Ok(self)
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, Never> {
        Ok(self)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Self, Never> {
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Self, Never> {
        Ok(self)
    }

    fn serialize_tuple_variant(self, _: &str, position: u32, _: &str, _: usize) -> Result<Self, Never> {
        self.whole(position.into());
        Ok(self)
    }

    fn serialize_struct_variant(self, _: &str, position: u32, _: &str, _: usize) -> Result<Self, Never> {
        self.whole(position.into());
        Ok(self)
    }

    fn serialize_char(self, _: char) -> Result<(), Never> {
        unsupported()
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<(), Never> {
        unsupported()
    }

    fn serialize_unit(self) -> Result<(), Never> {
        unsupported()
    }

    fn serialize_unit_struct(self, _: &str) -> Result<(), Never> {
        unsupported()
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap, Never> {
        unsupported()
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The parts of a list, a tuple or a struct follow one another, with no names and nothing between them.
macro_rules! parts {
    ($($whole:ident::$method:ident($($key:ty)?);)*) => {$(
        impl ser::$whole for &mut Writer {
            type Ok = ();
            type Error = Never;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? part: &T) -> Result<(), Never> {
                part.serialize(&mut **self)
            }

            fn end(self) -> Result<(), Never> {
                Ok(())
            }
        }
    )*};
}

parts! {
    SerializeSeq::serialize_element();
    SerializeTuple::serialize_element();
    SerializeTupleStruct::serialize_field();
    SerializeTupleVariant::serialize_field();
    SerializeStruct::serialize_field(&str);
    SerializeStructVariant::serialize_field(&str);
}
