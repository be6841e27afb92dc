// Gathers the records of each run's domains into its report.

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let domain = group_number(group) * THREADS + thread;
    if domain >= RUNS * DOMAINS {
        return;
    }
    for (var word = 0u; word < RECORD_WORDS; word++) {
        let value = record_at(domain, word);
        let place = domain / DOMAINS * RECORD_WORDS + word;
        if word >= ROUND && word < FIRST_PROCESS {
            if value > reports_at(place) {
                raise_reports(place, value);
            }
        } else if value > 0u {
            add_to_reports(place, value);
        }
    }
}
