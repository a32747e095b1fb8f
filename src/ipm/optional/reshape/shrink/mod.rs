//! Shrinking (Stojković and Stanimirović, Theorem 2.1): a column at a bound leaves the program, and so
//! does a row whose slack is away from its bounds, with that slack. Those that are out are priced at every
//! iteration, and come back when they near the point of mattering.

mod indicators;
mod policy;
#[cfg(test)]
mod tests;

use indicators::Indicators;
use policy::Policy;

use super::{Reshaped, Reshaping};
use crate::ipm::parameters::shrinking::{LEAST_NONZEROS, LEAST_WIDTH};
use crate::ipm::standard::{Standard, gather};
use crate::ipm::{Ipm, Iterate};
use crate::model::Point;
use crate::runtime::ThreadPool;

fn is_wide(whole: &Standard) -> bool {
    whole.cols() >= LEAST_WIDTH * whole.rows()
}

/// Whether so much of an iteration's work is in the columns that shrinking is likely to save time.
pub(super) fn pays(whole: &Standard) -> bool {
    is_wide(whole) && whole.matrix.cols.nonzeros() >= LEAST_NONZEROS
}

/// Where a column of the whole program is.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    In,
    /// Held at its bound on this side.
    AtBound(u8),
    /// A slack that is out with its row.
    Slack,
}

impl Place {
    /// The bound at which column `j` is held here, or zero.
    fn held_value(self, whole: &Standard, j: usize) -> f64 {
        match self {
            Self::AtBound(side) => whole.pair(j, side.into()).map_or(0.0, |pair| whole.bounds[pair]),
            Self::In | Self::Slack => 0.0,
        }
    }
}

/// The part of the whole program that is in.
struct Part {
    places: Vec<Place>,
    rows: Vec<u32>,
    cols: Vec<u32>,
}

pub(super) struct Shrink {
    part: Part,
    indicators: Indicators,
    policy: Policy,
}

impl Part {
    fn new(whole: &Standard, places: Vec<Place>) -> Self {
        let at =
            |place| (0..whole.cols() as u32).zip(&places).filter(move |col| *col.1 == place).map(|col| col.0);
        let mut is_in = vec![true; whole.rows()];
        at(Place::Slack).for_each(|j| is_in[slack_entry(whole, j as usize).0] = false);
        let rows = (0..whole.rows() as u32).filter(|&i| is_in[i as usize]).collect();
        Self { rows, cols: at(Place::In).collect(), places }
    }

    /// The values of the columns that are held at a bound, and zero for the others.
    fn held(&self, whole: &Standard) -> Vec<f64> {
        self.places.iter().enumerate().map(|(j, place)| place.held_value(whole, j)).collect()
    }
}

/// The row of the slack `j`, and its coefficient there.
fn slack_entry(whole: &Standard, j: usize) -> (usize, f64) {
    let (rows, values) = whole.matrix.cols.line(j);
    (rows[0] as usize, values[0])
}

fn scatter(values: &[f64], indices: &[u32], out: &mut [f64]) {
    indices.iter().zip(values).for_each(|(&k, &value)| out[k as usize] = value);
}

impl Shrink {
    pub fn new(whole: &Standard) -> Self {
        let part = Part::new(whole, vec![Place::In; whole.cols()]);
        Self { part, indicators: Indicators::new(whole), policy: Policy::new(whole) }
    }
}

impl Reshaping for Shrink {
    fn is_due(&mut self, whole: &Standard, ipm: &Ipm, pool: &ThreadPool) -> bool {
        let Self { part, indicators, policy } = self;
        let error = ipm.quality.errors.gap.max(ipm.quality.errors.primal);
        if !policy.may_drop(error) && part.cols.len() == whole.cols() {
            return false;
        }
        indicators.update(whole, part, ipm, pool);
        policy.decide(whole, part, indicators, error)
    }

    fn apply(&mut self, whole: &Standard, point: Iterate) -> Reshaped {
        let back = self.policy.count_returns(&self.part);
        self.part = Part::new(whole, self.policy.wanted.clone());
        let Part { rows, cols, .. } = &self.part;
        let pairs = whole.pairs_of(cols);
        Reshaped {
            form: whole.restricted(rows, cols, &self.part.held(whole)),
            point: Iterate {
                x: gather(&point.x, cols),
                y: gather(&point.y, rows),
                s: gather(&point.s, &pairs),
                z: gather(&point.z, &pairs),
            },
            same_rows: rows.len() == whole.rows(),
            summary: format!(
                "Shrinking leaves {} rows and {} columns; {back} came back",
                rows.len(),
                cols.len()
            ),
        }
    }

    /// Lemmas 2.1 and 2.2: a row that is out has a zero dual, and its slack takes up what is left of it.
    fn undo(&self, whole: &Standard, part_x: &[f64], part_y: &[f64]) -> Point {
        let (mut x, mut y) = (self.part.held(whole), vec![0.0; whole.rows()]);
        scatter(part_x, &self.part.cols, &mut x);
        scatter(part_y, &self.part.rows, &mut y);
        for j in (0..whole.cols()).filter(|&j| self.part.places[j] == Place::Slack) {
            let (i, a) = slack_entry(whole, j);
            x[j] = (whole.rhs[i] - whole.matrix.rows.view().at(i).dot(&x)) / a;
        }
        Point { x, y }
    }

    /// The pairs that were out are put on the central path.
    fn undo_iterate(&self, whole: &Standard, point: Iterate) -> Iterate {
        let Point { mut x, y } = self.undo(whole, &point.x, &point.y);
        let (mut s, mut z) = (vec![0.0; whole.bounds.len()], vec![0.0; whole.bounds.len()]);
        let pairs = whole.pairs_of(&self.part.cols);
        scatter(&point.s, &pairs, &mut s);
        scatter(&point.z, &pairs, &mut z);
        let mu = self.indicators.mu;
        for (j, &place) in self.part.places.iter().enumerate().filter(|col| *col.1 != Place::In) {
            let clearance = self.indicators.safe_clearance(j);
            let pairs = [0, 1].map(|side| whole.pair(j, side));
            let width =
                pairs[0].zip(pairs[1]).map_or(f64::INFINITY, |(l, u)| whole.bounds[u] - whole.bounds[l]);
            let least = if place == Place::Slack { clearance } else { mu / clearance }.min(0.5 * width);
            if let Place::AtBound(side) = place {
                x[j] += whole.sides[usize::from(side)].sign * least;
            }
            for (pair, side) in pairs.into_iter().zip(&whole.sides) {
                if let Some(pair) = pair {
                    s[pair] = (side.sign * (x[j] - whole.bounds[pair])).max(least);
                    z[pair] = mu / s[pair];
                }
            }
        }
        Iterate { x, y, s, z }
    }
}
