use bytemuck::Pod;

/// The version of the checkpoint format that this release writes.
pub(crate) const FORMAT_VERSION: u64 = 5;

/// Saves state as words, or loads it back. One function lists a type's state for both, so the two cannot disagree.
///
/// The order of such a list is part of the checkpoint format.
#[derive(Debug, Default)]
pub struct Archive {
    words: Vec<u64>,
    /// How far it has read, if it is loading.
    read: Option<usize>,
    /// The format version of what it loads, if that is given.
    version: Option<u64>,
}

impl Archive {
    /// An archive that loads these words.
    pub fn loading(words: Vec<u64>) -> Self {
        Self { words, read: Some(0), version: None }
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
