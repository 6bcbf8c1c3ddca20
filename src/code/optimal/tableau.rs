//! Some variables as linear functions of the others, in a dense matrix.

/// Smaller entries are taken for the remains of rounding.
const NOISE: f64 = 1e-13;

#[derive(Clone)]
pub(super) struct Tableau {
    columns: usize,
    /// Row by row: how far each row's variable moves when a column's moves by one.
    entries: Vec<f64>,
    scratch: Vec<f64>,
}

impl Tableau {
    pub fn zero(rows: usize, columns: usize) -> Self {
        Self { columns, entries: vec![0.0; rows * columns], scratch: Vec::new() }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> {
        self.entries[column..].iter().step_by(self.columns).copied()
    }

    pub fn column_mut(&mut self, column: usize) -> impl Iterator<Item = &mut f64> {
        self.entries[column..].iter_mut().step_by(self.columns)
    }

    /// Swaps the variables of a row and a column. Returns how many entries it worked on.
    pub fn pivot(&mut self, row: usize, column: usize) -> u64 {
        let Self { columns, entries, scratch: solved } = self;
        let old = &entries[row * *columns..][..*columns];
        let inverse = 1.0 / old[column];
        solved.clear();
        solved.extend(old.iter().map(|&a| if a.abs() < NOISE { 0.0 } else { -a * inverse }));
        solved[column] = inverse;
        let start = solved.iter().position(|&a| a != 0.0).unwrap_or(0);
        let end = solved.iter().rposition(|&a| a != 0.0).map_or(0, |last| last + 1);

        let mut touched = 0;
        for other in entries.chunks_exact_mut(*columns) {
            let factor = std::mem::take(&mut other[column]);
            if factor.abs() >= NOISE {
                let pairs = other[start..end].iter_mut().zip(&solved[start..end]);
                pairs.for_each(|(entry, term)| *entry += factor * term);
                touched += (end - start) as u64;
            }
        }
        entries[row * *columns..][..*columns].copy_from_slice(solved);
        touched
    }
}
