//! The chart of memory and speed on real columns, as SVG.

const LEFT: f64 = 150.0;
const TOP: f64 = 84.0;
const ROW: f64 = 28.0;
const BAR: f64 = 18.0;
/// The length of the longest bar of a panel, and the room after it.
const PANEL: f64 = 190.0;
const GAP: f64 = 60.0;

const TITLES: [&str; 3] = ["Memory: bytes a value", "Making: ns a value", "Decoding: ns a value"];

/// One way to store the columns.
pub struct Row {
    pub name: &'static str,
    pub is_ours: bool,
    /// For each of [`TITLES`].
    pub figures: [f64; 3],
}

fn text(x: f64, y: f64, anchor: &str, size: u32, words: &str) -> String {
    let words = words.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.0}' y='{y:.0}' text-anchor='{anchor}' font-size='{size}'>{words}</text>\n")
}

fn rect(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.0}' width='{width:.1}' height='{height:.0}' fill='{colour}'/>\n")
}

/// A panel of bars for each figure of `rows`, which were measured on `columns` columns.
pub fn draw(columns: usize, rows: &[Row]) -> String {
    let (width, height) = (LEFT + 3.0 * (PANEL + GAP), TOP + ROW * rows.len() as f64 + 6.0);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' font-family='sans-serif'>\n"
    );
    svg += &rect(0.0, 0.0, width, height, "white");
    let title =
        format!("{columns} real columns, each at its own length. Shorter is better; CompactVec is blue.");
    svg += &text(LEFT, 30.0, "start", 17, &title);
    let top = |position: usize| TOP + ROW * position as f64;
    for (position, row) in rows.iter().enumerate() {
        svg += &text(LEFT - 10.0, top(position) + 14.0, "end", 14, row.name);
    }
    for (panel, title) in TITLES.into_iter().enumerate() {
        let left = LEFT + panel as f64 * (PANEL + GAP);
        let longest = rows.iter().map(|row| row.figures[panel]).fold(0.0, f64::max);
        svg += &text(left, TOP - 14.0, "start", 15, title);
        for (position, row) in rows.iter().enumerate() {
            let (figure, colour) = (row.figures[panel], if row.is_ours { "#08519c" } else { "#bdbdbd" });
            let length = PANEL * figure / longest;
            svg += &rect(left, top(position), length, BAR, colour);
            svg += &text(left + length + 5.0, top(position) + 14.0, "start", 13, &format!("{figure:.2}"));
        }
    }
    svg + "</svg>\n"
}
