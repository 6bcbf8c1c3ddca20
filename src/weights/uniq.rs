//! Weights as `uniq -c` prints them: a count, a space, and the rest of the line.
//!
//! Other tables have that form too, such as a histogram's `1 900`, so the two readings are weighed.

use super::{
    columns::Columns,
    lines::{Cut, numbered},
    numbers::count_up,
    reading::{MAX_ROWS, Reading, Row, check_rows},
    text, totals,
};
use crate::{Result, error::quoted};

/// GNU's `uniq` and BSD's pad counts to these widths.
const WIDTHS: [usize; 2] = [7, 4];
/// So many counts of 1, 2, 3, ... are no chance: unpadded, and padded as `uniq` does it.
const RANKS: usize = 3;
const PADDED_RANKS: usize = 20;

pub(super) struct Counted {
    rows: Vec<Row>,
    is_padded: bool,
    /// Whether it is padded just as `uniq` would.
    is_authentic: bool,
}

impl Counted {
    /// The rows, if every line has the form. Lines past the limit are not kept.
    pub fn parse(text: &str) -> Option<Self> {
        let (mut rows, mut is_padded, mut fits) = (Vec::new(), false, [true; 2]);
        for (line, content) in numbered(text).take(MAX_ROWS + 1) {
            let unpadded = content.trim_start_matches(' ');
            let (count, symbol) = unpadded.split_once(' ').unwrap_or((unpadded, ""));
            let weight = count.parse::<u64>().ok()?.into();
            let padding = content.len() - unpadded.len();
            is_padded |= padding > 0;
            for (fits, width) in fits.iter_mut().zip(WIDTHS) {
                *fits &= padding == width.saturating_sub(count.len());
            }
            rows.push(Row { line, symbol: symbol.into(), weight });
        }
        let is_authentic = is_padded && fits.contains(&true);
        // A column of bare numbers has no symbols at all.
        let has_symbols = rows.iter().any(|row| !row.symbol.is_empty());
        has_symbols.then_some(Self { rows, is_padded, is_authentic })
    }

    pub fn read(self, text: &str, columns: Option<&Columns>) -> Result<Reading> {
        check_rows(self.rows.len())?;
        if let Some(columns) = columns {
            let has_columns = Cut::Spaces.if_even(text).is_some() && !self.is_authentic;
            let is_confirmed = columns.names() == ["2", "1"] && !has_columns;
            return if is_confirmed {
                self.into_reading()
            } else {
                text::read(text, Some(columns))
            };
        }
        let counts = self.rows.iter().map(|row| row.weight.to_u128());
        let ranks = if count_up(counts) { self.rows.len() } else { 0 };
        if self.is_authentic && ranks < RANKS {
            return self.into_reading();
        }
        if let Some(reading) = self.read_as_frame(text) {
            return Ok(reading);
        }
        let rival = text::read(text, None).ok().filter(|rival| rival.rows.len() == self.rows.len());
        let Some(rival) = rival else { return self.into_reading() };

        let agrees = rival.rows.iter().zip(&self.rows).all(|(a, b)| a.weight == b.weight);
        let is_rival_better = if self.is_authentic {
            ranks >= PADDED_RANKS && !agrees
        } else {
            ranks >= RANKS && !agrees || self.is_set_apart() || self.is_delimited(&rival)
        };
        let is_authentic = self.is_authentic;
        let mut reading = match self.into_reading() {
            Ok(reading) if !is_rival_better => reading,
            Err(error) if is_authentic && !is_rival_better => return Err(error),
            _ => rival,
        };
        if (!agrees || ranks >= PADDED_RANKS) && !reading.has_guessed_columns {
            let Row { line, symbol, weight } = &reading.rows[0];
            reading.guess(format!(
                "line {line} was taken as the symbol {} with the weight {weight}, and the others \
                 alike; --columns 1,2 puts the symbol first, and --columns 2,1 the count",
                quoted(symbol)
            ));
        }
        Ok(reading)
    }

    /// The other reading, if the counts are a data frame's index under columns numbered from 0.
    fn read_as_frame(&self, text: &str) -> Option<Reading> {
        let counts = || self.rows.iter().map(|row| row.weight.to_u128());
        if self.is_authentic || !counts().take(2).eq([Some(0); 2]) || !count_up(counts().skip(1)) {
            return None;
        }
        let (line, header) = numbered(text).next()?;
        let mut reading = text::read(&text.replacen(header, "", 1), None).ok()?;
        reading.guess_title(line);
        Some(reading)
    }

    /// Whether more than one space follows the counts, as in columns that were lined up.
    fn is_set_apart(&self) -> bool {
        let is_apart = |row: &Row| row.symbol.starts_with([' ', '|']) && row.symbol.contains(' ');
        self.rows.iter().all(|row| is_apart(row) && !row.symbol.trim().is_empty())
    }

    /// Whether `1 a,5` was read as a row of CSV.
    fn is_delimited(&self, rival: &Reading) -> bool {
        !self.is_padded && rival.is_plain_csv
    }

    fn into_reading(self) -> Result<Reading> {
        let mut reading = Reading { rows: self.rows, ..Reading::default() };
        totals::point_out(&mut reading);
        reading.checked()
    }
}
