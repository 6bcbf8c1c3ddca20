//! The dual simplex method, for variables whose costs are convex and piecewise linear.
//!
//! Each variable has a dual, and the duals are kept such that the sum of dual times value is the
//! same wherever the equations hold. A variable's *target* is the range in which its cost less its
//! dual times its value is least. Those least values add up to a lower bound, which is the optimum
//! once every variable is on target. Variables in columns always are, and each step brings in one
//! that is in a row. Limits can change at any time, so that solving again takes few steps.
//!
//! Nothing rests on its accuracy: what it finds is checked before it counts as a bound.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    budget::{Budget, Spent},
    curve::{Curve, Piece},
    tableau::Tableau,
};

/// A value this close to its target is on it.
const TOLERANCE: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-9;
/// Steps for each row, after which the method is taken to be going in circles.
const PATIENCE: usize = 20;
const ENTRIES_PER_STEP: u64 = 12;

/// The whole numbers from `low` to `high`, and all between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct WholeRange {
    pub low: u64,
    pub high: u64,
}

impl WholeRange {
    pub fn only(value: u64) -> Self {
        Self { low: value, high: value }
    }

    pub fn up_to(high: u64) -> Self {
        Self { low: 0, high }
    }

    pub fn nearest(self, value: u64) -> u64 {
        value.max(self.low).min(self.high)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub value: f64,
    pub dual: f64,
    pub target: WholeRange,
    limits: WholeRange,
    /// Its cost is the curve times this.
    rate: f64,
    /// About what one unit of it is worth. The error that is worth most is corrected first.
    worth: f64,
    /// Its column, unless it has a row.
    column: Option<usize>,
}

/// A stretch of a variable's cost that is straight.
#[derive(Clone, Copy)]
struct Leg {
    slope: f64,
    end: u64,
}

impl Variable {
    /// It needs limits before the method runs.
    pub fn new(value: f64, dual: f64, rate: f64, worth: f64) -> Self {
        let (target, limits) = (WholeRange::only(value as u64), WholeRange::up_to(u64::MAX));
        Self { value, dual, target, limits, rate, worth, column: None }
    }

    /// The leg that leads up or down from a value; `None` at a limit.
    fn leg(&self, from: u64, upward: bool, curve: &Curve) -> Option<Leg> {
        if from == if upward { self.limits.high } else { self.limits.low } {
            return None;
        }
        let lower = from - u64::from(!upward);
        let piece = if self.rate == 0.0 { Piece::FLAT } else { curve.piece(lower) };
        let end = self.limits.nearest(if upward { piece.end } else { piece.start });
        Some(Leg { slope: -self.rate * piece.weight, end })
    }

    fn miss(&self) -> f64 {
        (float(self.target.low) - self.value).max(self.value - float(self.target.high))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SolveEnd {
    Optimal,
    /// The bound has reached the cutoff.
    CutOff,
    /// Rounding errors kept it from finishing.
    Lost,
}

#[derive(Clone)]
pub(super) struct Simplex<'a> {
    curve: &'a Curve,
    variables: Vec<Variable>,
    tableau: Tableau,
    /// The variable of each row, and of each column.
    rows: Vec<usize>,
    columns: Vec<usize>,
}

/// How far one step moves the duals, and what that does to targets.
struct Stride {
    length: f64,
    /// By column, and then for the row itself: the value that it is to take.
    stops: Vec<u64>,
    /// The position in `stops` whose dual has met the slope of a leg; `None` at the cutoff.
    entering: Option<(usize, Leg)>,
    legs_passed: u64,
}

impl<'a> Simplex<'a> {
    /// The first variables are those of the tableau's columns, and the others those of its rows.
    pub fn new(curve: &'a Curve, mut variables: Vec<Variable>, tableau: Tableau) -> Self {
        let width = tableau.row(0).len();
        for (at, variable) in variables.iter_mut().enumerate() {
            variable.column = (at < width).then_some(at);
        }
        let (rows, columns) = ((width..variables.len()).collect(), (0..width).collect());
        Self { curve, variables, tableau, rows, columns }
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn limit(&mut self, number: usize, limits: WholeRange) {
        let variable = &mut self.variables[number];
        if std::mem::replace(&mut variable.limits, limits) == limits {
            return;
        }
        let slope = |weight: f64| -variable.rate * weight;
        let low = limits.nearest(self.curve.first(|weight| slope(weight) >= variable.dual));
        let high = limits.nearest(self.curve.first(|weight| slope(weight) > variable.dual));
        match variable.column {
            None => variable.target = WholeRange { low, high },
            Some(column) => {
                let stop = WholeRange { low, high }.nearest(variable.target.low);
                self.move_column(column, stop);
            }
        }
    }

    /// Adds a constant to the equation that gave a row's variable at the start.
    pub fn shift(&mut self, number: usize, constant: f64) {
        match self.variables[number].column {
            None => self.variables[number].value += constant,
            Some(column) => self.move_rows(column, -constant),
        }
    }

    /// The change to every dual that goes with these changes to the duals of rows.
    pub fn dual_changes(&self, of_row: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut changes = vec![0.0; self.variables.len()];
        for (row, &number) in self.rows.iter().enumerate() {
            let change = of_row(number);
            changes[number] = change;
            let entries = self.columns.iter().zip(self.tableau.row(row));
            entries.for_each(|(&other, entry)| changes[other] -= change * entry);
        }
        changes
    }

    /// The lower bound that the duals give.
    pub fn bound(&self) -> f64 {
        let term = |&Variable { value, dual, target, rate, .. }: &Variable| {
            rate * self.curve.value(target.low) + dual * (value - float(target.low))
        };
        self.variables.iter().map(term).sum()
    }

    pub fn solve(&mut self, cutoff: f64, budget: &mut Budget) -> Result<SolveEnd, Spent> {
        let mut room = cutoff - self.bound();
        for _ in 0..PATIENCE * self.rows.len() {
            if room <= 0.0 {
                return Ok(SolveEnd::CutOff);
            }
            let Some(row) = self.worst_row() else { return Ok(SolveEnd::Optimal) };
            let steps = self.step(row, &mut room);
            budget.spend(steps)?;
        }
        Ok(SolveEnd::Lost)
    }

    fn worst_row(&self) -> Option<usize> {
        let variables = self.rows.iter().map(|&number| &self.variables[number]).enumerate();
        let errors = variables
            .filter(|(_, variable)| variable.miss() > TOLERANCE)
            .map(|(row, variable)| (row, variable.miss() * variable.worth));
        errors.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(row, _)| row)
    }

    /// Moves a row's dual until its variable is on target, or the bound has used up its `room`.
    /// Returns the steps that this took.
    fn step(&mut self, row: usize, room: &mut f64) -> u64 {
        let (leaving, width) = (self.rows[row], self.columns.len());
        let Variable { value, target, .. } = self.variables[leaving];
        let sign = if value > float(target.high) { 1.0 } else { -1.0 };
        let Stride { length, stops, entering, legs_passed } = self.stride(row, sign, room);

        let mut steps = 60 + 4 * width as u64 + 8 * legs_passed;
        self.variables[leaving].dual += sign * length;
        self.variables[leaving].target = WholeRange::only(stops[width]);
        for (column, &stop) in stops[..width].iter().enumerate() {
            let variable = &mut self.variables[self.columns[column]];
            variable.dual -= sign * length * self.tableau.row(row)[column];
            if stop != variable.target.low {
                self.move_column(column, stop);
                steps += width as u64 / 2;
            }
        }
        let Some((column, leg)) = entering else { return steps };
        let number = self.columns.get(column).copied().unwrap_or(leaving);
        if number != leaving {
            let distance = float(stops[width]) - self.variables[leaving].value;
            let change = distance / self.tableau.row(row)[column];
            self.move_rows(column, change);
            self.variables[number].value += change;
            self.variables[leaving].value = float(stops[width]);
            (self.rows[row], self.variables[number].column) = (number, None);
            (self.columns[column], self.variables[leaving].column) = (leaving, Some(column));
            steps += self.tableau.pivot(row, column) / ENTRIES_PER_STEP;
        }
        let (variable, stop) = (&mut self.variables[number], stops[column]);
        variable.dual = leg.slope;
        variable.target = WholeRange { low: stop.min(leg.end), high: stop.max(leg.end) };
        steps
    }

    /// The bound rises at the rate by which the row misses its target. Whenever a dual meets the
    /// slope of a leg, that variable's target crosses the leg, and the miss shrinks.
    fn stride(&self, row: usize, sign: f64, room: &mut f64) -> Stride {
        let (leaving, entries) = (&self.variables[self.rows[row]], self.tableau.row(row));
        let mover = |at: usize| match self.columns.get(at) {
            Some(&number) => (&self.variables[number], -sign * entries[at]),
            None => (leaving, sign),
        };
        // Soonest first, and among equals the largest pivot. Floats that are not negative sort as
        // their bits do.
        let meeting = |at: usize, stop: u64| {
            let (variable, speed) = Some(mover(at)).filter(|mover| mover.1.abs() >= LEAST_PIVOT)?;
            let distance = variable.leg(stop, speed > 0.0, self.curve)?.slope - variable.dual;
            let is_there = distance.abs() < 1e-14 * variable.worth || distance * speed <= 0.0;
            let length = if is_there { 0.0 } else { distance / speed };
            Some(Reverse((length.to_bits(), !(speed.abs() as f32).to_bits(), at as u32)))
        };
        let own_stop = if sign > 0.0 { leaving.target.high } else { leaving.target.low };
        let stops = self.columns.iter().map(|&number| self.variables[number].target.low);
        let stops: Vec<_> = stops.chain([own_stop]).collect();
        let mut meetings = Vec::with_capacity(stops.len());
        meetings.extend(stops.iter().enumerate().filter_map(|(at, &stop)| meeting(at, stop)));
        let mut meetings = BinaryHeap::from(meetings);

        let mut stride = Stride { length: 0.0, stops, entering: None, legs_passed: 0 };
        let mut miss = leaving.miss();
        while let Some(Reverse((length, _, at))) = meetings.pop() {
            let (length, at) = (f64::from_bits(length), at as usize);
            let gain = miss * (length - stride.length);
            if gain >= *room {
                break;
            }
            (*room, stride.length) = (*room - gain, length);
            let ((variable, speed), stop) = (mover(at), stride.stops[at]);
            let Some(leg) = variable.leg(stop, speed > 0.0, self.curve) else { continue };
            miss -= speed.abs() * float(leg.end.abs_diff(stop));
            if miss <= 0.01 * TOLERANCE {
                return Stride { entering: Some((at, leg)), ..stride };
            }
            stride.stops[at] = leg.end;
            stride.legs_passed += 1;
            meetings.extend(meeting(at, leg.end));
        }
        stride.length += std::mem::take(room) / miss;
        stride
    }

    fn move_column(&mut self, column: usize, stop: u64) {
        let variable = &mut self.variables[self.columns[column]];
        let change = float(stop) - std::mem::replace(&mut variable.value, float(stop));
        variable.target = WholeRange::only(stop);
        if change != 0.0 {
            self.move_rows(column, change);
        }
    }

    fn move_rows(&mut self, column: usize, change: f64) {
        for (&number, entry) in self.rows.iter().zip(self.tableau.column(column)) {
            self.variables[number].value += change * entry;
        }
    }
}

/// Counts are far below 2^63, and a signed number converts in one instruction.
fn float(count: u64) -> f64 {
    count as i64 as f64
}
