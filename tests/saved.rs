//! Saved state: old fixtures open, and no bytes lead to a panic.
#![cfg(not(target_arch = "wasm32"))]

use crc::{CRC_32_ISO_HDLC, Crc};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use shiftpoint::{ChannelType, Detector, Error, Method, Options, Scenario, Simulator, Waveform};

const METHODS: [Method; 4] = [Method::Adaptive, Method::Paper, Method::Fixed, Method::Bocpd];

fn hours(span: std::ops::Range<u64>) -> Vec<f64> {
    span.map(|hour| hour as f64 * 3.6e6).collect()
}

/// A detector that has seen `seen` rows of a scenario, with times if it is cyclic, and the rows that come next.
fn midstream(method: Method, scenario: Scenario, seen: u64) -> (Detector, Vec<f64>) {
    let mut simulator = Simulator::new(scenario, Some(seen)).unwrap();
    let types: Vec<ChannelType> = simulator.channels().into_iter().map(|(_, kind)| kind).collect();
    let (width, mut options) = (types.len(), Options::default());
    (options.method, options.channels, options.max_runs) = (method, Some(types), Some(9));
    options.waveform = (scenario == Scenario::Waveform).then_some(Waveform::Auto);
    let mut detector = Detector::new(options).unwrap();
    let cells = simulator.next_rows(seen).unwrap().cells;
    match scenario {
        Scenario::Cyclic => detector.push_many_at(&cells, width, &hours(0..seen)).unwrap(),
        _ => detector.push_many(&cells, width).unwrap(),
    };
    simulator.inject_change();
    (detector, simulator.next_rows(80).unwrap().cells)
}

/// Each saved file of every format, with rows that fit it.
fn fixtures() -> impl Iterator<Item = (Vec<u8>, Vec<f64>)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "shiftpoint"));
    paths.sort();
    paths.into_iter().map(|path| {
        let saved = std::fs::read(path).unwrap();
        let width = Detector::restore(&saved).unwrap().channels().len();
        (saved, vec![1.0; 40 * width])
    })
}

/// The state as another engine would have saved it, with a checksum that is yet to be mended.
fn under_another_id(saved: &[u8]) -> Vec<u8> {
    let mut bytes = saved.to_vec();
    for id in ["adaptive/", "paper/", "waveform/"] {
        if let Some(at) = saved.windows(id.len()).position(|window| window == id.as_bytes()) {
            bytes[at + id.len()] = b'0';
        }
    }
    bytes
}

/// Alters a few bytes and mends the checksum, so that the decoder and its checks are reached.
fn mutate(saved: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut bytes = saved[..saved.len() - 4].to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(6..bytes.len());
        let end = bytes.len().min(at + 8);
        match random.random_range(0..7) {
            0 => bytes[at] = random.random(),
            1 => bytes[at] = bytes[at].wrapping_add([1, 255][random.random_range(0..2)]),
            2 => bytes[at..end].fill([0, 255][random.random_range(0..2)]),
            3 => drop(bytes.splice(at..at, [255, 255, 255, 255, 15])),
            4 => drop(bytes.remove(at)),
            _ => {
                let odd = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, 0.5, 1e300][random.random_range(0..6)];
                bytes[at..end].copy_from_slice(&odd.to_le_bytes()[..end - at]);
            }
        }
    }
    bytes.extend(Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&bytes).to_le_bytes());
    bytes
}

/// `FUZZ_CASES` sets how many mutations are tried. `npm run fuzz` does the same to the built package.
#[test]
fn mutated_state_is_refused_or_runs_without_a_panic() {
    let cases: usize = std::env::var("FUZZ_CASES").map_or(40_000, |cases| cases.parse().unwrap());
    let starts: Vec<(Vec<u8>, Vec<f64>)> = METHODS
        .into_iter()
        .flat_map(|method| [(method, Scenario::Steps), (method, Scenario::Mixed)])
        .flat_map(|(method, scenario)| [0, 5, 40].map(|seen| midstream(method, scenario, seen)))
        .chain(METHODS.into_iter().flat_map(|method| [5, 750].map(|seen| midstream(method, Scenario::Cyclic, seen))))
        .chain([5, 250].map(|seen| midstream(Method::Adaptive, Scenario::Waveform, seen)))
        .map(|(detector, next)| (detector.save(), next))
        .chain(fixtures())
        .flat_map(|(saved, next)| [(under_another_id(&saved), next.clone()), (saved, next)])
        .collect();
    let (mut random, mut accepted) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for (saved, next) in starts.iter().cycle().take(cases) {
        if let Ok(mut detector) = Detector::restore(&mutate(saved, &mut random)) {
            accepted += 1;
            let _ = (detector.posterior(), detector.classes());
            let width = detector.channels().len().max(1);
            let times = hours(1000..1000 + (next.len() / width) as u64);
            let _ = detector.push_many(next, width).or_else(|_| detector.push_many_at(next, width, &times));
            let _ = (detector.posterior(), detector.classes(), detector.cycles(), detector.save());
            detector.reset();
        }
    }
    println!("{accepted} of {cases} mutations were accepted");
    assert!(accepted > cases / 10 && accepted < cases);
}

#[test]
fn every_truncation_and_every_altered_byte_is_refused() {
    let saved = midstream(Method::Adaptive, Scenario::Steps, 20).0.save();
    for at in 0..saved.len() {
        let mut altered = saved.clone();
        altered[at] ^= 1 << (at % 8);
        assert!(Detector::restore(&altered).is_err() && Detector::restore(&saved[..at]).is_err(), "byte {at}");
    }
    assert_eq!(Detector::restore(b"PK\x03\x04 a zip file").unwrap_err(), Error::Foreign);
    assert_eq!(Detector::restore(b"SHPT\x09\0....").unwrap_err(), Error::Newer { found: 9, newest: 3 });
}

#[test]
fn indices_stay_right_past_two_to_the_thirty_second() {
    let far = (1 << 32) + 5;
    for method in METHODS {
        let mut options = Options::default();
        (options.method, options.channels, options.lambda) = (method, Some(vec![ChannelType::Binary]), Some(100.0));
        let mut detector = Detector::new(options).unwrap();
        detector.skip(far).unwrap();
        let batch = detector.push_many(&[[0.0; 60], [1.0; 60]].concat(), 1).unwrap();
        assert_eq!(batch.changes.iter().map(|change| change.index).collect::<Vec<_>>(), [far + 60], "{method:?}");
        assert_eq!(batch.run_lengths[0], u32::MAX);
        let step = Detector::restore(&detector.save()).unwrap().push(&[1.0]).unwrap();
        assert_eq!((step.index, step.run_length), (far + 120, 60));
        assert!(matches!(detector.skip(1 << 53), Err(Error::Limit { what: "observations", .. })));
    }
}

#[test]
fn a_refused_batch_changes_nothing() {
    let (mut detector, _) = midstream(Method::Adaptive, Scenario::Mixed, 40);
    let saved = detector.save();
    for (channel, found) in [(0, f64::INFINITY), (1, -1.0), (2, 2.0), (3, 0.5), (3, 10_000.0)] {
        let mut cells = [1.0; 8];
        cells[4 + channel] = found;
        assert!(matches!(detector.push_many(&cells, 4), Err(Error::Cell { row: 1, channel: c, .. }) if c == channel));
    }
    assert_eq!(detector.push_many(&[1.0; 6], 4).unwrap_err(), Error::RowWidth { row: 1, found: 2, expected: 4 });
    assert_eq!(detector.push(&[1.0]).unwrap_err(), Error::RowWidth { row: 0, found: 1, expected: 4 });
    assert_eq!(detector.save(), saved);
}

#[test]
fn refused_times_change_nothing() {
    let (mut detector, _) = midstream(Method::Adaptive, Scenario::Cyclic, 2);
    let (saved, now) = (detector.save(), 3.6e6);
    let mut refusal = |times: &[f64]| detector.push_many_at(&[1.0, 2.0], 1, times).unwrap_err();
    assert_eq!(refusal(&[now]), Error::TimeCount { found: 1, expected: 2 });
    assert_eq!(refusal(&[0.0, now]), Error::TimeOrder { row: 0, found: 0.0, previous: now });
    assert_eq!(refusal(&[2.0 * now, now]), Error::TimeOrder { row: 1, found: now, previous: 2.0 * now });
    assert_eq!(refusal(&[now, 1e16]), Error::TimeRange { row: 1, found: 1e16 });
    assert!(matches!(refusal(&[f64::NAN, now]), Error::TimeRange { row: 0, .. }));
    assert_eq!(detector.push(&[1.0]).unwrap_err(), Error::TimeMissing);
    assert!(matches!(detector.push_at(&[f64::INFINITY], 2.0 * now), Err(Error::Cell { .. })));
    assert_eq!(detector.save(), saved);
    assert_eq!(detector.push_at(&[1.0], now).unwrap().index, 2);
}
