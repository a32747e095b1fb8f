//! A priority queue of nodes in constant time, for scores that need only be roughly in order.

use crate::linalg::cholesky::NONE;

/// Scores that agree in this many leading bits share a bucket, in which the last in is the first out.
const PRECISION: u32 = 7;
/// Scores up to 2^64: the square of any degree.
const BUCKETS: usize = 65 << PRECISION;

#[derive(Clone, Copy)]
struct Link {
    bucket: u32,
    previous: u32,
    next: u32,
}

pub(super) struct Buckets {
    heads: Vec<u32>,
    links: Vec<Link>,
    /// One bit for each bucket that may hold a node.
    occupied: [u64; BUCKETS / 64],
    /// No word of `occupied` before this has a bit set.
    first_word: usize,
}

impl Buckets {
    pub fn new(nodes: usize) -> Self {
        let links = vec![Link { bucket: NONE, previous: NONE, next: NONE }; nodes];
        Self { heads: vec![NONE; BUCKETS], links, occupied: [0; BUCKETS / 64], first_word: 0 }
    }

    /// `node` is not in the queue, and `score` is not negative.
    pub fn insert(&mut self, node: u32, score: f32) {
        let bucket = (((score + 1.0).to_bits() - 1_f32.to_bits()) >> (23 - PRECISION)) as usize;
        let next = std::mem::replace(&mut self.heads[bucket], node);
        self.links[node as usize] = Link { bucket: bucket as u32, previous: NONE, next };
        if next != NONE {
            self.links[next as usize].previous = node;
        }
        self.occupied[bucket / 64] |= 1 << (bucket % 64);
        self.first_word = self.first_word.min(bucket / 64);
    }

    /// Takes `node` out, if it is in.
    pub fn remove(&mut self, node: u32) {
        let Link { bucket, previous, next } = self.links[node as usize];
        if bucket == NONE {
            return;
        }
        self.links[node as usize].bucket = NONE;
        if next != NONE {
            self.links[next as usize].previous = previous;
        }
        match previous {
            NONE => self.heads[bucket as usize] = next,
            _ => self.links[previous as usize].next = next,
        }
    }

    pub fn pop_least(&mut self) -> Option<u32> {
        loop {
            let word = self.occupied.get_mut(self.first_word)?;
            if *word == 0 {
                self.first_word += 1;
                continue;
            }
            let node = self.heads[64 * self.first_word + word.trailing_zeros() as usize];
            if node != NONE {
                self.remove(node);
                return Some(node);
            }
            *word &= *word - 1;
        }
    }
}
