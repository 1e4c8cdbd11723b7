//! Options from an object whose names and types are already checked. serde's error messages would link in the
//! formatting of floats, so the fields are read directly.

use js_sys::{Array, Float64Array, Reflect};
use wasm_bindgen::prelude::*;

use crate::{Birth, ChannelType, Direction, Method, Options, Period, Waveform};

/// Choices arrive as positions in the lists of js/options.ts.
pub fn read_options(object: &JsValue) -> Options {
    use ChannelType::{Binary, Category, Count, Real};
    use Method::{Adaptive, Bocpd, Fixed, Paper};

    let field = |name: &str| Reflect::get(object, &name.into()).unwrap_or_default();
    let number = |name| field(name).as_f64();
    let whole = |name| number(name).map(|value| value as u64);
    let list = |name| Some(field(name)).filter(JsValue::is_object).map(|list| Float64Array::new(&list).to_vec());
    let types =
        |positions: Vec<f64>| positions.into_iter().map(|at| choose(&[Real, Count, Binary, Category], at)).collect();
    let directions = |positions: Vec<f64>| {
        positions.into_iter().map(|at| choose(&[Direction::Both, Direction::Up, Direction::Down], at)).collect()
    };
    Options {
        method: number("method").map_or(Adaptive, |at| choose(&[Adaptive, Paper, Fixed, Bocpd], at)),
        sensitivity: number("sensitivity"),
        channels: list("channels").map(types),
        lambda: number("lambda"),
        alpha: number("alpha"),
        classes: whole("classes"),
        birth: number("birth").map(|at| choose(&[Birth::Always, Birth::Sampled], at)),
        seed: whole("seed"),
        mean_rate: number("meanRate"),
        variance_rate: number("varianceRate"),
        rate_decay: number("rateDecay"),
        center: list("center"),
        scale: list("scale"),
        max_runs: whole("maxRuns"),
        max_classes: whole("maxClasses"),
        period: Some(field("period")).filter(JsValue::is_object).map(|list| read_periods(list.unchecked_ref())),
        min_shift: list("minShift"),
        min_relative_shift: list("minRelativeShift"),
        direction: list("direction").map(directions),
        min_length: whole("minLength"),
        max_changes: whole("maxChanges"),
        waveform: whole("waveform").map(Waveform::Window).or(field("waveform").is_truthy().then_some(Waveform::Auto)),
        fitted: field("fitted").is_truthy(),
    }
}

/// Each period arrives as its number of points, or as its name.
fn read_periods(list: &Array) -> Vec<Period> {
    let names = [("hour", Period::Hour), ("day", Period::Day), ("week", Period::Week), ("year", Period::Year)];
    let read = |item: JsValue| {
        let named = names.iter().find(|(name, _)| item == JsValue::from_str(name));
        named.map_or(Period::Points(item.as_f64().unwrap_or(f64::NAN)), |&(_, period)| period)
    };
    list.iter().map(read).collect()
}

fn choose<T: Copy>(choices: &[T], position: f64) -> T {
    choices[position as usize % choices.len()]
}
