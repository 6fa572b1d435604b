//! The chart of bytes a value for each kind of real column, as SVG.

use crate::kinds::Kind;

const LEFT: f64 = 250.0;
const TOP: f64 = 100.0;
const BAR: f64 = 13.0;
/// The height of one kind's bars, with the gap after them.
const ROW: f64 = 3.0 * BAR + 12.0;
/// The length of a bar of one byte.
const BYTE: f64 = 62.0;

/// The name and the colour for each of [`Kind::bytes`].
const BARS: [(&str, &str); 3] = [
    ("compact-vec, which can be written to", "#08519c"),
    ("Vortex, read-only", "#969696"),
    ("pco, read-only", "#cccccc"),
];

fn text([x, y]: [f64; 2], anchor: &str, size: u32, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.0}' y='{y:.0}' text-anchor='{anchor}' font-size='{size}'>{words}</text>\n")
}

fn rect([x, y]: [f64; 2], width: f64, height: f64, colour: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.0}' width='{width:.1}' height='{height:.0}' fill='{colour}'/>\n")
}

pub fn draw(kinds: &[Kind]) -> String {
    let (plain, bottom) = (LEFT + 8.0 * BYTE, TOP + ROW * kinds.len() as f64);
    let (width, height) = (plain + 30.0, bottom + 6.0);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-family='sans-serif'>\n"
    );
    svg += &rect([0.0; 2], width, height, "white");
    svg += &text(
        [20.0, 30.0],
        "start",
        18,
        "Bytes a value on real columns, with no bit lost. Shorter is better.",
    );
    for ((name, colour), left) in BARS.into_iter().zip([20.0, 320.0, 490.0]) {
        svg += &rect([left, 48.0], BAR, BAR, colour);
        svg += &text([left + BAR + 6.0, 60.0], "start", 14, name);
    }
    svg += &rect([plain, TOP - 6.0], 2.0, bottom - TOP, "#a50f15");
    svg += &text([plain + 2.0, TOP - 12.0], "end", 14, "Vec<f64> or Vec<i64>: 8");
    for (position, kind) in kinds.iter().enumerate() {
        let top = TOP + ROW * position as f64;
        let name = format!("{} ({})", kind.name, kind.columns);
        svg += &text([LEFT - 10.0, top + 1.5 * BAR + 5.0], "end", 14, &name);
        for (at, (bytes, (_, colour))) in kind.bytes.into_iter().zip(BARS).enumerate() {
            let (top, length) = (top + BAR * at as f64, BYTE * bytes.unwrap_or(0.0));
            let label = bytes.map_or("not measured".to_owned(), |bytes| format!("{bytes:.2}"));
            svg += &rect([LEFT, top], length, BAR - 1.0, colour);
            svg += &text([LEFT + length + 4.0, top + BAR - 3.0], "start", 11, &label);
        }
    }
    svg + "</svg>\n"
}
