//! Groups into text.

use std::io::Write;

use crate::{
    Result, Stage,
    alphabet::Notation,
    progress::Progress,
    repair::{
        group::SealedGroup,
        layout::{PacketLabel, PacketLayout},
    },
    workers::Workers,
};

const PACKETS_IN_A_JOB: usize = 128;
const FASTA_WIDTH: usize = 70;

pub(crate) struct TextWriter {
    layout: PacketLayout,
    workers: Workers,
    progress: Progress,
    page: Page,
    pub packets: u64,
    pub ticks: u128,
    imbalance: i64,
}

/// Lays text out as it comes.
struct Page {
    title: Option<String>,
    /// For FASTA, how full the line is.
    column: Option<usize>,
    is_spaced: bool,
    /// The space after a letter is held back, as the last letter has none.
    owes_space: bool,
}

impl TextWriter {
    pub fn new(layout: PacketLayout, fasta: bool, workers: Workers, progress: Progress) -> Self {
        let alphabet = layout.machine().alphabet();
        let page = Page {
            title: fasta.then(|| format!(">ulcz {alphabet}\n")),
            column: fasta.then_some(0),
            is_spaced: alphabet.notation() == Notation::Spaced,
            owes_space: false,
        };
        Self { layout, workers, progress, page, packets: 0, ticks: 0, imbalance: 0 }
    }

    pub fn write_group(&mut self, out: &mut impl Write, sealed: &SealedGroup) -> Result<()> {
        let (layout, packets) = (&self.layout, sealed.spread(sealed.sent));
        let (machine, group) = (layout.machine(), sealed.number as usize % layout.groups());
        let spell = |first: usize| {
            let points = first..sealed.sent.min(first + PACKETS_IN_A_JOB);
            let (mut text, mut path, mut ticks, mut imbalance) = (String::new(), vec![], 0, 0);
            for point in points.clone() {
                let bytes = &packets[point * layout.packet_bytes..][..layout.packet_bytes];
                let label = PacketLabel { point: point as u16, group };
                layout.encode(label, bytes, &mut path).expect("the rate of a text is below one");
                ticks += machine.spell(&path, &mut text);
                imbalance += machine.imbalance(&path);
            }
            Ok((text, points.len(), ticks, imbalance))
        };
        let total = self.packets + sealed.sent as u64;
        let jobs = (0..sealed.sent).step_by(PACKETS_IN_A_JOB);
        self.workers.for_each(jobs, spell, |(text, packets, ticks, imbalance)| {
            self.packets += packets as u64;
            self.ticks += ticks;
            self.imbalance += imbalance;
            self.progress.report(Stage::Protecting, self.packets, Some(total));
            self.page.write(out, &text)
        })
    }

    pub fn finish(&mut self, out: &mut impl Write) -> Result<()> {
        let mut text = String::new();
        self.ticks += self.layout.machine().close(self.imbalance, &mut text);
        self.page.write(out, &text)?;
        Ok(out.write_all(b"\n")?)
    }
}

impl Page {
    fn write(&mut self, out: &mut impl Write, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        out.write_all(self.title.take().unwrap_or_default().as_bytes())?;
        if std::mem::replace(&mut self.owes_space, self.is_spaced) {
            out.write_all(b" ")?;
        }
        let mut text = if self.is_spaced { text.trim_end() } else { text }.as_bytes();
        let Some(column) = &mut self.column else { return Ok(out.write_all(text)?) };
        let mut lines = vec![];
        while !text.is_empty() {
            if *column == FASTA_WIDTH {
                lines.push(b'\n');
                *column = 0;
            }
            let line;
            (line, text) = text.split_at(text.len().min(FASTA_WIDTH - *column));
            lines.extend(line);
            *column += line.len();
        }
        Ok(out.write_all(&lines)?)
    }
}
