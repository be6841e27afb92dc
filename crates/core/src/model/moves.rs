use crate::lattice::Site;

/// The new contents of the site where an event starts, and of the one other site that it may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move<C> {
    /// The site where the event starts.
    pub origin: (Site, C),
    /// A different site within [`writes`](super::ModelProperties::writes) of it.
    pub other: Option<(Site, C)>,
    /// Which of the model's [`processes`](super::ModelProperties::processes) it belongs to, if the model has any.
    pub process: u8,
}

impl<C> Move<C> {
    /// A move of a model that counts no processes.
    #[inline(always)]
    pub fn new(origin: (Site, C), other: Option<(Site, C)>) -> Self {
        Self { origin, other, process: 0 }
    }

    /// A move that gives one site a value.
    #[inline(always)]
    pub fn at(site: Site, value: C) -> Self {
        Self::new((site, value), None)
    }

    /// The move, with a value for a second site.
    #[inline(always)]
    #[must_use]
    pub fn and(self, site: Site, value: C) -> Self {
        Self { other: Some((site, value)), ..self }
    }

    /// The site where it starts.
    #[inline(always)]
    pub fn origin_site(&self) -> Site {
        self.origin.0
    }

    /// The second site, or the origin again if it changes only one.
    #[inline(always)]
    pub fn other_site(&self) -> Site {
        self.other.as_ref().unwrap_or(&self.origin).0
    }
}

/// The rest of a *long* move, which changes more than two sites or belongs to one of more than 256 processes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MoveTail<C> {
    /// The further sites, two to a part. No site of the whole move comes twice.
    pub parts: Vec<Move<C>>,
    /// It stands in for [`Move::process`].
    pub process: u16,
}

impl<C> MoveTail<C> {
    /// The process of a move that is counted under none.
    pub const NO_PROCESS: u16 = u16::MAX;

    /// Makes it the tail of a move that has no further sites and no process.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.parts.clear();
        self.process = Self::NO_PROCESS;
    }

    /// Adds a site with its value.
    #[inline]
    pub fn push(&mut self, site: Site, value: C) {
        match self.parts.last_mut() {
            Some(Move { other: other @ None, .. }) => *other = Some((site, value)),
            _ => self.parts.push(Move::at(site, value)),
        }
    }
}

impl<C: Copy> Move<C> {
    /// Its one or two sites, with their values.
    #[inline(always)]
    pub fn writes(&self) -> impl Iterator<Item = (Site, C)> + use<C> {
        std::iter::once(self.origin).chain(self.other)
    }
}
