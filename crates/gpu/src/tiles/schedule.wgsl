// Lists the domains that make a pass in the next round: each unsettled one that goes before all its unsettled neighbours.

// Neighbours never have the same.
fn color_of(tile: vec2u) -> u32 {
    let along = select(tile % 2u, vec2u(2u), (tile == TILES - 1u) & (tile % 2u == vec2u(0u)) & (tile > vec2u(0u)));
    return 3u * along.x + along.y;
}

// The least goes first. While all domains are unsettled, the colours take turns.
fn rank_of(domain: u32) -> u32 {
    if domain == NONE || record_at(domain, SETTLED) == 1u {
        return NONE;
    }
    return 9u * record_at(domain, PASSES) + color_of(tile_of(domain));
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let domain = group_number(group) * THREADS + thread;
    if domain == 0u {
        set_round(GROUPS + 2u, 1u);
        set_round(NUMBER, last_round_at(NUMBER) + 1u);
        // The round after this one has the words of the last.
        for (var word = 0u; word <= LISTED; word++) {
            set_last_round(word, 0u);
        }
    }
    if domain >= RUNS * DOMAINS || plans_at(domain / DOMAINS).end == 0u {
        return;
    }
    let rank = rank_of(domain);
    if rank == NONE {
        return;
    }
    var first_beside = NONE;
    for (var side = 0u; side < SIDES; side++) {
        first_beside = min(first_beside, rank_of(neighbor_of(domain, side)));
    }
    if rank < first_beside {
        let nth = add_to_round(LISTED, 1u);
        set_list(nth, domain);
        if nth < GROUPS_PER_ROW {
            add_to_round(GROUPS, 1u);
        }
        if nth % GROUPS_PER_ROW == 0u {
            add_to_round(GROUPS + 1u, 1u);
        }
    }
}
