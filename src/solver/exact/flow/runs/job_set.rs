//! Sets of jobs as bits, which a search can copy and combine a block at a time.

/// Jobs to a block.
pub const BLOCK: usize = u32::BITS as usize;

/// The `chosen` jobs of one block.
#[inline]
pub fn bits<T>(block: &[T], chosen: impl Fn(&T) -> bool) -> u32 {
    (block.iter()).rfold(0, |bits, job| bits << 1 | u32::from(chosen(job)))
}

#[derive(Clone)]
pub struct JobSet {
    pub blocks: Vec<u32>,
}

impl JobSet {
    /// Those of `jobs` that are `chosen`.
    pub fn of<T>(jobs: &[T], chosen: impl Fn(&T) -> bool) -> Self {
        let blocks = jobs.chunks(BLOCK).map(|block| bits(block, &chosen));
        Self {
            blocks: blocks.collect(),
        }
    }

    #[inline]
    pub fn contains(&self, job: usize) -> bool {
        self.blocks[job / BLOCK] >> (job % BLOCK) & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, job: usize, present: bool) {
        let block = &mut self.blocks[job / BLOCK];
        *block = *block & !(1 << (job % BLOCK)) | u32::from(present) << (job % BLOCK);
    }

    pub fn count(&self) -> usize {
        self.blocks
            .iter()
            .map(|bits| bits.count_ones() as usize)
            .sum()
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & b)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }

    fn combined(&self, other: &Self, combine: impl Fn(u32, u32) -> u32) -> Self {
        let pairs = self.blocks.iter().zip(&other.blocks);
        Self {
            blocks: pairs.map(|(&a, &b)| combine(a, b)).collect(),
        }
    }

    /// The members that a block has now.
    #[inline]
    pub fn in_block(&self, block: usize) -> impl Iterator<Item = usize> + use<> {
        let mut bits = self.blocks[block];
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(block * BLOCK + bit as usize)
        })
    }
}
