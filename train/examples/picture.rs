//! Draws the prior for docs/method.md. Usage: cargo run -p shiftpoint-train --example picture > docs/prior.svg

use shiftpoint_train::prior::draw;

const COLUMNS: usize = 4;
const ROWS: usize = 5;
const CELL: (usize, usize) = (240, 90);
const MARGIN: f64 = 8.0;

fn main() {
    let (width, height) = (COLUMNS * CELL.0, ROWS * CELL.1);
    println!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill="none">"#);
    println!(r#"<title>Draws from the prior</title><rect width="{width}" height="{height}" fill="white"/>"#);
    let draws = (0..).map(draw).filter(|draw| (100..500).contains(&draw.values.len()));
    for (nth, draw) in draws.take(COLUMNS * ROWS).enumerate() {
        let (low, high) =
            draw.values.iter().fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        let place =
            |cell: usize, size: usize, share: f64| (cell * size) as f64 + MARGIN + share * (size as f64 - 2.0 * MARGIN);
        let x = |at: usize| place(nth % COLUMNS, CELL.0, at as f64 / draw.values.len() as f64);
        let y = |share: f64| place(nth / COLUMNS, CELL.1, 1.0 - share);
        for change in draw.truth.iter().filter(|change| !change.is_faint) {
            println!(r##"<path d="M{:.1} {}V{}" stroke="#d55e00"/>"##, x(change.at), y(1.0), y(0.0));
        }
        let present = draw.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        let points: String = present
            .map(|(at, value)| format!("{:.1},{:.0} ", x(at), y((value - low) / (high - low).max(1e-9))))
            .collect();
        println!(r##"<polyline points="{points}" stroke="#223" stroke-width="0.6"/>"##);
    }
    println!("</svg>");
}
