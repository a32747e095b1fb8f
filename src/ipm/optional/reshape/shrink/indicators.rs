//! How safely each column is at a bound, and each slack away from its bounds.
//!
//! A column has *clearance*: the reduced cost that keeps it at its bound, or for a slack the distance to its
//! nearer bound. It also has an *uncertainty*: how far that may yet move. As in Tapia's indicator, the uncertainty comes from
//! the last Newton direction, but its terms are added by magnitude, so that none is small by chance.

use super::{Part, Place, scatter, slack_entry};
use crate::ipm::Ipm;
use crate::ipm::parameters::shrinking::{LEAST_CLEARANCE, OF_DIRECTION};
use crate::ipm::standard::Standard;
use crate::runtime::ThreadPool;

/// All vectors have the indices of the whole program.
pub(super) struct Indicators {
    pub mu: f64,
    /// At most one slack for each row.
    slacks: Vec<u32>,
    /// Where each column would go, or has gone.
    places: Vec<Place>,
    clearance: Vec<f64>,
    uncertainty: Vec<f64>,
    x: Vec<f64>,
    x_uncertainty: Vec<f64>,
    y: Vec<f64>,
    y_uncertainty: Vec<f64>,
    /// `D^-1` and the diagonal of `A D^-1 A'`, for the part that is in.
    theta: Vec<f64>,
    row_weights: Vec<f64>,
}

impl Indicators {
    pub fn new(whole: &Standard) -> Self {
        let is_slack = |&j: &u32| {
            let j = j as usize;
            j >= whole.free_cols() && whole.cost[j] == 0.0 && whole.matrix.cols.len_of(j) == 1
        };
        let slack_of = |i| whole.matrix.rows.line(i).0.iter().copied().rfind(is_slack);
        let (rows, cols) = (|| vec![0.0; whole.rows()], || vec![0.0; whole.cols()]);
        Self {
            mu: 0.0,
            slacks: (0..whole.rows()).filter_map(slack_of).collect(),
            places: vec![Place::In; whole.cols()],
            clearance: cols(),
            uncertainty: cols(),
            x: cols(),
            x_uncertainty: cols(),
            y: rows(),
            y_uncertainty: rows(),
            theta: cols(),
            row_weights: rows(),
        }
    }

    /// The place outside for column `j`, and its clearance in uncertainties. Negative clearance means that the place is wrong.
    pub fn of(&self, j: usize) -> (Place, f64) {
        (self.places[j], self.clearance[j] / self.uncertainty[j])
    }

    /// A positive clearance with which column `j` can come back.
    pub fn safe_clearance(&self, j: usize) -> f64 {
        let share = if self.clearance[j] > 0.0 { LEAST_CLEARANCE.0 } else { LEAST_CLEARANCE.1 };
        self.clearance[j].abs().max(share * self.uncertainty[j]).max(f64::EPSILON)
    }

    /// Takes the iterate of `ipm`, which works on `part`.
    pub fn update(&mut self, whole: &Standard, part: &Part, ipm: &Ipm, pool: &ThreadPool) {
        self.mu = ipm.quality.complementarity / ipm.point.s.len().max(1) as f64;
        self.price_columns(whole, part, ipm, pool);
        self.measure_slacks(whole, part, ipm);
    }

    fn price_columns(&mut self, whole: &Standard, part: &Part, ipm: &Ipm, pool: &ThreadPool) {
        let (form, mu) = (ipm.form(), self.mu);
        let (theta, weights) = (&mut self.theta[..form.cols()], &mut self.row_weights[..form.rows()]);
        ipm.diagonal(theta, pool);
        pool.update(theta, [], |d, []| if d > 0.0 { 1.0 / d } else { 0.0 });
        let theta = &*theta;
        pool.per_line(&form.matrix.rows, [&mut *weights], |row, _| [row.squares_dot(theta)]);
        // Within the Dikin ellipsoid, a dual alone can move by sqrt(mu / weight).
        pool.update(weights, [&ipm.direction()[form.cols()..]], move |weight, [dy]| {
            OF_DIRECTION * dy.abs() + if weight > 0.0 { (mu / weight).sqrt() } else { 0.0 }
        });
        self.y.fill(0.0);
        self.y_uncertainty.fill(0.0);
        scatter(&ipm.point.y, &part.rows, &mut self.y);
        scatter(weights, &part.rows, &mut self.y_uncertainty);
        let (y, y_uncertainty) = (&self.y, &self.y_uncertainty);
        pool.per_line(&whole.matrix.cols, [&mut self.clearance, &mut self.uncertainty], |col, j| {
            col.index.iter().zip(col.value).fold([whole.cost[j], 0.0], |[reduced, uncertainty], (&i, a)| {
                [reduced - a * y[i as usize], uncertainty + a.abs() * y_uncertainty[i as usize]]
            })
        });
        self.places.copy_from_slice(&part.places);
        for (clearance, place) in self.clearance.iter_mut().zip(&part.places) {
            *clearance = if *place == Place::AtBound(1) { -*clearance } else { *clearance };
        }
        for (at, &j) in part.cols.iter().enumerate() {
            let (j, side) = (j as usize, u8::from(self.clearance[j as usize] < 0.0));
            // The multiplier must agree, as it would be on the central path with the same `z / s`.
            let central = |pair: usize| (mu * ipm.point.z[pair] / ipm.point.s[pair]).sqrt();
            self.clearance[j] = form.pair(at, side.into()).map_or(0.0, central).min(self.clearance[j].abs());
            self.places[j] = Place::AtBound(side);
        }
    }

    fn measure_slacks(&mut self, whole: &Standard, part: &Part, ipm: &Ipm) {
        for (j, place) in part.places.iter().enumerate() {
            self.x[j] = place.held_value(whole, j);
        }
        self.x_uncertainty.fill(0.0);
        scatter(&ipm.point.x, &part.cols, &mut self.x);
        scatter(ipm.direction(), &part.cols, &mut self.x_uncertainty);
        for j in self.slacks.iter().map(|&j| j as usize) {
            let (i, a) = slack_entry(whole, j);
            let distance = |value: f64| {
                let to =
                    |side: usize| Some(whole.sides[side].sign * (value - whole.bounds[whole.pair(j, side)?]));
                (0..2).filter_map(to).fold(f64::INFINITY, f64::min)
            };
            let is_out = part.places[j] == Place::Slack;
            // While it is in, the slack must be larger than its multiplier, and the row's dual be fading.
            if !is_out
                && (part.places[j] != Place::In
                    || distance(self.x[j]) <= (a * self.y[i]).abs()
                    || self.clearance[j] > self.uncertainty[j])
            {
                continue;
            }
            let (mut rest, mut uncertainty) = (whole.rhs[i], 0.0);
            for (other, a) in whole.matrix.rows.entries(i).filter(|entry| entry.0 != j) {
                rest -= a * self.x[other];
                uncertainty += (a * self.x_uncertainty[other]).abs();
            }
            (self.places[j], self.clearance[j], self.uncertainty[j]) =
                (Place::Slack, distance(rest / a), uncertainty / a.abs());
        }
    }
}
