//! One channel as evenly spaced samples, and the windows that they make.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::shape::{Shape, TAPS};
use crate::stream::rows::Rows;

/// A gap of up to this many points is bridged by a line. No window crosses a longer one.
const LONGEST_BRIDGE: f64 = 8.0;
/// A move from one point to the next is held to this many large ones, so that a glitch cannot drown the rest.
const LARGEST_MOVE: f64 = 1e4;
/// In the average length of a window, none counts for more than this many large moves for each point of a sample.
const LONGEST_COUNTED: f32 = 64.0;
/// A window this much flatter than the average is not magnified to full size.
const FLAT: f32 = 0.15;
/// The noise in a dithered window, as a share of the third difference.
const BLUR: f64 = 0.05;

/// A window holds `taps` samples, each the mean of `spacing` points.
#[derive(Clone, Copy)]
pub struct Window {
    pub spacing: usize,
    pub taps: usize,
}

impl Window {
    /// The nearest to a length in points.
    pub fn of(points: usize) -> Self {
        let spacing = points.div_ceil(TAPS);
        Self { spacing, taps: (points + spacing / 2) / spacing }
    }

    pub fn points(self) -> usize {
        self.spacing * self.taps
    }
}

/// A channel's points, in units of its own and with short gaps bridged.
#[derive(Default)]
pub struct Signal {
    values: Vec<f64>,
    /// The row of each value, or the next row where it was bridged.
    rows: Vec<u32>,
    /// Where each unbroken piece ends.
    ends: Vec<usize>,
}

impl Signal {
    /// Each of `spans` starts a new piece.
    pub fn read(rows: &Rows, channel: usize, spans: &[Range<usize>]) -> Self {
        // The moves come first, as they have no offset and can be clipped.
        let mut signal = Self::default();
        for span in spans {
            let (mut last_index, mut last) = (f64::MIN, 0.0);
            for (row, &cell) in span.clone().zip(rows.cells(channel, span.clone())).filter(|(_, cell)| !cell.is_nan()) {
                let (mut steps, mut rise) = (rows.indices[row] - last_index, cell / 2.0 - last / 2.0);
                if steps > LONGEST_BRIDGE + 1.0 {
                    signal.ends.push(signal.values.len());
                    (steps, rise) = (1.0, 0.0);
                }
                for _ in 0..steps as u32 {
                    signal.values.push(rise / steps);
                    signal.rows.push(row as u32);
                }
                (last_index, last) = (rows.indices[row], cell);
            }
        }
        signal.ends.push(signal.values.len());
        let (unit, mut level) = (1.0 / large_move(&signal.values), 0.0);
        for value in &mut signal.values {
            level += (*value * unit).clamp(-LARGEST_MOVE, LARGEST_MOVE);
            *value = level;
        }
        signal
    }

    /// The windows that suit the signal, from its Allan variance: the mean square difference between neighbouring
    /// means of L points. As L doubles, that falls while noise averages out, rises to a peak at the size of the
    /// wave's features, and falls faster than 1 / L once L holds whole cycles.
    pub fn windows(&self) -> Vec<Window> {
        let (mut trough, mut peak, mut previous, mut most_energy) = (1, 1, f64::MAX, 0.0);
        // Means of `length` points. Past a length of 1 they overlap by half.
        let (mut means, mut length) = (self.values.clone(), 1);
        while 4 * length <= self.values.len() {
            let lag = length.min(2);
            let squares: f64 = means.iter().zip(&means[lag..]).map(|(a, b)| (a - b) * (a - b)).sum();
            let variance = squares / (means.len() - lag) as f64;
            let energy = variance * length as f64;
            if variance > previous {
                (trough, peak) = (if peak == 1 { length / 2 } else { trough }, length);
            } else if peak > 1 || energy < most_energy / 2.0 {
                break;
            }
            (previous, most_energy) = (variance, energy.max(most_energy));
            let count = (means.len() - 1) / lag;
            (0..count).for_each(|nth| means[nth] = (means[lag * nth] + means[lag * nth + lag]) / 2.0);
            means.truncate(count);
            length *= 2;
        }
        // The coarse window holds most of a cycle. The fine one averages points only to quieten noise or to fit a slow
        // wave. Before the peak has been passed, the wave has yet to repeat, and its parts are not to be compared.
        let coarse = peak / 8;
        let fine = if length == 2 * peak && 4 * length > self.values.len() {
            coarse
        } else {
            trough.min(coarse).max(peak / 64)
        };
        let [fine, coarse] = [fine, coarse].map(|spacing| Window { spacing: spacing.max(1), taps: TAPS });
        if coarse.spacing > fine.spacing { vec![fine, coarse] } else { vec![fine] }
    }

    /// The shape of each window, and the row at its middle. With `dither`, each is read a random part of a sample late.
    pub fn shapes(&self, window: Window, dither: bool) -> (Vec<Shape>, Vec<u32>) {
        let Window { spacing, taps } = window;
        let (mut shapes, mut middles) = (Vec::with_capacity(self.values.len() / spacing), Vec::new());
        let (mut random, mut total_length) = (Xoshiro256PlusPlus::seed_from_u64(0), 0.0);
        for piece in self.ends.windows(2) {
            let blocks = self.values[piece[0]..piece[1]].chunks_exact(spacing);
            let samples: Vec<f64> = blocks.map(|block| block.iter().sum::<f64>() / spacing as f64).collect();
            for (first, around) in samples.windows(taps + 3).enumerate() {
                let shape = if dither { dithered(around, random.random()) } else { Shape::centred(&around[1..=taps]) };
                total_length += shape.dot(&shape).sqrt().min(LONGEST_COUNTED * spacing as f32);
                shapes.push(shape);
                middles.push(self.rows[piece[0] + (first + 1 + taps / 2) * spacing]);
            }
        }
        let floor = FLAT * total_length / shapes.len() as f32;
        shapes.iter_mut().for_each(|shape| shape.normalise(floor));
        (shapes, middles)
    }
}

/// The window that starts a random part of a sample after the second of `samples`, by cubic interpolation. That is
/// inexact where the signal is rough, so noise the size of the third difference hides its error.
fn dithered(samples: &[f64], mut random: u64) -> Shape {
    let delay = f64::from((random >> 32) as u32) / f64::from(u32::MAX);
    let [a, b, c, d] = [delay + 1.0, delay, delay - 1.0, delay - 2.0];
    let weights = [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0];
    let mut taps = [0.0; TAPS];
    for (tap, four) in taps.iter_mut().zip(samples.windows(4)) {
        *tap = weights[0] * four[0] + weights[1] * four[1] + weights[2] * four[2] + weights[3] * four[3];
        let roughness = four[3] - four[0] + 3.0 * (four[1] - four[2]);
        *tap += roughness * if random & 1 == 0 { BLUR } else { -BLUR };
        random >>= 1;
    }
    Shape::centred(&taps[..samples.len() - 3])
}

/// The 99th percentile of the sizes of the moves that are not 0, rounded down to a power of two.
fn large_move(moves: &[f64]) -> f64 {
    let mut by_exponent = [0_u32; 2048];
    moves.iter().for_each(|rise| by_exponent[(rise.to_bits() >> 52) as usize % 2048] += 1);
    let (mut exponent, mut larger) = (2046, 0);
    while exponent > 1 && 100 * (larger + by_exponent[exponent] as usize) <= moves.len() - by_exponent[0] as usize {
        (larger, exponent) = (larger + by_exponent[exponent] as usize, exponent - 1);
    }
    f64::from_bits((exponent as u64) << 52)
}
