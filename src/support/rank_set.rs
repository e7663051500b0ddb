/// A set of small integers that finds its least and greatest in a few word operations.
pub struct RankSet {
    /// Layers of bits, finest first; a bit is set where the word below it is not empty.
    words: Vec<u64>,
    layer_starts: [usize; Self::MOST_LAYERS + 1],
    layers: usize,
}

impl RankSet {
    /// 64⁶ exceeds twice the range of `u32`.
    const MOST_LAYERS: usize = 6;

    /// An empty set for the ranks `0..bound`.
    pub fn new(bound: usize) -> Self {
        let mut layer_starts = [0; Self::MOST_LAYERS + 1];
        let (mut layers, mut total, mut width) = (0, 0, bound.max(2));
        while width > 1 {
            width = width.div_ceil(64);
            layers += 1;
            total += width;
            layer_starts[layers] = total;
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

    /// The least member that is at least `rank`.
    #[inline]
    pub fn first_from(&self, mut rank: usize) -> Option<usize> {
        for layer in 0..self.layers {
            let ahead = self.word(layer, rank / 64)? >> (rank % 64);
            if ahead != 0 {
                let found = rank + ahead.trailing_zeros() as usize;
                return Some(self.descend_from(layer, found, u64::trailing_zeros));
            }
            rank = rank / 64 + 1;
        }
        None
    }

    /// The greatest member that is at most `rank`.
    #[inline]
    pub fn last_up_to(&self, mut rank: usize) -> Option<usize> {
        for layer in 0..self.layers {
            let behind = self.word(layer, rank / 64)? << (63 - rank % 64);
            if behind != 0 {
                let found = rank - behind.leading_zeros() as usize;
                return Some(self.descend_from(layer, found, u64::ilog2));
            }
            rank = (rank / 64).checked_sub(1)?;
        }
        None
    }

    /// `None` past the end of the layer.
    #[inline]
    fn word(&self, layer: usize, index: usize) -> Option<u64> {
        let position = self.layer_starts[layer] + index;
        (position < self.layer_starts[layer + 1]).then(|| self.words[position])
    }

    /// From a set bit of `layer` to the member below it that `pick` leads to.
    #[inline]
    fn descend_from(&self, layer: usize, bit: usize, pick: impl Fn(u64) -> u32) -> usize {
        let below = self.layer_starts[..layer].iter().rev();
        below.fold(bit, |rank, start| {
            rank * 64 + pick(self.words[start + rank]) as usize
        })
    }

    #[inline]
    fn descend(&self, pick: impl Fn(u64) -> u32) -> Option<usize> {
        if self.words.last() == Some(&0) {
            return None;
        }
        Some(self.descend_from(self.layers, 0, pick))
    }
}
