// A workgroup counts a stretch of one run's sites. With no SPECIES the values are heights, and a second pass joins the
// islands in a union-find forest.

// Sums of two words each.
const BOND_ENDS = 0u;
const UNLIKE_ENDS = 1u;
const PEAKS = 2u;
const HEIGHTS = 3u;
const SQUARED_HEIGHTS = 4u;
const MEMBERS = 5u;
const JOINS = 6u;
const FAULTS = 7u;
const SUMS = SUM_WORDS / 2u;

const NONE = 0xffffffffu;

var<workgroup> group_counts: array<atomic<u32>, WORDS_PER_RUN>;
var<private> sums: array<u64, SUMS>;
var<private> first_site: u32;

// NONE if there is no neighbour in that slot.
fn neighbor_of(site: u32, slot: u32) -> u32 {
    let step = steps_at(site % SITES_PER_CELL * SLOTS + slot);
    let cell = site / SITES_PER_CELL;
    let sides = vec3u(CELLS);
    let reached = vec3i(vec3u(cell / (sides.y * sides.z), cell / sides.z % sides.y, cell % sides.z)) + step.xyz;
    // No step is longer than 16 cells.
    let wrapped = (vec3u(reached) + sides * select(vec3u(1u), vec3u(16u), sides < vec3u(16u))) % sides;
    if step.w < 0 || any((vec3i(wrapped) != reached) & !IS_PERIODIC) {
        return NONE;
    }
    return ((wrapped.x * sides.y + wrapped.y) * sides.z + wrapped.z) * SITES_PER_CELL + u32(step.w);
}

fn count_site(site: u32) {
    let own = values_at(first_site + site);
    var highest_beside = 0u;
    for (var slot = 1u; slot < SLOTS; slot++) {
        let neighbor = neighbor_of(site, slot);
        if neighbor != NONE {
            let value = values_at(first_site + neighbor);
            sums[BOND_ENDS] += u64(1u);
            sums[UNLIKE_ENDS] += u64(u32(value != own));
            highest_beside = max(highest_beside, value);
        }
    }
    if SPECIES > 0u {
        atomicAdd(&group_counts[SUM_WORDS + site % SITES_PER_CELL * SPECIES + own], 1u);
        return;
    }
    sums[PEAKS] += u64(u32(own > highest_beside));
    sums[HEIGHTS] += u64(own);
    sums[SQUARED_HEIGHTS] += u64(own * own);
    sums[MEMBERS] += u64(u32(min(own, highest_beside) > 0u));
    set_parents(first_site + site, first_site + site);
}

// A parent's number is below its child's, and only ever falls.
fn root_of(site: u32) -> u32 {
    var node = site;
    loop {
        let parent = parents_at(node);
        if parent == node {
            break;
        }
        let grandparent = parents_at(parent);
        lower_parents(node, grandparent);
        node = grandparent;
    }
    return node;
}

fn join(site: u32, neighbor: u32) {
    var ends = vec2u(site, neighbor);
    loop {
        let roots = vec2u(root_of(ends.x), root_of(ends.y));
        if roots.x == roots.y {
            break;
        }
        let child = max(roots.x, roots.y);
        let parent = min(roots.x, roots.y);
        let earlier_parent = lower_parents(child, parent);
        if earlier_parent == child {
            sums[JOINS] += u64(1u);
            break;
        }
        // Another thread was first, and its link may just have been replaced.
        ends = vec2u(earlier_parent, parent);
    }
}

fn join_neighbors(site: u32) {
    if values_at(first_site + site) == 0u {
        return;
    }
    for (var slot = 1u; slot < SLOTS; slot++) {
        let neighbor = neighbor_of(site, slot);
        if neighbor < site && values_at(first_site + neighbor) > 0u {
            join(first_site + site, first_site + neighbor);
        }
    }
}

fn add_to_group_sum(nth: u32, value: u64) {
    let before = atomicAdd(&group_counts[2u * nth], u32(value));
    atomicAdd(&group_counts[2u * nth + 1u], u32((value + u64(before)) >> 32u));
}

@compute @workgroup_size(THREADS)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) thread: u32,
) {
    let run = group_number(group) / GROUPS_PER_RUN;
    if run >= RUNS {
        return;
    }
    first_site = run * SITES;
    for (var word = thread; word < WORDS_PER_RUN; word += THREADS) {
        atomicStore(&group_counts[word], 0u);
    }
    workgroupBarrier();

    let start = group_number(group) % GROUPS_PER_RUN * THREADS * SITES_PER_THREAD;
    for (var nth = thread; nth < min(THREADS * SITES_PER_THREAD, SITES - start); nth += THREADS) {
        if JOINS_ISLANDS {
            join_neighbors(start + nth);
        } else {
            count_site(start + nth);
        }
    }
    if were_loops_cut_short(groups) {
        add_to_group_sum(FAULTS, u64(1u));
    }
    for (var nth = 0u; nth < SUMS; nth++) {
        if sums[nth] > u64(0u) {
            add_to_group_sum(nth, sums[nth]);
        }
    }
    workgroupBarrier();

    for (var word = thread; word < WORDS_PER_RUN; word += THREADS) {
        let count = atomicLoad(&group_counts[word]);
        if count > 0u {
            let before = add_to_counts(run * WORDS_PER_RUN + word, count);
            // Only the low word of a sum can overflow.
            if before + count < before {
                add_to_counts(run * WORDS_PER_RUN + word + 1u, 1u);
            }
        }
    }
}
