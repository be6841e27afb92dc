// One sublattice of each domain takes its turn among frozen surroundings, or goes on with it from where it halted.

const IS_CUT = TILES > vec2u(1u);
const DOMAINS_ALONG = (TILES + 1u) / 2u;

// With the halo, which its moves can change too.
fn store_tile(domain: u32) {
    for (var word = lane; word < STORED_SITES; word += TEAM) {
        let site = site_of_word(word);
        if is_stored(site) && is_on_lattice(site) {
            set_values(first_value + number_of(site), words[word] & VALUE);
        }
    }
    record_processes(domain);
}

@compute @workgroup_size(TEAM)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) thread: u32,
    @builtin(subgroup_invocation_id) subgroup_lane: u32,
) {
    lane = thread;
    let domain = group_number(group);
    let run = domain / DOMAINS;
    if run >= RUNS {
        return;
    }
    plan = plans_at(run);
    if plan.end == 0u {
        return;
    }
    if record_at(domain, SETTLED) == 1u {
        // The host adds up the passes, since a whole turn's events may not fit a word.
        for (var process = lane; process < PROCESSES; process += TEAM) {
            set_record(domain, FIRST_PROCESS + process, 0u);
        }
        set_record(domain, EVENTS, 0u);
        return;
    }
    // The colour has a bit for each axis that is cut.
    let corner = vec2u(plan.color >> u32(IS_CUT.y), plan.color & u32(IS_CUT.y));
    let position = vec2u(domain % DOMAINS / DOMAINS_ALONG.y, domain % DOMAINS % DOMAINS_ALONG.y);
    let passes = record_at(domain, PASSES);
    load_tile(run, 2u * position + corner, select(0u, ~record_at(domain, INVERTED_END), passes > 0u));

    var end = plan.end;
    var events = 0u;
    loop {
        let clock = earliest_clock();
        let now = clock.tick;
        if now > end {
            break;
        }
        spend(clock);
        let site = site_at(clock.place);
        let first_draw = own_draw(site, 0u, now);
        execute(choose(site, first_draw), first_draw, now);
        events++;
        if events >= MOST_EVENTS {
            end = now;
        }
    }
    store_tile(domain);

    if is_team_split(subgroup_lane) || were_loops_cut_short(groups) {
        set_record(domain, FAULTS, 1u);
    }
    if lane == 0u {
        set_record(domain, SETTLED, u32(end == plan.end));
        set_record(domain, EVENTS, events);
        set_record(domain, PASSES, passes + 1u);
        set_record(domain, INVERTED_END, ~end);
    }
}
