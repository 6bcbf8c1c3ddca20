//! A [`Listing`] goes in, and an SVG picture of its tree comes out. This file lays it out and draws it.
//!
//! The root is on the left and each symbol has a row, so a large code grows downward as a page
//! does, and no label meets another. The picture has its own background, to suit any page.

mod label;
mod places;
mod strokes;

use std::io::{self, Write};

use label::{CHARACTER_WIDTH, SvgText, figure, widest};
use places::{NodePlace, places};
use strokes::{MARK_COLUMNS, Stroke, rotated, strokes};

use crate::{
    Decimal, Entry, Listing, Result,
    code::{TopDownTree, TreeEdge},
};

/// Every rule is under the class `ulcz`, so that it touches nothing else in a page around it.
const STYLE: &str = include_str!("style.css");

// In pixels.
const MARGIN: f64 = 16.0;
const ROW: f64 = 20.0;
const GAP: f64 = 16.0;
const BAR: f64 = 60.0;
/// From the middle of a row to the foot of its text.
const BASELINE: f64 = 4.0;
const CHEAPEST_EDGE: f64 = 26.0;
const TREE_WIDTHS: (f64, f64) = (360.0, 900.0);

// In characters.
const SYMBOL_COLUMNS: usize = 28;
const WORD_COLUMNS: usize = 40;

impl Listing {
    /// Draws the code's tree as SVG, with each edge as long as its letter costs. It is what
    /// `ulcz code --format svg` prints.
    pub fn write_svg(&self, mut out: impl Write) -> Result<()> {
        Ok(Picture::new(self).write(&mut out)?)
    }
}

struct Picture<'a> {
    listing: &'a Listing,
    tree: &'a TopDownTree,
    /// By node.
    places: Vec<NodePlace>,
    /// By letter.
    strokes: Vec<Stroke>,
    heading: [SvgText; 2],
    /// The costs that the axis shows.
    ticks: Vec<Decimal>,
    /// Pixels for a unit of cost.
    scale: f64,
    /// Where the line of titles stands, above the first row.
    top: f64,
    /// Where the costs and the weights end, and where the words start.
    columns: [f64; 3],
    width: f64,
}

impl<'a> Picture<'a> {
    fn new(listing: &'a Listing) -> Self {
        let tree = listing.code().top_down();
        let letters = || listing.letters().take(tree.letters_reached());
        let costs: Vec<_> = letters().map(|letter| letter.cost.to_f64()).collect();
        let places = places(tree, &costs);
        let depth = places.iter().map(|node| node.cost).fold(0.0, f64::max);
        let used = tree.edges.iter().map(|edge| costs[edge.letter as usize]);
        let cheapest = used.fold(depth, f64::min);
        let scale = (CHEAPEST_EDGE * depth / cheapest).clamp(TREE_WIDTHS.0, TREE_WIDTHS.1) / depth;
        let strokes = strokes(listing, scale);

        let symbols =
            listing.weights().iter().zip(tree.leaves.iter().map(|&leaf| places[leaf as usize]));
        let symbol_end = |((symbol, _), leaf): ((&str, _), NodePlace)| {
            MARGIN + scale * leaf.cost + GAP / 2.0 + SvgText::within(symbol, SYMBOL_COLUMNS).width()
        };
        let column = |title, labels: &mut dyn Iterator<Item = SvgText>| {
            GAP + widest(labels.chain([SvgText::new(title)]))
        };
        let costs_end = symbols.map(symbol_end).fold(0.0, f64::max)
            + column("cost", &mut listing.word_costs().map(figure));
        let weights_end = costs_end
            + column("weight", &mut listing.weights().iter().map(|(_, weight)| figure(weight)));
        let words = listing.code().codewords();
        let words_width =
            column("word", &mut words.map(|word| SvgText::within(&word.word, WORD_COLUMNS)));

        let heading = heading(listing);
        let legend_width: f64 = legend(&strokes).map(|(_, _, width)| width).sum();
        let text_width = widest(heading.iter().cloned()).max(legend_width);
        Self {
            top: MARGIN + if legend_width > 0.0 { 4.0 } else { 3.0 } * ROW,
            columns: [costs_end, weights_end, weights_end + GAP / 2.0 + BAR + GAP],
            width: (weights_end + GAP / 2.0 + BAR + words_width).max(MARGIN + text_width) + MARGIN,
            listing,
            tree,
            places,
            strokes,
            heading,
            ticks: ticks(cheapest, depth, scale),
            scale,
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (width, height) = (self.width, self.y(self.rows()) + MARGIN);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="ulcz" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" xml:space="preserve">"#
        )?;
        writeln!(out, "<title>{}</title>\n<style>\n{STYLE}</style>", self.heading[0])?;
        writeln!(out, r#"<rect class="page" width="100%" height="100%" rx="6"/>"#)?;
        self.write_heading(out)?;
        self.write_grid(out)?;
        self.write_edges(out)?;
        self.write_symbols(out)?;
        writeln!(out, "</svg>")
    }

    fn rows(&self) -> f64 {
        self.tree.leaves.len() as f64
    }

    fn x(&self, cost: f64) -> f64 {
        MARGIN + self.scale * cost
    }

    fn y(&self, row: f64) -> f64 {
        self.top + ROW * (row + 1.0)
    }

    fn write_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let line = |number: f64| MARGIN + ROW * (number + 0.5);
        text(out, "strong", MARGIN, line(0.0), &self.heading[0])?;
        text(out, "faint", MARGIN, line(1.0), &self.heading[1])?;
        let (mut x, y) = (MARGIN, line(2.0));
        for (colour, label, width) in legend(&self.strokes) {
            writeln!(out, r#"<path class="c{colour}" d="M{x:.1} {y}h{GAP}"/>"#)?;
            text(out, "faint", x + 1.5 * GAP, y, label)?;
            x += width;
        }
        let [costs, weights, words] = self.columns;
        text(out, "faint end", costs, self.top, &SvgText::new("cost"))?;
        text(out, "faint end", weights, self.top, &SvgText::new("weight"))?;
        text(out, "faint", words, self.top, &SvgText::new("word"))
    }

    /// Bands that lead the eye along a row, and the axis of costs.
    fn write_grid(&self, out: &mut impl Write) -> io::Result<()> {
        for row in (0..self.tree.leaves.len()).step_by(2) {
            let y = self.y(row as f64 - 0.5);
            writeln!(out, r#"<rect class="band" y="{y}" width="100%" height="{ROW}"/>"#)?;
        }
        let (top, bottom) = (self.y(-0.5), self.y(self.rows() - 0.5));
        for &tick in &self.ticks {
            let x = self.x(tick.to_f64());
            writeln!(out, r#"<path class="grid" d="M{x:.1} {top}V{bottom}"/>"#)?;
            for y in [self.top, self.y(self.rows())] {
                text(out, "faint middle", x, y, &figure(tick))?;
            }
        }
        Ok(())
    }

    fn write_edges(&self, out: &mut impl Write) -> io::Result<()> {
        let place = |node: u32| self.places[node as usize];
        let edges = self.tree.breadth_first();
        for edges in edges.chunk_by(|a, b| a.parent == b.parent) {
            if let [first, .., last] = edges {
                let x = self.x(place(first.parent).cost);
                let [top, bottom] = [first, last].map(|edge| self.y(place(edge.child).row));
                writeln!(out, r#"<path d="M{x:.1} {top:.1}V{bottom:.1}"/>"#)?;
            }
        }
        // A DNA letter's spelling depends on the base before it, which the path to a node fixes.
        let mut last_bases = vec!['T'; self.places.len()];
        for TreeEdge { parent, letter, child } in edges {
            let (Stroke { mark, bases, colour, .. }, end) =
                (&self.strokes[letter as usize], place(child));
            let [from, to] = [place(parent).cost, end.cost].map(|cost| self.x(cost));
            let class = colour.map(|it| format!(r#" class="c{it}""#)).unwrap_or_default();
            let y = self.y(end.row);
            writeln!(out, r#"<path{class} d="M{from:.1} {y:.1}H{to:.1}"/>"#)?;
            let mut mark = mark.clone();
            if let Some(bases) = bases {
                let bases = rotated(bases, last_bases[parent as usize]);
                last_bases[child as usize] = bases.chars().last().unwrap_or('T');
                mark = mark.map(|_| SvgText::within(&bases, MARK_COLUMNS));
            }
            if let Some(mark) = mark {
                text(out, "letter", (from + to) / 2.0, y - 2.0 * BASELINE, &mark)?;
            }
        }
        Ok(())
    }

    fn write_symbols(&self, out: &mut impl Write) -> io::Result<()> {
        let [costs, weights, words] = self.columns;
        let heaviest = self.listing.weights().iter().map(|(_, weight)| weight).max();
        let heaviest = heaviest.unwrap_or_default().to_f64().max(f64::MIN_POSITIVE);
        for (entry, &leaf) in self.listing.entries().zip(&self.tree.leaves) {
            let leaf = self.places[leaf as usize];
            let Entry { symbol, weight, codeword, .. } = entry;
            let (x, y) = (self.x(leaf.cost), self.y(leaf.row));
            writeln!(out, "<g><title>{}</title>", SvgText::new(symbol))?;
            writeln!(out, r#"<circle cx="{x:.1}" cy="{y}" r="3"/>"#)?;
            text(out, "strong", x + GAP / 2.0, y, &SvgText::within(symbol, SYMBOL_COLUMNS))?;
            text(out, "end", costs, y, &figure(codeword.cost))?;
            text(out, "end", weights, y, &figure(weight))?;
            let (x, bar) = (weights + GAP / 2.0, BAR * weight.to_f64() / heaviest);
            let top = y - BASELINE;
            writeln!(
                out,
                r#"<rect class="bar" x="{x:.1}" y="{top}" width="{bar:.1}" height="8"/>"#
            )?;
            text(out, "word", words, y, &SvgText::within(&codeword.word, WORD_COLUMNS))?;
            writeln!(out, "</g>")?;
        }
        Ok(())
    }
}

fn text(out: &mut impl Write, class: &str, x: f64, middle: f64, label: &SvgText) -> io::Result<()> {
    let y = middle + BASELINE;
    writeln!(out, r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{label}</text>"#)
}

fn heading(listing: &Listing) -> [SvgText; 2] {
    let code = listing.code();
    let proof = if code.is_optimal() { ", proved optimal" } else { "" };
    let limit = code.max_cost().map(|it| format!(", no word above {}", figure(it)));
    let excess = 100.0 * (code.cost().to_f64() / code.entropy_bound() - 1.0);
    let excess =
        excess.is_finite().then(|| format!(", {:.2}% above the entropy bound", excess.abs()));
    [
        format!("{}, {} builder{}", code.alphabet(), code.builder(), limit.unwrap_or_default()),
        format!("cost {}{proof}{}", figure(code.cost()), excess.unwrap_or_default()),
    ]
    .map(|line| SvgText::within(&line, 100))
}

/// Each coloured letter's colour and label, and the width that they take.
fn legend(strokes: &[Stroke]) -> impl Iterator<Item = (usize, &SvgText, f64)> {
    strokes.iter().filter_map(|it| Some((it.colour?, &it.legend, it.legend.width() + 2.5 * GAP)))
}

/// Round costs from zero to `depth`: as close together as their labels allow, but not much closer
/// than the cheapest letter is long.
fn ticks(cheapest: f64, depth: f64, scale: f64) -> Vec<Decimal> {
    let finest = depth.log10().floor() as i32 - 2;
    let steps = (finest..).flat_map(|power| [1, 2, 5].map(|digit| (digit, power)));
    let multiples = |(digit, power): (u32, i32)| -> Vec<Decimal> {
        let all = (0..).map_while(|times| format!("{}e{power}", times * digit).parse().ok());
        all.take_while(|tick: &Decimal| tick.to_f64() <= depth * (1.0 + 1e-9)).collect()
    };
    let has_room = |ticks: &Vec<Decimal>| {
        let needed = widest(ticks.iter().copied().map(figure)) + 3.0 * CHARACTER_WIDTH;
        ticks
            .get(1)
            .is_none_or(|step| scale * step.to_f64() >= needed && 2.0 * step.to_f64() > cheapest)
    };
    steps.map(multiples).find(has_room).unwrap_or_default()
}
