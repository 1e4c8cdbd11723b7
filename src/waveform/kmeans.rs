//! Classes for a stretch of windows, by two rounds of k-means.

use wide::f32x4;

use super::shape::{Shape, TAPS};

/// The first round sees this many windows for each class.
const SAMPLED: usize = 8;

/// Each window's class, and each class's size and mean.
pub struct Clustering {
    pub classes: Vec<u8>,
    pub sizes: Vec<f32>,
    pub centres: Vec<Shape>,
}

/// Four centres, one to a lane, so that no distance needs a sum across lanes.
#[derive(Clone, Copy, Default)]
struct Quartet {
    taps: [[f32; 4]; TAPS],
    half_squares: [f32; 4],
}

/// Sorts `shapes`, of which there is at least one, into about twice the root of their number of classes.
pub fn cluster(shapes: &[Shape]) -> Clustering {
    let count = 4 * ((shapes.len() as f64).sqrt() as usize / 2).clamp(1, 64);
    // Multiples of the golden ratio cover the stretch evenly, and keep in step with no period.
    let scattered = |nth: usize| shapes[((nth as f64 * 0.618_033_988_75).fract() * shapes.len() as f64) as usize];
    let sample: Vec<Shape> = (0..(count + SAMPLED * count)).map(scattered).collect();
    let (seeds, sample) = sample.split_at(count);
    lloyd_round(shapes, &lloyd_round(sample, seeds).centres)
}

fn lloyd_round(shapes: &[Shape], centres: &[Shape]) -> Clustering {
    let mut quartets = vec![Quartet::default(); centres.len() / 4];
    for (class, centre) in centres.iter().enumerate() {
        let (quartet, lane) = (&mut quartets[class / 4], class % 4);
        quartet.taps.iter_mut().zip(centre.0).for_each(|(lanes, tap)| lanes[lane] = tap);
        quartet.half_squares[lane] = centre.dot(centre) / 2.0;
    }
    let mut next =
        Clustering { classes: vec![0; shapes.len()], sizes: vec![0.0; centres.len()], centres: centres.into() };
    for (shape, class) in shapes.iter().zip(&mut next.classes) {
        let nearest = nearest(&quartets, shape);
        *class = nearest as u8;
        next.sizes[nearest] += 1.0;
        let (centre, rate) = (&mut next.centres[nearest], 1.0 / next.sizes[nearest]);
        centre.scale(1.0 - rate);
        centre.add_scaled(shape, rate);
    }
    next
}

/// The nearest centre c to x is the one with the greatest x·c − |c|² / 2.
fn nearest(quartets: &[Quartet], shape: &Shape) -> usize {
    let taps = shape.0.map(f32x4::splat);
    let (mut best, mut best_class) = (f32x4::splat(f32::MIN), f32x4::ZERO);
    let mut class = f32x4::from([0.0, 1.0, 2.0, 3.0]);
    for quartet in quartets {
        let mut sums = [-f32x4::from(quartet.half_squares), f32x4::ZERO];
        for tap in 0..TAPS {
            sums[tap % 2] += taps[tap] * f32x4::from(quartet.taps[tap]);
        }
        let closeness = sums[0] + sums[1];
        let closer = closeness.simd_gt(best);
        (best, best_class) = (closer.select(closeness, best), closer.select(class, best_class));
        class += f32x4::splat(4.0);
    }
    let best = best.to_array();
    best_class.to_array()[(1..4).fold(0, |lead, lane| if best[lane] > best[lead] { lane } else { lead })] as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_window_joins_the_centre_that_a_plain_search_finds() {
        let shape = |nth: usize| Shape(std::array::from_fn(|tap| libm::sinf((nth * nth + 7 * nth * tap + tap) as f32)));
        let (centres, shapes): (Vec<_>, Vec<_>) = ((0..24).map(shape).collect(), (24..300).map(shape).collect());
        for (shape, class) in shapes.iter().zip(lloyd_round(&shapes, &centres).classes) {
            let distance = |centre: &Shape| centre.0.iter().zip(shape.0).map(|(a, b)| (a - b) * (a - b)).sum::<f32>();
            assert!(centres.iter().all(|centre| distance(&centres[usize::from(class)]) <= distance(centre) + 1e-4));
        }
    }
}
