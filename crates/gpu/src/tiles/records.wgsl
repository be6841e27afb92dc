// The words of a domain's record, and of a run's report. The events of each process follow them.

const SETTLED = 0u;
const EVENTS = 1u;
const PASSES = 2u;
const FAULTS = 3u;
// Of these a run has the greatest, and of all others the sum.
const ROUND = 4u;
const LOAD = 5u;
const INVERTED_END = 6u;

const FIRST_PROCESS = 7u;
const PROCESSES = RECORD_WORDS - FIRST_PROCESS;

fn record_at(domain: u32, word: u32) -> u32 {
    return records_at(domain * RECORD_WORDS + word);
}

fn set_record(domain: u32, word: u32, value: u32) {
    set_records(domain * RECORD_WORDS + word, value);
}

