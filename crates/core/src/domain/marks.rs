/// A set of small whole numbers, with a bit for each.
#[derive(Clone, Debug)]
pub struct Marks(Vec<u64>);

impl Marks {
    /// An empty set for the numbers below `count`.
    pub fn new(count: usize) -> Self {
        Self(vec![0; count.div_ceil(64)])
    }

    /// Makes it an empty set for the numbers below `count`.
    pub fn reset(&mut self, count: usize) {
        self.0.clear();
        self.0.resize(count.div_ceil(64), 0);
    }

    /// The numbers in the set, in order.
    #[inline(always)]
    pub fn members(&self) -> impl Iterator<Item = u32> {
        let mut words = self.0.iter().zip(0..);
        let mut bits_left = 0u64;
        let mut first = 0;
        std::iter::from_fn(move || {
            while bits_left == 0 {
                let (&word, nth) = words.next()?;
                bits_left = word;
                first = 64 * nth;
            }
            let member = first + bits_left.trailing_zeros();
            bits_left &= bits_left - 1;
            Some(member)
        })
    }

    /// Whether the number is in the set.
    #[inline(always)]
    pub fn contains(&self, number: u32) -> bool {
        self.0[number as usize / 64] >> (number % 64) & 1 == 1
    }

    /// Adds the number; returns whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, number: u32) -> bool {
        let is_new = !self.contains(number);
        self.0[number as usize / 64] |= 1 << (number % 64);
        is_new
    }

    /// Takes the number out; returns whether it was there.
    #[inline(always)]
    pub fn remove(&mut self, number: u32) -> bool {
        let was_there = self.contains(number);
        self.0[number as usize / 64] &= !(1 << (number % 64));
        was_there
    }
}
