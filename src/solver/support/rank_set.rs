/// A set of small integers that finds its least and greatest in a few word operations.
pub struct RankSet {
    /// Layers of bits, finest first; a bit is set where the word below it is not empty.
    words: Vec<u64>,
    layer_starts: [usize; Self::MOST_LAYERS],
    layers: usize,
}

impl RankSet {
    /// 64⁶ exceeds twice the range of `u32`.
    const MOST_LAYERS: usize = 6;

    /// An empty set for the ranks `0..bound`.
    pub fn new(bound: usize) -> Self {
        let mut layer_starts = [0; Self::MOST_LAYERS];
        let (mut layers, mut total, mut width) = (0, 0, bound.max(2));
        while width > 1 {
            width = width.div_ceil(64);
            layer_starts[layers] = total;
            layers += 1;
            total += width;
        }
        Self {
            words: vec![0; total],
            layer_starts,
            layers,
        }
    }

    pub fn contains(&self, rank: usize) -> bool {
        self.words[rank / 64] >> (rank % 64) & 1 == 1
    }

    /// Adds or removes `rank`.
    #[inline]
    pub fn set(&mut self, mut rank: usize, present: bool) {
        for start in &self.layer_starts[..self.layers] {
            let word = &mut self.words[start + rank / 64];
            let others = *word & !(1 << (rank % 64));
            *word = others | u64::from(present) << (rank % 64);
            if others != 0 {
                return;
            }
            rank /= 64;
        }
    }

    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.descend(u64::trailing_zeros)
    }

    #[inline]
    pub fn last(&self) -> Option<usize> {
        self.descend(|word| 63 - word.leading_zeros())
    }

    #[inline]
    fn descend(&self, pick: impl Fn(u64) -> u32) -> Option<usize> {
        if self.words.last() == Some(&0) {
            return None;
        }
        let layers = self.layer_starts[..self.layers].iter().rev();
        Some(layers.fold(0, |rank, start| {
            rank * 64 + pick(self.words[start + rank]) as usize
        }))
    }
}
