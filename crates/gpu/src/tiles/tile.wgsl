// A team runs one tile in its workgroup's memory. All its threads follow the same events, and each sees to one of the
// sites that an event can affect.

const VALUE = (1u << VALUE_BITS) - 1u;
const ANY = 0xffu;

// The class of a site, above its value.
var<workgroup> words: array<u32, STORED_SITES>;
var<workgroup> by_process: array<u32, PROCESSES + 1u>;

// Where the run's values start; and its table, and the classes in that, among the entries.
var<private> first_value: u32;
var<private> first_entry: u32;
var<private> first_class: u32;

// All that must be known to repeat an event.
struct Event {
    site: vec3i,
    // That of its partner, or 0.
    slot: u32,
    // A byte for each of the two sites: its new species, or the change of its height.
    afters: u32,
}

fn seen_from(site: vec3i, own: u32, step: vec4i) -> u32 {
    if step.w < 0 {
        return OUTSIDE;
    }
    let value = words[word_of(after_step(site, step))] & VALUE;
    return select(value, u32(clamp(i32(own) - i32(value), 0, 2)), HAS_HEIGHTS);
}

fn first_node(site: vec3i, own: u32) -> u32 {
    let center = u32(site.z) * OWN_SYMBOLS + select(own, min(own, 1u), HAS_HEIGHTS);
    return FIRST_NODE + center * FIRST_NODE_WORDS;
}

// Zero where nothing can happen.
fn mean_wait_of(site_class: u32) -> vec2u {
    return entries_at(first_class + site_class).xy;
}

fn new_due(mean_wait: vec2u, bits: u64, now: u32) -> u32 {
    return select(due_after(now, bits, mean_wait), NEVER, mean_wait.x == 0u);
}

// Reads the tile with its halo, and draws its clocks.
fn load_tile(run: u32, tile: vec2u, now: u32) {
    enter_tile(tile);
    first_value = run * SITES;
    first_entry = plan.table / 4u;
    first_class = first_entry + table_at(plan.table);
    for (var first = 0u; first < STORED_SITES; first += TEAM) {
        let word = min(first + lane, STORED_SITES - 1u);
        let site = site_of_word(word);
        var value = OUTSIDE;
        if is_stored(site) && is_on_lattice(site) {
            value = values_at(first_value + number_of(site));
        }
        words[word] = value;
    }
    for (var process = lane; process < PROCESSES; process += TEAM) {
        by_process[process] = 0u;
    }
    clear_bounds();
    workgroupBarrier();

    // Other threads still read the words, so a class waits in the place of its site's clock.
    for (var first = 0u; first < ROWS * ROW; first += TEAM) {
        let site = site_at(first + lane);
        var site_class = 0u;
        if is_owned(site) {
            site_class = class_of(site, words[word_of(site)]);
        }
        dues[first + lane] = site_class;
    }
    workgroupBarrier();
    for (var first = 0u; first < ROWS * ROW; first += TEAM) {
        let site = site_at(first + lane);
        let site_class = dues[first + lane];
        if is_owned(site) {
            words[word_of(site)] |= site_class << VALUE_BITS;
        }
        let bits = draw(number_of_owned(site), now).for_a_wait;
        set_clock(first + lane, new_due(mean_wait_of(site_class), bits, now));
    }
    workgroupBarrier();
}

fn record_processes(domain: u32) {
    for (var process = lane; process < PROCESSES; process += TEAM) {
        set_record(domain, FIRST_PROCESS + process, by_process[process]);
    }
}

// That of this thread's site near an event. The first thread's is the event's own site, so one draw serves the whole event.
fn own_draw(center: vec3i, turn: u32, now: u32) -> Draw {
    return draw(number_of_owned(own_site_near(center, turn)), now);
}

// The slot of one of the neighbours that fit, each as likely as another.
fn choose_partner(site: vec3i, among: u32, before: u32, bits: u32) -> u32 {
    var fitting = 0u;
    for (var turn = 0u; turn < SLOT_TURNS; turn++) {
        let neighbor = turn * TEAM + lane - 1u;
        var fits = neighbor < NEIGHBORS && (among >> neighbor & 1u) == 1u;
        if fits && before != ANY {
            fits = (words[word_of(own_site_near(site, turn))] & VALUE) == before;
        }
        let by_lane = subgroupBallot(fits).x;
        fitting |= select(by_lane << (turn * TEAM - 1u), by_lane >> 1u, turn == 0u);
    }
    for (var skipped = u32(u64(bits) * u64(countOneBits(fitting)) >> 32u); skipped > 0u; skipped--) {
        fitting &= fitting - 1u;
    }
    return 1u + firstTrailingBit(fitting);
}

// The event of an owned site that fires. It is counted.
fn choose(site: vec3i, first_draw: Draw) -> Event {
    let own_bits = first_draw.for_a_move;
    let bits = joined(subgroupBroadcast(vec2u(u32(own_bits), u32(own_bits >> 32u)), 0u));
    var entry = first_entry + entries_at(first_class + (words[word_of(site)] >> VALUE_BITS)).z;
    var choice = entries_at(entry);
    while bits > joined(choice.xy) {
        entry++;
        choice = entries_at(entry);
    }
    let effect = choice.z;
    let among = choice.w;
    var slot = 0u;
    if among != 0u {
        // The leading bits have chosen the process, so the partner is chosen by the last.
        slot = choose_partner(site, among, effect >> 8u & 0xffu, reverseBits(u32(bits)));
    }
    if PROCESSES > 0u && lane == 0u {
        by_process[effect & 0xffu]++;
    }
    return Event(site, slot, effect >> 16u);
}

fn change_values(event: Event) {
    for (var turn = 0u; turn < SLOT_TURNS; turn++) {
        let slot = turn * TEAM + lane;
        let site = own_site_near(event.site, turn);
        if (slot == 0u || slot == event.slot) && is_stored(site) {
            let after = select(event.afters >> 8u, event.afters & 0xffu, slot == 0u);
            let word = words[word_of(site)];
            let value = select(after, word + u32(i32(after << 24u) >> 24u), HAS_HEIGHTS);
            words[word_of(site)] = (word & ~VALUE) | (value & VALUE);
        }
    }
}

// A clock is kept while its rate is, so that a late boundary event changes only what it causes.
fn renew_own_site(center: vec3i, turn: u32, wait_bits: u64, now: u32) {
    let site = own_site_near(center, turn);
    let has_fired = turn * TEAM + lane == 0u;
    var word = 0u;
    if is_owned(site) {
        let earlier = words[word_of(site)];
        let site_class = class_of(site, earlier & VALUE);
        let mean_wait = mean_wait_of(site_class);
        word = site_class << VALUE_BITS | (earlier & VALUE);
        if has_fired | any(mean_wait != mean_wait_of(earlier >> VALUE_BITS)) {
            set_clock(place_of(site), new_due(mean_wait, wait_bits, now));
        }
    }
    workgroupBarrier();
    if is_owned(site) {
        words[word_of(site)] = word;
    }
    workgroupBarrier();
}

fn execute(event: Event, first_draw: Draw, now: u32) {
    workgroupBarrier();
    change_values(event);
    workgroupBarrier();
    renew_own_site(event.site, 0u, first_draw.for_a_wait, now);
    for (var turn = 1u; turn < AFFECTED_TURNS; turn++) {
        if turn < SLOT_TURNS || event.slot != 0u {
            renew_own_site(event.site, turn, own_draw(event.site, turn, now).for_a_wait, now);
        }
    }
}

