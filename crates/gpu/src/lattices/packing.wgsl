// Between a word for each value and the host's two bytes. A thread has two values.

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let pair = group_number(group) * THREADS + thread;
    if pair >= PAIRS {
        return;
    }
    if PACKS {
        set_packed(pair, values_at(2u * pair) | values_at(2u * pair + 1u) << 16u);
    } else {
        set_values(2u * pair, packed_at(pair) & 0xffffu);
        set_values(2u * pair + 1u, packed_at(pair) >> 16u);
    }
}
