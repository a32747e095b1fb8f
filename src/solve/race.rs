//! The race of the barrier with other methods, which take turns on one thread beside it.
//!
//! Who wins depends on neither the clock nor the threads. The barrier has a *forecast*: its counted work up to the end of
//! the analysis, and the predicted work of its iterations. The rivals' turns follow from their own counted work alone, and
//! each has a *stake*: the least forecast against which it is worth taking. They end at the first stake above the
//! forecast. A rival that has an answer by then wins, even if the barrier has finished sooner.

use std::sync::Mutex;

use super::choice::Experience;
use super::findings::Findings;
use super::kept::Start;
use super::methods::Ending;
use super::parameters::choice::BARRIER_OVERHEAD;
use super::parameters::race::{LEAST_FLOW_FORECAST, LEAST_FORECAST, VISIT_TIME};
use super::pipeline::Search;
use super::rivals::{Entrant, Rival};
use super::vertex::Restored;
use crate::Options;
use crate::error::{Counted, Halt};
use crate::runtime::memory::Budget;
use crate::runtime::{Monitor, Observer, Runtime, ThreadPool, lock};

/// Hears the predicted nanoseconds of the barrier's iterations.
pub(super) type Herald<'a> = &'a dyn Fn(f64);

struct Unheard;

impl Observer for Unheard {}

/// The rivals, on whichever thread runs them.
struct Field<'a> {
    /// Those that have yet to become rivals, which takes a look at the model.
    entrants: Vec<Entrant>,
    rivals: Vec<Rival<'a>>,
    findings: Findings<'a>,
    winner: Option<Rival<'a>>,
}

/// The barrier's work, as far as it is known. It only rises, so no turn is ever taken in vain.
#[derive(Clone, Copy)]
struct Forecast {
    work: usize,
    is_final: bool,
}

struct Race<'a, 'o> {
    field: Mutex<Field<'a>>,
    /// The work of a pass over the model.
    pass: usize,
    forecast: Mutex<Forecast>,
    barriers_pool: &'a ThreadPool<'a>,
    /// Its count at the start.
    began: u64,
    /// The rivals' own, with no log, limits or helpers.
    monitor: &'a Monitor<'o>,
    pool: &'a ThreadPool<'a>,
    budget: Budget,
}

impl<'a> Race<'a, '_> {
    /// Lets the rivals take the turns that the forecast is worth so far.
    fn run_rivals(&self, Field { entrants, rivals, findings, winner }: &mut Field<'a>) {
        let runtime =
            Runtime { monitor: self.monitor, pool: self.pool, budget: self.budget, factorizer: None };
        rivals.extend(entrants.drain(..).map(|entrant| Rival::new(entrant, &findings.model.lp, self.pass)));
        while let Some((stake, at)) = rivals.iter().map(|rival| rival.stake() as usize).zip(0..).min() {
            let forecast = *lock(&self.forecast);
            if stake > forecast.work {
                // The barrier may need the losers' memory.
                return rivals.retain(|_| !forecast.is_final);
            }
            match rivals[at].take_turn(findings, runtime) {
                Ok(Ending::OutOfWork) => {}
                Ok(Ending::Answered) => {
                    self.barriers_pool.set_abandoned(true);
                    *winner = rivals.drain(..).nth(at);
                }
                Ok(Ending::Failed) | Err(_) => drop(rivals.remove(at)),
            }
        }
    }

    /// The same, unless another thread is at it.
    fn attend(&self) {
        if let Ok(mut field) = self.field.try_lock() {
            self.run_rivals(&mut field);
        }
    }

    /// Completes the forecast. With one thread, the rivals then have all their turns.
    fn predict(&self, iterations_time: f64) {
        let time = (self.barriers_pool.counted() - self.began) as f64 + iterations_time;
        let work = ((time / VISIT_TIME) as usize).saturating_add(BARRIER_OVERHEAD * self.pass);
        let mut forecast = lock(&self.forecast);
        *forecast = Forecast { work: work.max(forecast.work), is_final: true };
        drop(forecast);
        if self.barriers_pool.is_serial() { self.attend() } else { self.barriers_pool.call_helper() }
    }
}

impl Search<'_, '_> {
    /// Runs the `barrier` against the methods that the choice enters. If one of them wins, nothing is left of the
    /// barrier's work.
    pub fn race(
        &mut self,
        barrier: impl FnOnce(&mut Self, Herald) -> Result<Option<Restored>, Halt>,
    ) -> Result<Option<Restored>, Halt> {
        let (Runtime { monitor, pool, budget, .. }, options, model) =
            (self.runtime, self.options, self.findings.model);
        let (entrants, pass) = (self.choice.entrants(&model.lp, budget), Experience::pass(self.model));
        if entrants.is_empty() {
            return barrier(self, &|_| ());
        }
        let (mut unheard, lone, is_flow) = (Unheard, pool.lone(), entrants == [Entrant::Network]);
        let field = Field {
            entrants,
            rivals: Vec::new(),
            findings: Findings::new(model, options.tolerance, options.cutoff, &lone),
            winner: None,
        };
        let race = Race {
            field: Mutex::new(field),
            pass,
            forecast: Mutex::new(Forecast { work: BARRIER_OVERHEAD * pass, is_final: false }),
            barriers_pool: pool,
            began: pool.counted(),
            monitor: &Monitor::new(&Options::default(), &mut unheard),
            pool: &lone,
            budget,
        };
        let (statistics, refusal) = (self.statistics.clone(), self.refusal.clone());
        let (work, counts) =
            ((self.barrier_work, self.engine_work), (monitor.iterations(), monitor.pivots()));
        // The network method often ends in its first turns, sooner than presolve could be stopped.
        if is_flow {
            race.attend();
        }
        lock(&race.forecast).work = pass * if is_flow { LEAST_FLOW_FORECAST } else { LEAST_FORECAST };
        if pool.is_serial() {
            race.attend();
        }
        let own = || pool.check().and_then(|()| barrier(self, &|time| race.predict(time)));
        let outcome = pool.beside(own, || race.attend());
        // A helper may have left just as the forecast rose.
        race.attend();
        pool.set_abandoned(false);
        let Field { findings, winner, .. } =
            race.field.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        let Some(winner) = winner else { return outcome };

        (self.statistics, self.refusal) = (statistics.with_times_of(&self.statistics), refusal);
        (self.barrier_work, self.engine_work) = work;
        monitor.recount(counts.0, counts.1);
        self.findings.adopt(findings);
        self.crown(winner).map(|()| None)
    }

    /// Counts the work of the `winner`, whose findings have been adopted. The handle keeps its engine, if it has one.
    fn crown(&mut self, winner: Rival) -> Result<(), Halt> {
        let (monitor, Rival { entrant, steps, work, .. }) = (self.runtime.monitor, &winner);
        let (name, work) = (entrant.name(), *work);
        self.has_rival_won = true;
        if *entrant == Entrant::FirstOrder {
            self.statistics.pdhg_steps += *steps as f64;
            monitor.log(1, format_args!("The {name} has won the race, after {steps} steps"));
        } else {
            monitor.recount(monitor.iterations(), monitor.pivots() + steps);
            monitor.log(1, format_args!("The {name} has won the race, after {}", Counted(*steps, "pivot")));
        }
        let Some(engine) = winner.into_engine() else {
            self.barrier_work = self.barrier_work.saturating_add(work);
            return Ok(());
        };
        (self.kept.engine, self.kept.start) = (Some((engine, self.model.mark())), Start::Engine);
        self.engine_work += work;
        self.timed(Self::climb).map(drop)
    }
}
