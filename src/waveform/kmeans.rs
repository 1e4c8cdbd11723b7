//! Classes for a stretch of windows, by two rounds of k-means.

use wide::bytemuck::cast;
use wide::{f32x8, i16x8, i32x4};

use super::shape::{Shape, TAPS};

/// The first round sees this many windows for each class.
const SAMPLED: usize = 8;
/// 1 in fixed point. No shape is longer, so no sum overflows.
const ONE: f32 = 16384.0;

/// Each window's class, and each class's size and mean.
pub struct Clustering {
    pub classes: Vec<u8>,
    pub sizes: Vec<f32>,
    pub centres: Vec<Shape>,
}

/// Four centres in fixed point, laid out so that one instruction multiplies two taps of each and adds the products.
#[derive(Clone, Copy, Default)]
struct Quartet {
    pairs: [[i32; 4]; TAPS / 2],
    half_squares: [i32; 4],
}

/// Sorts `shapes`, of which there is at least one, into about twice the root of their number of classes.
pub fn cluster(shapes: &[Shape]) -> Clustering {
    let count = 4 * ((shapes.len() as f64).sqrt() as usize / 2).clamp(1, 64);
    // Multiples of the golden ratio cover the stretch evenly, and keep in step with no period.
    let scattered = |nth: usize| shapes[((nth as f64 * 0.618_033_988_75).fract() * shapes.len() as f64) as usize];
    let sample: Vec<Shape> = (0..count + SAMPLED * count).map(scattered).collect();
    let (seeds, sample) = sample.split_at(count);
    lloyd_round(shapes, &lloyd_round(sample, seeds).centres)
}

fn lloyd_round(shapes: &[Shape], centres: &[Shape]) -> Clustering {
    let mut quartets = vec![Quartet::default(); centres.len() / 4];
    for (class, centre) in centres.iter().enumerate() {
        let (quartet, lane) = (&mut quartets[class / 4], class % 4);
        for (lanes, pair) in quartet.pairs.iter_mut().zip(fixed_point(centre)) {
            lanes[lane] = pair;
        }
        quartet.half_squares[lane] = (centre.dot(centre) * ONE * ONE / 2.0) as i32;
    }
    let (mut classes, mut sizes, mut centres) = (vec![0; shapes.len()], vec![0.0; centres.len()], centres.to_vec());
    for (shape, class) in shapes.iter().zip(&mut classes) {
        *class = nearest(&quartets, shape);
        let class = usize::from(*class);
        sizes[class] += 1.0;
        centres[class].blend(1.0 - 1.0 / sizes[class], shape, 1.0 / sizes[class]);
    }
    Clustering { classes, sizes, centres }
}

/// The taps as 16-bit numbers, in pairs.
fn fixed_point(shape: &Shape) -> [i32; TAPS / 2] {
    let halves = cast::<_, [f32x8; 2]>(shape.0);
    cast(halves.map(|half| i16x8::from_i32x8_saturate((half * ONE).fast_round_int())))
}

/// The nearest centre c to x is the one with the greatest x·c − |c|² / 2.
fn nearest(quartets: &[Quartet], shape: &Shape) -> u8 {
    let pairs: [i16x8; TAPS / 2] = fixed_point(shape).map(|pair| cast(i32x4::splat(pair)));
    let (mut best, mut classes) = (i32x4::splat(i32::MIN), i32x4::from([0, 1, 2, 3]));
    for quartet in quartets {
        let mut closeness = -i32x4::from(quartet.half_squares);
        for (pair, lanes) in pairs.iter().zip(&quartet.pairs) {
            closeness += pair.dot(cast(*lanes));
        }
        // Each closeness carries its class in its lowest byte, so one maximum finds both.
        best = best.max(closeness & i32x4::splat(!0xff) | classes);
        classes += i32x4::splat(4);
    }
    best.reduce_max() as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_window_joins_the_centre_that_a_plain_search_finds() {
        let shape = |nth: usize| Shape(std::array::from_fn(|tap| libm::sinf((nth * nth + 7 * nth * tap) as f32) / 4.0));
        let (centres, shapes): (Vec<_>, Vec<_>) = ((0..24).map(shape).collect(), (24..300).map(shape).collect());
        for (shape, class) in shapes.iter().zip(lloyd_round(&shapes, &centres).classes) {
            let distance = |centre: &Shape| centre.0.iter().zip(shape.0).map(|(a, b)| (a - b) * (a - b)).sum::<f32>();
            assert!(centres.iter().all(|centre| distance(&centres[usize::from(class)]) <= distance(centre) + 1e-3));
        }
    }
}
