//! The class of the window that ends at each row, learned as the rows arrive.
//!
//! A window of all channels joins the nearest class, or starts one if none is within the DP-means radius.

use serde::{Deserialize, Serialize};
use wide::f32x4;

use super::shape::{Shape, TAPS};
use super::signal::Window;
use super::stretch::shaped_channels;
use crate::classes::{Assignment, Restaurant};
use crate::durable::Classes;
use crate::numeric::lanes::greater;
use crate::options::Options;
use crate::stream::rows::Rows;

/// The squared radius is at least this. A plain sine then has a dozen or so classes.
const LEAST_RADIUS: f32 = 0.15;
/// It is also at least this many times the usual squared distance, so that noise does not start classes for ever.
const RADIUS_IN_NOISE: f32 = 2.5;
/// A centre, and the usual distance, are running means of at most this many windows.
const MEMORY: f32 = 128.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct OnlineClasses {
    pub restaurant: Restaurant,
    /// The window in hand and then each class's centre, with a shape for each channel.
    shapes: Vec<f32>,
    /// How many windows each centre is the mean of.
    weights: Vec<f32>,
    usual_distance: f32,
    windows_seen: f32,
    /// The last window's slot, and how many more rows share it. Windows are a sample apart.
    slot: usize,
    rows_left: usize,
}

impl OnlineClasses {
    pub fn new(options: &Options, width: usize) -> Self {
        let (restaurant, shapes) = (Restaurant::new(options.class_capacity()), vec![0.0; width * TAPS]);
        Self { restaurant, shapes, weights: Vec::new(), usual_distance: 0.0, windows_seen: 0.0, slot: 0, rows_left: 0 }
    }

    /// The `saved` classes, with flat centres that the first window to join each replaces.
    pub fn restore(saved: &Classes, options: &Options, width: usize) -> Self {
        Self {
            restaurant: Restaurant::restore(saved, options.class_capacity()),
            shapes: vec![0.0; (saved.classes.len() + 1) * width * TAPS],
            weights: vec![0.0; saved.classes.len()],
            ..Self::new(options, width)
        }
    }

    /// The class of the last of the first `end` rows, and whether that row has a window of its own.
    pub fn assign(&mut self, rows: &Rows, end: usize, window: Window, options: &Options) -> (Assignment, bool) {
        let is_new = self.rows_left == 0;
        if is_new {
            for channel in shaped_channels(rows) {
                // Until there is a whole window, the signal is taken to be flat.
                let cells = end.checked_sub(window.points()).map(|start| rows.cells(channel, start..end));
                let shape = cells.map_or_else(Shape::default, |cells| shape_of(cells, window));
                self.shapes.as_chunks_mut().0[channel] = shape.0;
            }
            (self.slot, self.rows_left) = (self.learn(rows.width() * TAPS, options.concentration()), window.spacing);
        }
        self.rows_left -= 1;
        (self.restaurant.seat(self.slot), is_new)
    }

    /// The slot of the class that the window in hand joins.
    fn learn(&mut self, length: usize, concentration: f64) -> usize {
        let (window, centres) = self.shapes.split_at(length);
        let (mut slot, mut least) = (0, f32::MAX);
        for (nth, centre) in centres.chunks_exact(length).enumerate() {
            let distance = squared_distance(window, centre);
            if distance < least {
                (slot, least) = (nth, distance);
            }
        }
        let radius = (RADIUS_IN_NOISE * self.usual_distance).max(LEAST_RADIUS) / concentration.sqrt().sqrt() as f32;
        let squares: f32 = window.iter().map(|tap| tap * tap).sum();
        if squares > 0.0 {
            self.windows_seen = (self.windows_seen + 1.0).min(MEMORY);
            self.usual_distance += (least.min(squares) - self.usual_distance) / self.windows_seen.max(TAPS as f32);
        }
        if self.weights.is_empty() || (least > radius && self.restaurant.can_open()) {
            slot = self.restaurant.open();
            self.weights.resize(self.weights.len().max(slot + 1), 0.0);
            self.shapes.resize((self.weights.len() + 1) * length, 0.0);
            self.weights[slot] = 0.0;
        }
        self.weights[slot] = (self.weights[slot] + 1.0).min(MEMORY);
        let ((window, centres), rate) = (self.shapes.split_at_mut(length), 1.0 / self.weights[slot]);
        centres[slot * length..].iter_mut().zip(window).for_each(|(centre, tap)| *centre += rate * (*tap - *centre));
        slot
    }

    pub fn is_sound(&self, options: &Options, width: usize, next_index: u64) -> bool {
        self.restaurant.is_sound(options.class_capacity(), next_index)
            && self.weights.len() == self.restaurant.len()
            && self.shapes.len() == (self.weights.len() + 1) * width * TAPS
            && (self.rows_left == 0 || self.slot < self.weights.len())
    }
}

fn squared_distance(a: &[f32], b: &[f32]) -> f32 {
    let mut sum = f32x4::ZERO;
    for (a, b) in a.as_chunks::<TAPS>().0.iter().zip(b.as_chunks::<TAPS>().0) {
        let square = |nth: usize| {
            let gap = f32x4::from(a.as_chunks::<4>().0[nth]) - f32x4::from(b.as_chunks::<4>().0[nth]);
            gap * gap
        };
        sum += (square(0) + square(1)) + (square(2) + square(3));
    }
    let [a, b, c, d] = sum.to_array();
    (a + b) + (c + d)
}

/// The shape of a window's cells. A missing cell repeats the one before.
fn shape_of(cells: &[f64], window: Window) -> Shape {
    let first = cells.iter().copied().find(|cell| !cell.is_nan()).unwrap_or(0.0);
    let (mut samples, mut held, mut largest) = ([0.0; TAPS], 0.0, f64::MIN_POSITIVE);
    let share = 0.25 / window.spacing as f64;
    let (mut tap, mut left) = (0, window.spacing);
    for &cell in cells {
        held = if cell.is_nan() { held } else { cell * share - first * share };
        largest = greater(largest, held.abs());
        samples[tap] += held;
        (tap, left) = if left == 1 { (tap + 1, window.spacing) } else { (tap, left - 1) };
    }
    let samples = &mut samples[..window.taps];
    let per_unit = 1.0 / largest;
    samples.iter_mut().for_each(|sample| *sample *= per_unit);
    let mut shape = Shape::centred(samples);
    shape.normalise(0.0);
    shape
}
