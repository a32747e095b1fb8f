//! Simulated cores that share out recorded tasks as the library's threads do. Times are in nanoseconds.
//!
//! When the running tasks ask more of the memory than it gives, all of them slow down alike. So the events are
//! ordered on a clock of unhindered time, and the real clock is stretched between them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use freepath::recording::SPIN_TIME;

use crate::trace::{Job, Step, Task};

/// For a spinning core to notice a job, or its end.
const NOTICE: f64 = 700.0;
/// For which a core holds a job's lock to take a task.
const TAKING: f64 = 150.0;
/// What waking a core costs the one that does it, and how long the sleeper then takes.
const WAKING: (f64, f64) = (4_000.0, 40_000.0);

/// The real time that `solve` takes, where the memory gives `bandwidth` bytes a nanosecond.
pub fn replay(solve: &Task, cores: usize, bandwidth: f64) -> f64 {
    let cores =
        (0..cores).map(|_| Core { stack: Vec::new(), idle_since: Some(f64::MIN), demand: 0.0 }).collect();
    let mut machine = Machine { cores, board: Vec::new(), events: BinaryHeap::new(), now: 0.0, demand: 0.0 };
    machine.cores[0].stack.push(Frame::Running { task: solve, next: 0, from: None });
    machine.resume(0, 0.0);
    let mut real = 0.0;
    while let Some(Reverse((bits, core))) = machine.events.pop() {
        real += (f64::from_bits(bits) - machine.now) * (machine.demand / bandwidth).max(1.0);
        machine.now = f64::from_bits(bits);
        machine.advance(core);
    }
    assert!(machine.cores.iter().all(|core| core.stack.is_empty()), "the solve has ended");
    real
}

struct Machine<'a> {
    cores: Vec<Core<'a>>,
    board: Vec<Option<Open<'a>>>,
    /// When each core that is not idle acts next, as the bits of the time.
    events: BinaryHeap<Reverse<(u64, usize)>>,
    now: f64,
    demand: f64,
}

struct Core<'a> {
    stack: Vec<Frame<'a>>,
    idle_since: Option<f64>,
    demand: f64,
}

#[derive(Clone, Copy)]
enum Frame<'a> {
    /// `from` is the place of its job on the board, and its number there.
    Running { task: &'a Task, next: usize, from: Option<(usize, usize)> },
    /// The core has started the job in that place.
    Owning(usize),
}

/// A job that has been started.
struct Open<'a> {
    job: &'a Job,
    owner: usize,
    depth: usize,
    awaited: Vec<usize>,
    ready: BinaryHeap<(u32, Reverse<usize>)>,
    unfinished: usize,
    unlocked_at: f64,
}

impl<'a> Open<'a> {
    fn new(job: &'a Job, owner: usize, depth: usize) -> Self {
        let (count, ready) = (job.tasks.len(), BinaryHeap::new());
        let mut open =
            Self { job, owner, depth, awaited: vec![0; count], ready, unfinished: count, unlocked_at: 0.0 };
        job.graph.iter().flatten().flat_map(|task| &task.1).for_each(|&k| open.awaited[k as usize] += 1);
        (0..count).for_each(|number| open.offer(number));
        open
    }

    fn offer(&mut self, number: usize) {
        if self.awaited[number] == 0 {
            let urgency = self.job.graph.as_ref().map_or(0, |graph| graph[number].0.to_bits());
            self.ready.push((urgency, Reverse(number)));
        }
    }

    fn finish(&mut self, number: usize) {
        self.unfinished -= 1;
        for &follower in self.job.graph.iter().flat_map(|graph| &graph[number].1) {
            self.awaited[follower as usize] -= 1;
            self.offer(follower as usize);
        }
    }
}

impl<'a> Machine<'a> {
    fn open(&mut self, place: usize) -> &mut Open<'a> {
        self.board[place].as_mut().expect("the job is open")
    }

    fn resume(&mut self, core: usize, delay: f64) {
        self.cores[core].idle_since = None;
        self.events.push(Reverse(((self.now + delay).to_bits(), core)));
    }

    /// `None` if the core is not idle.
    fn is_asleep(&self, core: usize) -> Option<bool> {
        self.cores[core].idle_since.map(|since| self.now - since > SPIN_TIME.as_nanos() as f64)
    }

    /// Whether `core`, which has no task in hand, may take one from the job in `place`.
    fn may_take(&self, core: usize, place: usize) -> bool {
        let depth = |place: usize| self.board[place].as_ref().map_or(0, |open| open.depth);
        let is_allowed = match self.cores[core].stack.last() {
            Some(&Frame::Owning(own)) => place == own || depth(place) > depth(own),
            _ => true,
        };
        is_allowed && self.board[place].as_ref().is_some_and(|open| !open.ready.is_empty())
    }

    /// Moves `core` on until it is at work or idle.
    fn advance(&mut self, core: usize) {
        self.demand -= std::mem::take(&mut self.cores[core].demand);
        // The job that it has just worked on, and whether that has new tasks for others.
        let mut last: Option<(usize, bool)> = None;
        loop {
            match self.cores[core].stack.last().copied() {
                Some(Frame::Running { task, next, from }) => {
                    self.cores[core].stack.pop();
                    let Some(step) = task.steps.get(next) else {
                        last = from.map(|(place, number)| (place, self.finish(core, place, number)));
                        continue;
                    };
                    self.cores[core].stack.push(Frame::Running { task, next: next + 1, from });
                    match step {
                        Step::Work(time) => {
                            self.cores[core].demand = task.demand();
                            self.demand += task.demand();
                            return self.resume(core, *time);
                        }
                        Step::Job(job) => {
                            let depth = from.map_or(0, |(place, _)| self.open(place).depth) + 1;
                            last = Some((self.post(Open::new(job, core, depth)), true));
                        }
                    }
                }
                Some(Frame::Owning(place)) if self.open(place).unfinished == 0 => {
                    self.board[place] = None;
                    self.cores[core].stack.pop();
                }
                _ => return self.seek(core, last),
            }
        }
    }

    fn post(&mut self, open: Open<'a>) -> usize {
        let place = self.board.iter().position(Option::is_none).unwrap_or(self.board.len());
        self.board.resize_with(self.board.len().max(place + 1), || None);
        self.cores[open.owner].stack.push(Frame::Owning(place));
        self.board[place] = Some(open);
        place
    }

    /// Says whether that makes several tasks ready.
    fn finish(&mut self, core: usize, place: usize, number: usize) -> bool {
        let open = self.open(place);
        let before = open.ready.len();
        open.finish(number);
        let (owner, is_done, are_several) = (open.owner, open.unfinished == 0, open.ready.len() > before + 1);
        if let Some(is_asleep) = self.is_asleep(owner).filter(|_| is_done && owner != core) {
            self.resume(owner, if is_asleep { WAKING.1 } else { NOTICE });
        }
        are_several
    }

    /// Takes a task, from the `last` job if it has one, and calls other cores to those that are left.
    fn seek(&mut self, core: usize, last: Option<(usize, bool)>) {
        let mut places = last.map(|(place, _)| place).into_iter().chain(0..self.board.len());
        let Some(place) = places.find(|&place| self.may_take(core, place)) else {
            self.cores[core].idle_since = Some(self.now);
            return;
        };
        let (now, open) = (self.now, self.open(place));
        let (_, Reverse(number)) = open.ready.pop().expect("a task is ready");
        open.unlocked_at = open.unlocked_at.max(now) + TAKING;
        let (task, mut delay, is_any_left) =
            (&open.job.tasks[number], open.unlocked_at - now, !open.ready.is_empty());
        if is_any_left && last == Some((place, true)) {
            let spinning = (0..self.cores.len()).filter(|&other| self.is_asleep(other) == Some(false));
            spinning.collect::<Vec<_>>().into_iter().for_each(|other| self.resume(other, NOTICE));
        }
        let mut sleepers = (0..self.cores.len()).filter(|&other| self.is_asleep(other) == Some(true));
        if is_any_left && let Some(sleeper) = sleepers.next() {
            delay += WAKING.0;
            self.resume(sleeper, WAKING.1);
        }
        self.cores[core].stack.push(Frame::Running { task, next: 0, from: Some((place, number)) });
        self.resume(core, delay);
    }
}
