use bytemuck::Pod;

use super::random::derive_named;

/// The version of the checkpoint format that this release writes.
pub(crate) const FORMAT_VERSION: u64 = 5;

/// Saves state as words, or loads it back. One function lists a type's state for both, so the two cannot disagree.
///
/// The order of such a list is part of the checkpoint format. To save more in a later release, add a
/// [`section`](Self::section), or raise the version of one.
#[derive(Debug, Default)]
pub struct Archive {
    words: Vec<u64>,
    /// How far it has read, if it is loading.
    read: Option<usize>,
    /// The format version of what it loads, if that is given.
    version: Option<u64>,
    /// Whether it has met a section in a later version than this release knows.
    has_later_section: bool,
}

/// What comes before the words of a section.
#[derive(Clone, Copy, Default, Pod, bytemuck::Zeroable)]
#[repr(C)]
struct SectionHeader {
    /// A hash of its name.
    name: u64,
    version: u32,
    unused: u32,
    words: u64,
}

const HEADER_WORDS: usize = size_of::<SectionHeader>() / 8;
const FIRST_VERSION_WITH_SECTIONS: u64 = 5;

impl Archive {
    /// An archive that loads these words.
    pub fn loading(words: Vec<u64>) -> Self {
        Self { words, read: Some(0), ..Self::default() }
    }

    /// An archive that loads the words of a checkpoint in some version of the format.
    pub fn loading_version(words: Vec<u64>, version: u64) -> Self {
        Self { version: Some(version), ..Self::loading(words) }
    }

    /// The version of the checkpoint format that it saves or loads.
    pub fn version(&self) -> u64 {
        self.version.unwrap_or(FORMAT_VERSION)
    }

    /// The words that `list` saves.
    pub fn saved(list: impl FnOnce(&mut Self)) -> Vec<u64> {
        let mut archive = Self::default();
        list(&mut archive);
        archive.words
    }

    /// Whether values are being replaced.
    pub fn is_loading(&self) -> bool {
        self.read.is_some()
    }

    /// How many words are still to be loaded; `None` if it is saving. It tells an earlier version's record from this one's.
    pub fn words_left(&self) -> Option<usize> {
        self.read.map(|read| self.words.len() - read)
    }

    /// A named part of the state, with a version of its own that starts at 1.
    ///
    /// `list` is told the version that it saves or loads. That is 0 for a checkpoint from before the section was there, and
    /// `list` must then load only what was saved in its place, which is nothing if the state is new.
    ///
    /// ```
    /// use parkmc_core::base::Archive;
    ///
    /// let earlier = Archive::saved(|archive| archive.section("counters", 1, |archive, _| archive.value(&mut 7u64)));
    /// let mut cycles = 0u64;
    /// let mut repeats = 0u64;
    /// Archive::loading(earlier).section("counters", 2, |archive, version| {
    ///     archive.value(&mut cycles);
    ///     if version >= 2 {
    ///         archive.value(&mut repeats);
    ///     }
    /// });
    /// assert_eq!((cycles, repeats), (7, 0));
    /// ```
    pub fn section(&mut self, name: &str, version: u32, list: impl FnOnce(&mut Self, u32)) {
        let name = derive_named(0, name);
        let Some(read) = self.read else {
            let start = self.words.len();
            self.value(&mut SectionHeader { name, version, ..SectionHeader::default() });
            list(self, version);
            self.words[start + HEADER_WORDS - 1] = (self.words.len() - start - HEADER_WORDS) as u64;
            return;
        };
        if self.version() < FIRST_VERSION_WITH_SECTIONS || self.words.get(read) != Some(&name) {
            return list(self, 0);
        }
        let mut stored = SectionHeader::default();
        self.value(&mut stored);
        let end = read + HEADER_WORDS + stored.words as usize;
        if stored.version <= version {
            list(self, stored.version);
        }
        // Words that are left belong to a section that this release does not know.
        self.has_later_section |= stored.version > version || self.read != Some(end);
        self.read = Some(end);
    }

    /// A [`section`](Self::section) whose state is new in its first version, and has had no other.
    pub fn new_section(&mut self, name: &str, list: impl FnOnce(&mut Self)) {
        self.section(name, 1, |archive, version| {
            if version > 0 {
                list(archive);
            }
        });
    }

    /// Whether what it has loaded was saved by a later release, and so is not whole.
    pub(crate) fn is_from_a_later_release(&self) -> bool {
        let has_words_left = self.version() >= FIRST_VERSION_WITH_SECTIONS && self.words_left() > Some(0);
        self.has_later_section || has_words_left
    }

    /// Values whose number the caller knows.
    pub fn slice<T: Pod>(&mut self, values: &mut [T]) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(values);
        let length = bytes.len();
        let words = bytes.len().div_ceil(8);
        match &mut self.read {
            Some(read) => {
                let stored = self.words.get(*read..*read + words).expect("the checkpoint does not fit this run");
                bytes.copy_from_slice(&bytemuck::cast_slice(stored)[..length]);
                *read += words;
            }
            None => {
                let start = self.words.len();
                self.words.resize(start + words, 0);
                bytemuck::cast_slice_mut(&mut self.words[start..])[..length].copy_from_slice(bytes);
            }
        }
    }

    /// One value.
    pub fn value<T: Pod>(&mut self, value: &mut T) {
        self.slice(std::slice::from_mut(value));
    }

    /// Any number of values.
    pub fn list<T: Pod>(&mut self, values: &mut Vec<T>) {
        let mut length = values.len() as u64;
        self.value(&mut length);
        values.resize(length as usize, T::zeroed());
        self.slice(values);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(sections: &[(&str, u32)]) -> Archive {
        Archive::loading(Archive::saved(|archive| {
            for &(name, version) in sections {
                archive.section(name, version, |archive, _| archive.value(&mut u64::from(version)));
            }
        }))
    }

    fn load(mut archive: Archive) -> Option<[u64; 2]> {
        let [mut first, mut second] = [0; 2];
        archive.new_section("first", |archive| archive.value(&mut first));
        archive.section("second", 2, |archive, _| archive.value(&mut second));
        (!archive.is_from_a_later_release()).then_some([first, second])
    }

    #[test]
    fn earlier_sections_load_and_later_ones_are_noticed() {
        assert_eq!(load(saved(&[("first", 1), ("second", 2)])), Some([1, 2]));
        assert_eq!(load(saved(&[("second", 1)])), Some([0, 1]));
        assert_eq!(load(saved(&[("first", 2), ("second", 2)])), None);
        assert_eq!(load(saved(&[("second", 2), ("third", 1)])), None);
    }
}
