//! The curves of recovery, as SVG.

const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];
const PERCENTS: [f64; 7] = [1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0];
/// The edges of the area that the curves are in.
const LEFT: f64 = 64.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 166.0;

pub struct Curve {
    pub name: String,
    /// Errors in percent, and the share of the files that came back.
    pub points: Vec<(f64, f64)>,
}

pub fn draw(curves: &[Curve]) -> String {
    let x = |percent: f64| LEFT + (RIGHT - LEFT) * percent.log(PERCENTS[PERCENTS.len() - 1]);
    let y = |share: f64| BOTTOM - (BOTTOM - TOP) * share;
    let rule = |path: String| format!(r##"<path d="{path}" stroke="#ddd"/>"##);
    let text = |x: f64, y: f64, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
    };
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="580" height="260" font-family="sans-serif" font-size="12">"#.into(),
        "<title>Files that come back, against errors</title>".into(),
        r#"<rect width="580" height="260" fill="white"/>"#.into(),
        text((LEFT + RIGHT) / 2.0, BOTTOM + 36.0, "middle", "Substitutions, insertions and deletions"),
        format!(r#"<g transform="rotate(-90)">{}</g>"#, text(-y(0.5), 16.0, "middle", "Files back")),
    ];
    for percent in PERCENTS {
        parts.push(rule(format!("M{:.0} {TOP}V{BOTTOM}", x(percent))));
        parts.push(text(x(percent), BOTTOM + 18.0, "middle", &format!("{percent}%")));
    }
    for share in [0.0, 0.5, 1.0] {
        parts.push(rule(format!("M{LEFT} {}H{RIGHT}", y(share))));
        parts.push(text(LEFT - 8.0, y(share) + 4.0, "end", &format!("{}%", 100.0 * share)));
    }
    for (at, (Curve { name, points }, colour)) in curves.iter().zip(COLOURS).enumerate() {
        let line = |points: String| {
            format!(
                r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#
            )
        };
        let places: Vec<_> =
            points.iter().map(|&(percent, share)| (x(percent), y(share))).collect();
        parts.push(line(places.iter().map(|(x, y)| format!("{x:.0},{y:.0} ")).collect()));
        let dot = |&(x, y): &(f64, f64)| {
            format!(r#"<circle cx="{x:.0}" cy="{y:.0}" r="3" fill="{colour}"/>"#)
        };
        parts.extend(places.iter().map(dot));
        let (left, top) = (LEFT + 220.0 * (at / 2) as f64, BOTTOM + 60.0 + 18.0 * (at % 2) as f64);
        parts.push(line(format!("{left},{top} {},{top}", left + 20.0)));
        parts.push(text(left + 26.0, top + 4.0, "start", name));
    }
    parts.join("\n") + "\n</svg>\n"
}
