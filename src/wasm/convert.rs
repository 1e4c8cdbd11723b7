//! Values and errors on their way across the boundary.

use js_sys::{Float64Array, Int32Array, RangeError, TypeError, Uint32Array};
use serde::Serialize;
use serde_wasm_bindgen::{Serializer, preserve};
use wasm_bindgen::prelude::*;

use crate::change::{Batch, Change};
use crate::detection::{Detection, Segment};
use crate::error::Error;
use crate::period::Cycle;
use crate::summary::Fitted;

/// Plain objects and arrays, with `null` for `None`.
pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// A batch's results as copies, with the rest of the `detection` that it is part of, if any.
pub fn batch_to_js(batch: &Batch, detection: Option<&Detection>) -> Result<JsValue, JsValue> {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Results<'a> {
        #[serde(with = "preserve")]
        classes: Int32Array,
        #[serde(with = "preserve")]
        run_lengths: Uint32Array,
        changes: &'a [Change],
        #[serde(skip_serializing_if = "Option::is_none")]
        segments: Option<&'a [Segment]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        cycles: Option<&'a [Cycle]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        fitted: Option<FittedArrays>,
    }
    #[derive(Serialize)]
    struct FittedArrays {
        #[serde(with = "preserve")]
        expected: Float64Array,
        #[serde(with = "preserve")]
        cycle: Float64Array,
    }
    let arrays =
        |fitted: &Fitted| FittedArrays { expected: fitted.expected[..].into(), cycle: fitted.cycle[..].into() };
    to_js(&Results {
        classes: batch.classes.as_slice().into(),
        run_lengths: batch.run_lengths.as_slice().into(),
        changes: &batch.changes,
        segments: detection.map(|whole| whole.segments.as_slice()),
        cycles: detection.map(|whole| whole.cycles.as_slice()),
        fitted: detection.and_then(|whole| whole.fitted.as_ref()).map(arrays),
    })
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let message = camel_case(&error.to_string());
        match error {
            Error::OptionUnused { .. }
            | Error::OptionConflict { .. }
            | Error::TimeMissing
            | Error::TimeUnexpected
            | Error::Foreign
            | Error::NoRandomness => TypeError::new(&message).into(),
            _ => RangeError::new(&message).into(),
        }
    }
}

/// Messages name options as Rust spells them, and hold no other underscore.
fn camel_case(message: &str) -> String {
    let mut capital = false;
    let recase = |letter: char| {
        let follows_underscore = std::mem::replace(&mut capital, letter == '_');
        (!capital).then(|| if follows_underscore { letter.to_ascii_uppercase() } else { letter })
    };
    message.chars().filter_map(recase).collect()
}
