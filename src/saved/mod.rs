//! The saved form of a detector. docs/state.md gives the layout, and how to add a version.

mod codec;
mod convert;
mod state;
mod v1;
mod v2;
mod v3;

use crc::{CRC_32_ISO_HDLC, Crc};

use self::codec::decode;
use crate::detector::Detector;
use crate::error::Error;

const MAGIC: &[u8; 4] = b"SHPT";
const VERSION: u16 = 3;
const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

impl Detector {
    /// Versioned, checksummed bytes from which [`restore`](Self::restore) continues as if nothing had stopped.
    pub fn save(&self) -> Vec<u8> {
        self.save_with_note("")
    }

    /// Saves with a caller's `note`, such as the names of the channels and categories.
    pub fn save_with_note(&self, note: &str) -> Vec<u8> {
        let mut bytes = [MAGIC.as_slice(), &VERSION.to_le_bytes(), &v3::write(note, &self.0)].concat();
        bytes.extend(CHECKSUM.checksum(&bytes).to_le_bytes());
        bytes
    }

    /// The detector that saved `bytes`, in this release or an earlier one.
    ///
    /// # Errors
    /// The bytes are foreign, newer, cut short or altered.
    pub fn restore(bytes: &[u8]) -> Result<Self, Error> {
        Self::restore_with_note(bytes).map(|(detector, _)| detector)
    }

    /// Restores, and returns the note that was saved.
    ///
    /// # Errors
    /// As for [`restore`](Self::restore).
    pub fn restore_with_note(bytes: &[u8]) -> Result<(Self, &str), Error> {
        let (version, rest) = read_header(bytes)?;
        let (payload, checksum) = rest.split_last_chunk().ok_or(damaged("it is cut short"))?;
        if CHECKSUM.checksum(&bytes[..bytes.len() - checksum.len()]) != u32::from_le_bytes(*checksum) {
            return Err(damaged("its checksum does not match, so it was cut short or altered"));
        }
        let decoded = match version {
            1 => decode::<(_, v1::State)>(payload).and_then(|(note, state)| Some((note, state.migrate()?))),
            2 => decode::<(_, v2::State)>(payload).and_then(|(note, state)| Some((note, state.migrate()?))),
            VERSION => v3::read(payload),
            _ => None,
        };
        let restored = decoded.and_then(|(note, saved)| Some((note, saved.restore()?)));
        let (note, mut state) = restored.ok_or(damaged("its contents do not describe a detector"))?;
        state.reserve();
        Ok((Self(state), note))
    }
}

fn damaged(cause: &'static str) -> Error {
    Error::Damaged { cause }
}

/// The format version, if this release reads it, and the bytes after it.
pub(crate) fn read_header(bytes: &[u8]) -> Result<(u16, &[u8]), Error> {
    let (version, rest) =
        bytes.strip_prefix(MAGIC).ok_or(Error::Foreign)?.split_first_chunk().ok_or(damaged("it is cut short"))?;
    match u16::from_le_bytes(*version) {
        found if found > VERSION => Err(Error::Newer { found, newest: VERSION }),
        version => Ok((version, rest)),
    }
}
