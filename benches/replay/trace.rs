//! The tasks of a solve, as they ran on one thread. Times are in nanoseconds.

use std::cell::RefCell;

use freepath::recording::{Event, Graph, listen};

/// Bytes a nanosecond for a task that states fewer, as those of the set-up state none.
const LEAST_RATE: f64 = 2.0;

#[derive(Default)]
pub struct Task {
    pub steps: Vec<Step>,
    /// The bytes a nanosecond that it asks of the memory.
    pub rate: f64,
}

pub enum Step {
    Work(f64),
    Job(Job),
}

#[derive(Default)]
pub struct Job {
    pub tasks: Vec<Task>,
    pub graph: Option<Graph>,
}

impl Task {
    fn time(&self) -> f64 {
        let time = |step: &Step| match step {
            Step::Work(time) => *time,
            Step::Job(job) => job.tasks.iter().map(Self::time).sum(),
        };
        self.steps.iter().map(time).sum()
    }

    fn add_rate(&mut self, rate: f64) {
        self.rate += rate;
        for step in &mut self.steps {
            if let Step::Job(job) = step {
                job.tasks.iter_mut().for_each(|task| task.add_rate(rate));
            }
        }
    }

    pub fn demand(&self) -> f64 {
        self.rate.max(LEAST_RATE)
    }
}

/// The unfinished tasks with their bytes, and between each and the next its unfinished job.
#[derive(Default)]
struct Recorder {
    tasks: Vec<(Task, usize)>,
    jobs: Vec<Job>,
    last_reading: f64,
    reading_time: f64,
}

thread_local! {
    static RECORDER: RefCell<Recorder> = RefCell::default();
}

/// The time that this thread has run, which leaves out what other processes take.
#[allow(unsafe_code)]
fn clock() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes to `time` alone.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    1e9 * time.tv_sec as f64 + time.tv_nsec as f64
}

impl Recorder {
    /// The time since the last call, less that of reading the clock.
    fn lap(&mut self) -> f64 {
        let before = std::mem::replace(&mut self.last_reading, clock());
        (self.last_reading - before - self.reading_time).max(0.0)
    }

    fn current(&mut self) -> &mut (Task, usize) {
        self.tasks.last_mut().expect("the solve is a task")
    }

    fn end_work(&mut self) {
        let time = self.lap();
        self.current().0.steps.push(Step::Work(time));
    }

    /// The time between the tasks of a job counts for the next.
    fn hear(&mut self, event: Event) {
        match event {
            Event::Traffic(bytes) => self.current().1 += bytes,
            Event::Job => {
                self.end_work();
                self.jobs.push(Job::default());
            }
            Event::Graph(graph) => {
                self.jobs.last_mut().expect("a graph is a job's").graph = Some(graph);
                self.lap();
            }
            Event::Task => self.tasks.push(Default::default()),
            Event::End if self.tasks.len() > self.jobs.len() => {
                self.end_work();
                let (mut task, bytes) = self.tasks.pop().expect("a task ends");
                task.add_rate(bytes as f64 / task.time().max(1.0));
                self.jobs.last_mut().expect("a task is a job's").tasks.push(task);
            }
            Event::End => {
                let job = self.jobs.pop().expect("a job ends");
                if !job.tasks.is_empty() {
                    self.current().0.steps.push(Step::Job(job));
                }
            }
        }
    }
}

/// The result of `solve`, and all that it did as one task.
pub fn record<T>(solve: impl FnOnce() -> T) -> (T, Task) {
    let readings: Vec<f64> = (0..1000).map(|_| clock()).collect();
    let reading_time = readings.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::INFINITY, f64::min);
    let tasks = vec![Default::default()];
    RECORDER.set(Recorder { tasks, jobs: Vec::new(), last_reading: clock(), reading_time });
    listen(Some(|event| RECORDER.with_borrow_mut(|recorder| recorder.hear(event))));
    let result = solve();
    listen(None);
    let mut recorder = RECORDER.take();
    recorder.end_work();
    (result, std::mem::take(&mut recorder.current().0))
}
