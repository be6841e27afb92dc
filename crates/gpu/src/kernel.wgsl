// What every kernel has.

// The last row of a dispatch is filled up, so a kernel must pass over numbers that are too great.
fn group_number(group: vec3u) -> u32 {
    return group.y * GROUPS_PER_ROW + group.x;
}

// Lavapipe gives a thread 65,535 rounds of all its loops together, and after that runs each loop once, without a word.
// The dispatch's depth is 1, which a compiler cannot know.
fn were_loops_cut_short(groups: vec3u) -> bool {
    var rounds = 0u;
    for (var left = groups.z + 1u; left > 0u; left--) {
        rounds = 2u * rounds + 1u;
    }
    return rounds != 3u;
}

