/// Some of a domain's neighbours, of which it has at most 26, by their places in its list.
#[derive(Clone, Copy, Debug, Default)]
pub struct NeighborSet(u32);

impl NeighborSet {
    pub const ALL: Self = Self(u32::MAX);

    pub fn insert(&mut self, nth: usize) {
        self.0 |= 1 << nth;
    }

    pub fn contains(self, nth: usize) -> bool {
        self.0 >> nth & 1 == 1
    }
}
