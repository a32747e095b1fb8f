//! Tasks that wait for each other.

use std::collections::BinaryHeap;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use super::{ThreadPool, lock, recording, this_thread};
use crate::error::Halt;

/// Tasks in an order that one thread can follow, with the earlier ones that each waits for.
#[derive(Default)]
pub(crate) struct GraphBuilder {
    /// Predicted nanoseconds.
    times: Vec<f32>,
    /// The earlier task and the later one.
    edges: Vec<[u32; 2]>,
    /// For each task, the last that waits for it.
    last_follower: Vec<u32>,
}

impl GraphBuilder {
    /// Adds a task of so much predicted `time`, and gives its number. `after` may name a task twice.
    pub fn add(&mut self, time: f64, after: impl IntoIterator<Item = u32>) -> u32 {
        let task = self.times.len() as u32;
        for earlier in after {
            if std::mem::replace(&mut self.last_follower[earlier as usize], task) != task {
                self.edges.push([earlier, task]);
            }
        }
        self.times.push(time as f32);
        self.last_follower.push(task);
        task
    }

    pub fn finish(self) -> TaskGraph {
        let Self { times, mut edges, .. } = self;
        let (mut awaited, mut start) = (vec![0; times.len()], vec![0; times.len() + 1]);
        let mut urgency = times.clone();
        for &[earlier, later] in edges.iter().rev() {
            let (earlier, later) = (earlier as usize, later as usize);
            urgency[earlier] = urgency[earlier].max(times[earlier] + urgency[later]);
            awaited[later] += 1;
            start[earlier + 1] += 1;
        }
        (1..start.len()).for_each(|task| start[task] += start[task - 1]);
        edges.sort_unstable();
        TaskGraph { urgency, awaited, start, followers: edges.iter().map(|edge| edge[1]).collect() }
    }
}

pub(crate) struct TaskGraph {
    /// The predicted time of the longest chain that each task starts. The most urgent goes first.
    pub(super) urgency: Vec<f32>,
    /// How many tasks each waits for.
    awaited: Vec<u32>,
    /// The tasks that wait for each, in lists that lie end to end.
    start: Vec<usize>,
    followers: Vec<u32>,
}

impl TaskGraph {
    pub fn len(&self) -> usize {
        self.awaited.len()
    }

    pub(super) fn followers(&self, task: usize) -> &[u32] {
        &self.followers[self.start[task]..self.start[task + 1]]
    }

    /// The bits of positive floats sort as the floats do.
    fn entry(&self, task: usize) -> (u32, u32) {
        (self.urgency[task].to_bits(), task as u32)
    }
}

/// The workspace for running a graph of up to so many tasks.
pub(crate) struct Agenda {
    awaited: Vec<u32>,
    ready: BinaryHeap<(u32, u32)>,
    is_stopped: bool,
}

impl Agenda {
    pub fn new(tasks: usize) -> Self {
        Self {
            awaited: Vec::with_capacity(tasks),
            ready: BinaryHeap::with_capacity(tasks),
            is_stopped: false,
        }
    }

    fn begin(&mut self, graph: &TaskGraph) {
        self.awaited.clone_from(&graph.awaited);
        self.ready.clear();
        self.ready.extend((0..graph.len()).filter(|&k| graph.awaited[k] == 0).map(|k| graph.entry(k)));
        self.is_stopped = false;
    }

    fn take(&mut self) -> Option<usize> {
        self.ready.pop().filter(|_| !self.is_stopped).map(|(_, task)| task as usize)
    }

    /// Gives the number of tasks that `task` has made ready.
    fn finish(&mut self, graph: &TaskGraph, task: usize) -> usize {
        let before = self.ready.len();
        for follower in graph.followers(task).iter().map(|&k| k as usize) {
            self.awaited[follower] -= 1;
            if self.awaited[follower] == 0 {
                self.ready.push(graph.entry(follower));
            }
        }
        self.ready.len() - before
    }
}

impl ThreadPool<'_> {
    /// Runs `task(thread, number)` for each task of `graph`, after those that it waits for. It stops when one does.
    pub fn run_graph(
        &self,
        graph: &TaskGraph,
        agenda: &mut Agenda,
        task: impl Fn(usize, usize) -> Option<()> + Sync,
    ) -> Result<(), Halt> {
        if self.is_serial() || graph.len() <= 1 {
            let _job = recording::job(Some(graph));
            let recorded = |number| {
                let _task = recording::task();
                task(this_thread(), number)
            };
            return (0..graph.len()).try_for_each(recorded).ok_or(Halt::Stopped);
        }
        agenda.begin(graph);
        let (workers, shared) = (self.workers(), Mutex::new(agenda));
        // Spares the lock the idle threads, which all look in whenever a task starts a job of its own.
        let is_any_ready = AtomicBool::new(true);
        let work = |thread| {
            if !is_any_ready.load(SeqCst) {
                return;
            }
            let (mut agenda, mut released) = (lock(&shared), 0);
            while let Some(number) = agenda.take() {
                let is_any_left = !agenda.ready.is_empty();
                is_any_ready.store(is_any_left, SeqCst);
                drop(agenda);
                if released > 1 {
                    workers.announce();
                }
                if is_any_left {
                    workers.recruit();
                }
                let outcome = task(thread, number);
                agenda = lock(&shared);
                agenda.is_stopped |= outcome.is_none();
                released = agenda.finish(graph, number);
            }
        };
        workers.run(&work, &|| self.poll());
        if lock(&shared).is_stopped { Err(Halt::Stopped) } else { Ok(()) }
    }
}
