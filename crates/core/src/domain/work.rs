use bytemuck::{Pod, Zeroable};

/// What a domain did, by kind of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Work {
    /// Events that changed the lattice.
    pub events: u64,
    /// Attempts that changed nothing.
    pub rejected: u64,
}

impl Work {
    /// Events and rejected attempts together.
    pub fn firings(self) -> u64 {
        self.events + self.rejected
    }
}

impl std::ops::AddAssign for Work {
    #[inline(always)]
    fn add_assign(&mut self, more: Self) {
        self.events += more.events;
        self.rejected += more.rejected;
    }
}
