//! The checker: a pure function of the user's own model and a candidate, in compensated arithmetic.

pub(crate) mod parameters;
mod point;
mod ray;

pub(crate) use point::Checked;
pub(crate) use ray::{Ray, Side};

use crate::model::Lp;
use crate::normalize::Units;
use parameters::{LEAST_TERMS, MOST_TERMS, NEEDS_COMPENSATION};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    /// What error it has is rounding, and is negligible beside every datum of the model.
    Holds,
    /// It meets the tolerance, but that could hide a wrong answer.
    InDoubt(Doubt),
    Fails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    /// A little more than rounding.
    Faint,
    /// As much as an interior point leaves.
    Plain,
    /// An error is as large as a datum of the model, or could be worth more of the objective than the tolerance.
    Grave,
}

#[derive(Clone, Copy)]
pub(crate) struct Checker<'a> {
    pub lp: &'a Lp,
    pub units: &'a Units,
    pub tolerance: f64,
}

impl Verdict {
    fn of(error: f64, levels: [f64; 3]) -> Self {
        let verdicts = [Self::Holds, Self::InDoubt(Doubt::Faint), Self::InDoubt(Doubt::Plain)];
        levels
            .iter()
            .position(|&level| error <= level)
            .map_or(Self::InDoubt(Doubt::Grave), |level| verdicts[level])
    }

    /// Whether it may stand if more precision is too dear.
    pub fn passes(self) -> bool {
        self != Self::Fails
    }
}

/// What the strict error of a line is relative to. `least` is the model's least datum in the units of the line.
#[inline(always)]
fn strict_size(terms: f64, least: f64, datum: f64) -> f64 {
    let (own, most) = (terms + LEAST_TERMS * least, MOST_TERMS * (1.0 + datum));
    if own < most { own } else { most }
}

/// `worst = max(worst, error / size)`, which seldom needs the division.
#[inline(always)]
fn raise(worst: &mut f64, error: f64, size: f64) {
    if error > *worst * size {
        *worst = error / size;
    }
}

/// `start` less the product of a column with `y`, and the size of the product's terms. A sum that cancels is made again
/// with compensation.
#[inline(always)]
fn priced_out(start: f64, lp: &Lp, j: usize, y: &[f64]) -> (f64, f64) {
    let (priced, terms) = lp.matrix.view().at(j).dot_and_size(y);
    if (start - priced).abs() >= NEEDS_COMPENSATION * terms {
        return (start - priced, terms);
    }
    let mut sum = crate::linalg::wide::Wide::from(start);
    for (i, a) in lp.matrix.entries(j) {
        sum.add_product(a, -y[i]);
    }
    (sum.value(), terms)
}
