//! The methods that race the barrier. Each runs on the whole model, in turns, and guesses how much work it has left.

use super::findings::Findings;
use super::kept::{admit_engine, engine_bytes};
use super::methods::first_order::FirstOrder;
use super::methods::{Ending, network};
use super::parameters::race::{
    BLIND_SHARE, CAUTION, FAVOURITES_SHARE, FIRST_LOOK_SHARE, LEAST_TELLING_STEPS, PROMISE, SET_UP_PASSES,
    STALL_PENALTY, TURN,
};
use super::referee::Postsolver;
use super::vertex::pivot_on;
use crate::error::Halt;
use crate::model::{Lp, paired_bound};
use crate::network::Network;
use crate::pdhg::Pdhg;
use crate::presolve::Presolved;
use crate::runtime::Runtime;
use crate::simplex::Simplex;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Entrant {
    Network,
    Simplex,
    FirstOrder,
}

impl Entrant {
    pub fn name(self) -> &'static str {
        match self {
            Self::Network => "network simplex method",
            Self::Simplex => "simplex method",
            Self::FirstOrder => "first-order method",
        }
    }

    pub fn bytes(self, lp: &Lp) -> f64 {
        match self {
            Self::Network => Network::bytes(lp),
            Self::Simplex => engine_bytes(lp),
            Self::FirstOrder => Pdhg::bytes(lp),
        }
    }
}

enum State<'a> {
    Network(Box<Network<'a>>),
    Simplex(Box<Simplex>),
    FirstOrder(Box<FirstOrder>),
}

pub(super) struct Rival<'a> {
    pub entrant: Entrant,
    /// It is set up in its first turn.
    state: Option<State<'a>>,
    /// The work of a pass over the model, and its own so far.
    pass: usize,
    pub work: usize,
    /// A cautious guess.
    work_left: f64,
    /// The share of the barrier's work that it may take whatever the guess.
    share: f64,
    /// The fewest violations that the simplex method has had, and its work by then.
    best_so_far: (usize, usize),
    /// Its pivots, or else its steps.
    pub steps: usize,
}

impl<'a> Rival<'a> {
    pub fn new(entrant: Entrant, lp: &Lp, pass: usize) -> Self {
        let (work_left, share) = match entrant {
            // Until there are pivots to go by, a violation is taken to cost a pass.
            Entrant::Simplex => (violated_rows(lp) as f64 * pass as f64, BLIND_SHARE),
            Entrant::FirstOrder if lp.has_costs() => (f64::INFINITY, FIRST_LOOK_SHARE),
            Entrant::FirstOrder | Entrant::Network => (f64::INFINITY, FAVOURITES_SHARE),
        };
        Self { entrant, state: None, pass, work: 0, work_left, share, best_so_far: (usize::MAX, 0), steps: 0 }
    }

    fn turn(&self) -> usize {
        (TURN.0 * self.pass).max((TURN.1 * self.work as f64) as usize)
    }

    /// The least work of the barrier against which another turn is worth taking.
    pub fn stake(&self) -> f64 {
        let set_up = if self.entrant == Entrant::Network { 0.0 } else { SET_UP_PASSES * self.pass as f64 };
        let after_turn = set_up + (self.work + self.turn()) as f64;
        (after_turn / self.share).min(after_turn + self.work_left)
    }

    fn set_up(&self, findings: &Findings<'a>, runtime: Runtime) -> Result<Option<State<'a>>, Halt> {
        let (model, lp) = (findings.model, &findings.model.lp);
        Ok(match self.entrant {
            Entrant::Network => {
                runtime.budget.admit("the network", Network::bytes(lp))?;
                Network::new(lp, runtime.pool).map(|network| State::Network(Box::new(network)))
            }
            Entrant::Simplex => {
                admit_engine(lp, runtime.budget)?;
                let mut engine = Box::new(Simplex::new(lp, |i| model.row_zero(i), runtime.pool));
                engine.crash();
                Some(State::Simplex(engine))
            }
            Entrant::FirstOrder => {
                let method = FirstOrder::new(lp, model.objective, findings.checker.tolerance, runtime)?;
                Some(State::FirstOrder(Box::new(method)))
            }
        })
    }

    pub fn take_turn(&mut self, findings: &mut Findings<'a>, runtime: Runtime) -> Result<Ending, Halt> {
        if self.state.is_none() {
            self.state = self.set_up(findings, runtime)?;
        }
        let (whole, more) = (&Presolved::unreduced(&findings.model.lp), self.turn());
        let ending = match &mut self.state {
            None => Ending::Failed,
            Some(State::Network(method)) => {
                let referee = &mut Postsolver::new(whole, findings);
                let ending = network::run(method, method.work() + more, referee, runtime.pool)?;
                (self.work, self.steps) = (method.work(), method.pivots());
                ending
            }
            Some(State::FirstOrder(method)) => {
                let ending =
                    method.run(method.work() + more, &mut Postsolver::new(whole, findings), runtime)?;
                (self.work, self.steps) = (method.work(), method.steps());
                let is_promising = self.steps < PROMISE.0 && method.least_residual < PROMISE.1;
                let is_favourite = is_promising || !findings.model.lp.has_costs();
                self.share = if is_favourite { FAVOURITES_SHARE } else { BLIND_SHARE };
                if self.steps >= LEAST_TELLING_STEPS {
                    self.work_left = CAUTION.1 * method.work_left();
                }
                ending
            }
            Some(State::Simplex(engine)) => {
                let before = (engine.work(), runtime.monitor.pivots());
                let ending = pivot_on(engine, whole, findings, more, runtime)?;
                let pivots = runtime.monitor.pivots() - before.1;
                // Each violation is likely to take a pivot like the latest.
                let pivot_work = (engine.work() - before.0) as f64 / pivots.max(1) as f64;
                (self.work, self.steps) = (engine.work(), self.steps + pivots);
                let violations = engine.violations();
                self.best_so_far = self.best_so_far.min((violations, self.work));
                let stall = (self.work - self.best_so_far.1) as f64;
                self.work_left = CAUTION.0 * pivot_work * violations as f64 + STALL_PENALTY * stall;
                ending
            }
        };
        Ok(if ending == Ending::Answered && !findings.has_answer() { Ending::Failed } else { ending })
    }

    pub fn into_engine(self) -> Option<Box<Simplex>> {
        if let Some(State::Simplex(engine)) = self.state { Some(engine) } else { None }
    }
}

/// The rows that do not hold with each column on the bound that its cost prefers, or else nearest to zero.
fn violated_rows(lp: &Lp) -> usize {
    let mut activity = vec![0.0; lp.rows()];
    for j in (0..lp.cols()).filter(|&j| lp.cost[j] != 0.0) {
        let bound = paired_bound(lp.cost[j], lp.lower[j], lp.upper[j]);
        if bound != 0.0 && bound.is_finite() {
            lp.matrix.entries(j).for_each(|(i, a)| activity[i] += a * bound);
        }
    }
    (0..lp.rows()).filter(|&i| activity[i] < lp.row_lower[i] || activity[i] > lp.row_upper[i]).count()
}
