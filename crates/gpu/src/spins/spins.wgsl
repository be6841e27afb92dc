// A thread for each spin of one colour. A spin's word is the tick of its next attempt, above its colour, so that neighbours
// never tie, and the spin. Each colour's words lie together. A square lattice has a first side of 1.

const DRAW_CLOCKS = 0u;
const SWEEP = 1u;
const KEEP_SPINS = 2u;

const HALF = SIDES.z / 2u;
const OWN = COLOR * (SITES / 2u);
const OTHER = (1u - COLOR) * (SITES / 2u);
const NEIGHBORS = select(4u, 6u, SIDES.x > 1u);
const LATEST = 0x3fffffffu;

fn word_with(due: u32, spin: u32) -> u32 {
    return min(due, LATEST) << 2u | COLOR << 1u | spin;
}

fn next_along(at: u32, side: u32) -> u32 {
    return select(at + 1u, 0u, at + 1u == side);
}

fn previous_along(at: u32, side: u32) -> u32 {
    return select(at, side, at == 0u) - 1u;
}

fn other_at(x: u32, y: u32, half_z: u32) -> u32 {
    return words_at(OTHER + (x * SIDES.y + y) * HALF + half_z);
}

// Returns its flips, above its attempts.
fn attempt_while_earliest(index: u32, site: u32, at: vec3u) -> u32 {
    var word = words_at(OWN + index);
    let end = (plan.end + 1u) << 2u;
    if word >= end {
        return 0u;
    }
    let along = select(previous_along(at.z, HALF), next_along(at.z, HALF), site % 2u == 1u);
    let in_plane = vec4u(
        other_at(at.x, at.y, at.z),
        other_at(at.x, at.y, along),
        other_at(at.x, next_along(at.y, SIDES.y), at.z),
        other_at(at.x, previous_along(at.y, SIDES.y), at.z),
    );
    var across = vec2u(end);
    if NEIGHBORS == 6u {
        across = vec2u(other_at(next_along(at.x, SIDES.x), at.y, at.z), other_at(previous_along(at.x, SIDES.x), at.y, at.z));
    }
    let earliest = min(min(in_plane.xy, in_plane.zw), across);
    let limit = min(min(earliest.x, earliest.y), end);
    if word >= limit {
        return 0u;
    }
    let ups = dot(in_plane & vec4u(1u), vec4u(1u)) + dot(across & vec2u(1u), vec2u(1u));
    var done = 0u;
    while word < limit {
        let now = word >> 2u;
        let spin = word & 1u;
        let bits = draw(site, now);
        let flip = u32(bits.for_a_move < joined(thresholds_at(spin * (NEIGHBORS + 1u) + ups)));
        word = word_with(due_after(now, bits.for_a_wait, MEAN_WAIT), spin ^ flip);
        done += flip << 16u | 1u;
    }
    set_words(OWN + index, word);
    return done;
}

@compute @workgroup_size(THREADS)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(local_invocation_index) thread: u32,
    @builtin(subgroup_invocation_id) lane: u32,
) {
    let index = group_number(group) * THREADS + thread;
    if index >= SITES / 2u {
        return;
    }
    plan = plans_at(0u);
    let at = vec3u(index / HALF / SIDES.y, index / HALF % SIDES.y, index % HALF);
    let site = 2u * index + (at.x + at.y + COLOR) % 2u;
    if PHASE == DRAW_CLOCKS {
        set_words(OWN + index, word_with(due_after(0u, draw(site, 0u).for_a_wait, MEAN_WAIT), values_at(site)));
    } else if PHASE == KEEP_SPINS {
        set_values(site, words_at(OWN + index) & 1u);
    } else {
        let done = subgroupAdd(attempt_while_earliest(index, site, at));
        if lane == subgroupBroadcastFirst(lane) && done > 0u {
            let stripe = 2u * (group_number(group) % STRIPES);
            add_to_counts(stripe, done >> 16u);
            add_to_counts(stripe + 1u, done & 0xffffu);
        }
    }
}
