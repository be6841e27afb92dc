// One pass of each tile on the round's list: the whole cycle, with the neighbours' boundary events as they stand.
// A tile has a log for each of its 8 sides. An entry is a tick, and a word with the place, the slot and the changes.

const IS_ALONE = DOMAINS == 1u;
// A pass halts where a log has only this much room, which is for further events on the same tick.
const SLACK = 4u;

struct Side {
    // The domain there, or NONE.
    neighbor: u32,
    // From its sites to ours.
    shift: vec2i,
    // Its log for us: the length, the entries read, and the next.
    length: u32,
    read: u32,
    next: vec2u,
    // Ours for it.
    written: u32,
    written_before: u32,
    differs: u32,
}

var<workgroup> sides: array<Side, SIDES>;
var<private> domain: u32;

fn inbox_of(side: u32) -> u32 {
    return sides[side].neighbor * SIDES + SIDES - 1u - side;
}

fn fetch_next(side: u32) {
    var entry = vec2u(NEVER, 0u);
    if sides[side].read < sides[side].length {
        entry = logs_at(inbox_of(side) * LOG + sides[side].read);
    }
    sides[side].next = entry;
}

fn open_side(side: u32) {
    let neighbor = neighbor_of(domain, side);
    sides[side] = Side(neighbor, vec2i(0), 0u, 0u, vec2u(NEVER, 0u), 0u, 0u, 0u);
    if neighbor != NONE {
        let direction = direction_of(side);
        let its_size = first_cell_of(tile_of(neighbor) + 1u) - first_cell_of(tile_of(neighbor));
        sides[side].shift = direction * select(size, its_size, direction < vec2i(0));
        sides[side].length = lengths_at(inbox_of(side));
        sides[side].written_before = lengths_at(domain * SIDES + side);
        fetch_next(side);
    }
}

fn close_side(side: u32) {
    let state = sides[side];
    if state.neighbor != NONE && (state.differs != 0u || state.written != state.written_before) {
        set_lengths(domain * SIDES + side, min(state.written, LOG));
        set_record(state.neighbor, SETTLED, 0u);
    }
}

// The earliest of the neighbours' events that are still to come.
struct Arrival {
    tick: u32,
    side: u32,
    event: Event,
}

fn event_from(side: u32) -> Event {
    let word = sides[side].next.y;
    return Event(site_at(word & 0x3ffu) + vec3i(sides[side].shift, 0), word >> 10u & 0x3fu, word >> 16u);
}

fn next_arrival() -> Arrival {
    var tick = NEVER;
    for (var first = 0u; first < SIDES; first += TEAM) {
        tick = min(tick, sides[(first + lane) % SIDES].next.x);
    }
    tick = subgroupMin(tick);
    var on_that_tick = 0u;
    for (var first = 0u; first < SIDES; first += TEAM) {
        on_that_tick |= subgroupBallot(first + lane < SIDES && sides[(first + lane) % SIDES].next.x == tick).x << first;
    }
    var side = firstTrailingBit(on_that_tick);
    for (var others = on_that_tick & (on_that_tick - 1u); others != 0u && tick != NEVER; others &= others - 1u) {
        let other = firstTrailingBit(others);
        if number_of(event_from(other).site) < number_of(event_from(side).site) {
            side = other;
        }
    }
    return Arrival(tick, side, event_from(side));
}

// Whether the neighbour in that direction stores a site.
fn is_stored_towards(site: vec3i, direction: vec2i) -> bool {
    let is_near = select((site.xy >= size - HALO), (site.xy < HALO), direction < vec2i(0));
    return all((direction == vec2i(0)) | is_near);
}

// Logs an own event for the neighbours that need it. Returns the length of the longest of those logs.
fn publish(event: Event, now: u32) -> u32 {
    let is_deep_inside = (event.site.xy >= 2 * HALO) & (event.site.xy < size - 2 * HALO);
    if all(is_deep_inside) {
        return 0u;
    }
    let partner = after_step(event.site, step_to_affected(event.site.z, event.slot));
    let entry = vec2u(now, place_of(event.site) | event.slot << 10u | event.afters << 16u);
    var longest = 0u;
    for (var first = 0u; first < SIDES; first += TEAM) {
        let side = first + lane;
        let direction = direction_of(side);
        let is_needed = is_stored_towards(event.site, direction) || is_stored_towards(partner, direction);
        if side < SIDES && is_needed && sides[side].neighbor != NONE {
            let written = sides[side].written;
            let index = (domain * SIDES + side) * LOG + min(written, LOG - 1u);
            sides[side].differs |= u32(any(logs_at(index) != entry));
            set_logs(index, entry);
            sides[side].written = written + 1u;
            longest = max(longest, written + 1u);
        }
    }
    return subgroupMax(longest);
}

struct Pass {
    // The plan's, unless it has halted.
    end: u32,
    own_events: u32,
    all_events: u32,
    longest_log: u32,
}

fn goes_first(clock: Clock, arrival: Arrival) -> bool {
    if IS_ALONE {
        return true;
    }
    if clock.tick != arrival.tick {
        return clock.tick < arrival.tick;
    }
    return number_of(site_at(clock.place)) < number_of(arrival.event.site);
}

fn simulate() -> Pass {
    var done = Pass(plan.end, 0u, 0u, 0u);
    var arrival = Arrival(NEVER, 0u, Event(vec3i(0), 0u, 0u));
    if !IS_ALONE {
        arrival = next_arrival();
    }
    loop {
        let clock = earliest_clock();
        let now = min(clock.tick, arrival.tick);
        if now > done.end {
            break;
        }
        let is_own = goes_first(clock, arrival);
        let site = select(arrival.event.site, site_at(clock.place), is_own);
        let first_draw = own_draw(site, 0u, now);
        var event = arrival.event;
        if is_own {
            spend(clock);
            event = choose(site, first_draw);
            done.own_events++;
            if !IS_ALONE {
                done.longest_log = max(done.longest_log, publish(event, now));
            }
        } else {
            workgroupBarrier();
            if lane == 0u {
                sides[arrival.side].read++;
                fetch_next(arrival.side);
            }
            workgroupBarrier();
            arrival = next_arrival();
        }
        execute(event, first_draw, now);
        done.all_events++;
        if done.all_events >= MOST_EVENTS || done.longest_log >= LOG - SLACK {
            done.end = now;
        }
    }
    return done;
}

fn store_tile() {
    for (var first = 0u; first < ROWS * ROW; first += TEAM) {
        let site = site_at(first + lane);
        if is_owned(site) {
            set_end_values(first_value + number_of_owned(site), words[word_of(site)] & VALUE);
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
    if group_number(group) >= round_at(LISTED) {
        return;
    }
    domain = list_at(group_number(group));
    plan = plans_at(domain / DOMAINS);

    load_tile(domain / DOMAINS, tile_of(domain), 0u);
    if !IS_ALONE {
        for (var side = lane; side < SIDES; side += TEAM) {
            open_side(side);
        }
        workgroupBarrier();
    }
    let done = simulate();
    store_tile();
    if !IS_ALONE {
        for (var side = lane; side < SIDES; side += TEAM) {
            close_side(side);
        }
    }

    let is_faulty = is_team_split(subgroup_lane) || were_loops_cut_short(groups) || done.longest_log > LOG;
    if is_faulty {
        set_record(domain, FAULTS, 1u);
    }
    if lane == 0u {
        set_record(domain, SETTLED, 1u);
        set_record(domain, EVENTS, done.own_events);
        set_record(domain, PASSES, record_at(domain, PASSES) + 1u);
        set_record(domain, ROUND, round_at(NUMBER));
        set_record(domain, LOAD, max(FULL_LOAD * done.all_events / MOST_EVENTS, FULL_LOAD * done.longest_log / (LOG - SLACK)));
        set_record(domain, INVERTED_END, ~done.end);
    }
}
