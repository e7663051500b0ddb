use crate::{Error, Stop};

/// Counts steps of work, and polls the stop signal once in a while.
pub struct Meter<'a> {
    stop: &'a Stop,
    steps: u64,
    next_poll: u64,
}

impl<'a> Meter<'a> {
    /// Well under a millisecond of work, yet enough to hide the cost of reading the clock.
    const POLL_EVERY: u64 = 1 << 13;

    pub fn new(stop: &'a Stop) -> Self {
        Self {
            stop,
            steps: 0,
            next_poll: Self::POLL_EVERY,
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps as u64;
        if self.steps >= self.next_poll {
            self.stop.check()?;
            self.next_poll = self.steps + Self::POLL_EVERY;
        }
        Ok(())
    }

    /// A vector of zeros, written in pieces: first touching a gigabyte takes most of a second.
    pub fn zeros<T: Clone + Default>(&mut self, len: usize) -> Result<Vec<T>, Error> {
        let mut zeros = Vec::with_capacity(len);
        while zeros.len() < len {
            zeros.resize(len.min(zeros.len() + (1 << 16)), T::default());
            self.spend(zeros.len().min(1 << 16))?;
        }
        Ok(zeros)
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }
}
