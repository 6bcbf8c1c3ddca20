//! A code as a picture of its tree, in which each edge is as long as its letter costs.
//!
//! The root is on the left and each symbol has a row, so a large code grows downward as a page
//! does, and no label meets another. The picture has its own background, to suit any page.

mod label;
mod places;
mod strokes;

use std::io::{self, Write};

use label::{CHARACTER_WIDTH, Label, figure, widest};
use places::{Place, Places};
use strokes::{MARK_COLUMNS, Stroke, rotated, strokes};
use ulcz::{Decimal, Entry, Listing};

use super::branches::{Branches, Target};
use crate::print;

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

pub fn write(out: &mut impl Write, listing: &Listing) -> io::Result<()> {
    let picture = Picture::new(listing);
    let (width, height) = (picture.width, picture.y(picture.rows()) + MARGIN);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" xml:space="preserve">"#
    )?;
    writeln!(out, "<title>{}</title>\n<style>\n{STYLE}</style>", picture.heading[0])?;
    writeln!(out, r#"<rect class="page" width="100%" height="100%" rx="6"/>"#)?;
    picture.write_heading(out)?;
    picture.write_grid(out)?;
    picture.write_edges(out)?;
    picture.write_symbols(out)?;
    writeln!(out, "</svg>")
}

struct Picture<'a> {
    listing: &'a Listing,
    branches: Branches,
    places: Places,
    /// By letter.
    strokes: Vec<Stroke>,
    heading: [Label; 2],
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
        let branches = Branches::of(listing.code());
        let letters = || listing.letters().take(branches.letter_count());
        let costs: Vec<_> = letters().map(|letter| letter.cost.to_f64()).collect();
        let places = Places::new(&branches, &costs);
        let depth = places.leaves.iter().map(|leaf| leaf.cost).fold(0.0, f64::max);
        let cheapest = branches.edges().map(|(_, letter, _)| costs[letter]).fold(depth, f64::min);
        let scale = (CHEAPEST_EDGE * depth / cheapest).clamp(TREE_WIDTHS.0, TREE_WIDTHS.1) / depth;
        let strokes = strokes(listing, &branches, scale);

        let symbols = listing.weights().iter().zip(&places.leaves);
        let symbol_end = |((symbol, _), leaf): ((&str, _), &Place)| {
            MARGIN + scale * leaf.cost + GAP / 2.0 + Label::within(symbol, SYMBOL_COLUMNS).width()
        };
        let column = |title, labels: &mut dyn Iterator<Item = Label>| {
            GAP + widest(labels.chain([Label::new(title)]))
        };
        let costs_end = symbols.map(symbol_end).fold(0.0, f64::max)
            + column("cost", &mut listing.word_costs().map(figure));
        let weights_end = costs_end
            + column("weight", &mut listing.weights().iter().map(|(_, weight)| figure(weight)));
        let words = listing.code().codewords();
        let words_width =
            column("word", &mut words.map(|word| Label::within(&word.word, WORD_COLUMNS)));

        let heading = heading(listing);
        let legend_width: f64 = legend(&strokes).map(|(_, _, width)| width).sum();
        let text_width = widest(heading.iter().cloned()).max(legend_width);
        Self {
            top: MARGIN + if legend_width > 0.0 { 4.0 } else { 3.0 } * ROW,
            columns: [costs_end, weights_end, weights_end + GAP / 2.0 + BAR + GAP],
            width: (weights_end + GAP / 2.0 + BAR + words_width).max(MARGIN + text_width) + MARGIN,
            listing,
            branches,
            places,
            strokes,
            heading,
            ticks: ticks(cheapest, depth, scale),
            scale,
        }
    }

    fn rows(&self) -> f64 {
        self.places.leaves.len() as f64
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
        text(out, "faint end", costs, self.top, &Label::new("cost"))?;
        text(out, "faint end", weights, self.top, &Label::new("weight"))?;
        text(out, "faint", words, self.top, &Label::new("word"))
    }

    /// Bands that lead the eye along a row, and the axis of costs.
    fn write_grid(&self, out: &mut impl Write) -> io::Result<()> {
        for row in (0..self.places.leaves.len()).step_by(2) {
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
        for (node, edges) in self.places.nodes.iter().zip(&self.branches.nodes) {
            let mut ends = edges.values().map(|&target| self.y(self.places.at(target).row));
            if let (Some(first), Some(last)) = (ends.next(), ends.next_back()) {
                writeln!(out, r#"<path d="M{:.1} {first:.1}V{last:.1}"/>"#, self.x(node.cost))?;
            }
        }
        // A DNA letter's spelling depends on the base before it, which the path to a node fixes.
        let mut last_bases = vec!['T'; self.places.nodes.len()];
        for (parent, letter, target) in self.branches.edges() {
            let (Stroke { mark, bases, colour, .. }, end) =
                (&self.strokes[letter], self.places.at(target));
            let [from, to] = [self.places.nodes[parent].cost, end.cost].map(|cost| self.x(cost));
            let class = colour.map(|it| format!(r#" class="c{it}""#)).unwrap_or_default();
            let y = self.y(end.row);
            writeln!(out, r#"<path{class} d="M{from:.1} {y:.1}H{to:.1}"/>"#)?;
            let mut mark = mark.clone();
            if let Some(bases) = bases {
                let bases = rotated(bases, last_bases[parent]);
                if let (Target::Node(node), Some(last)) = (target, bases.chars().last()) {
                    last_bases[node as usize] = last;
                }
                mark = mark.map(|_| Label::within(&bases, MARK_COLUMNS));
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
        for (entry, leaf) in self.listing.entries().zip(&self.places.leaves) {
            let Entry { symbol, weight, codeword, .. } = entry;
            let (x, y) = (self.x(leaf.cost), self.y(leaf.row));
            writeln!(out, "<g><title>{}</title>", Label::new(symbol))?;
            writeln!(out, r#"<circle cx="{x:.1}" cy="{y}" r="3"/>"#)?;
            text(out, "strong", x + GAP / 2.0, y, &Label::within(symbol, SYMBOL_COLUMNS))?;
            text(out, "end", costs, y, &figure(codeword.cost))?;
            text(out, "end", weights, y, &figure(weight))?;
            let (x, bar) = (weights + GAP / 2.0, BAR * weight.to_f64() / heaviest);
            let top = y - BASELINE;
            writeln!(
                out,
                r#"<rect class="bar" x="{x:.1}" y="{top}" width="{bar:.1}" height="8"/>"#
            )?;
            text(out, "word", words, y, &Label::within(&codeword.word, WORD_COLUMNS))?;
            writeln!(out, "</g>")?;
        }
        Ok(())
    }
}

fn text(out: &mut impl Write, class: &str, x: f64, middle: f64, label: &Label) -> io::Result<()> {
    let y = middle + BASELINE;
    writeln!(out, r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{label}</text>"#)
}

fn heading(listing: &Listing) -> [Label; 2] {
    let code = listing.code();
    let proof = if code.is_optimal() { ", proved optimal" } else { "" };
    let relative = print::relative(code.cost(), code.entropy_bound());
    [
        format!("{}, {} builder", code.alphabet(), code.builder()),
        format!("cost {}{proof}, {relative} the entropy bound", figure(code.cost())),
    ]
    .map(|line| Label::within(&line, 100))
}

/// Each coloured letter's colour and label, and the width that they take.
fn legend(strokes: &[Stroke]) -> impl Iterator<Item = (usize, &Label, f64)> {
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
