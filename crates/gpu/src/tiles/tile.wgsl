// A team runs one tile in its workgroup's memory. All its threads follow the same events, and share the work of each.
//
// A site is its cell, counted from the tile's corner, and its place in that cell. Clocks lie in rows of 32, and each
// thread keeps the earliest of some rows. Events on one tick go in the global order of their sites.

const PER_CELL = i32(SITES_PER_CELL);
const STORED = LARGEST + 2 * HALO;
const STORED_SITES = u32(STORED.x * STORED.y * PER_CELL);
const ROW = 32u;
const ROWS = (u32(LARGEST.x * LARGEST.y * PER_CELL) + ROW - 1u) / ROW;
// The rounds in which a team gets through 32 of anything.
const ROUNDS = ROW / TEAM;
const SLOTS = NEIGHBORS + 1u;
const VALUE = 0xffffu;
const ANY = 0xffu;

// The class of a site's rate, above its value.
var<workgroup> words: array<u32, STORED_SITES>;
// The tick at which each owned site fires.
var<workgroup> dues: array<u32, ROWS * ROW>;
var<workgroup> by_process: array<u32, PROCESSES + 1u>;

var<private> lane: u32;
var<private> row_dues: array<u32, ROUNDS>;
// The tile's first cell and its cells along each axis; and where its run's values start.
var<private> origin: vec2i;
var<private> size: vec2i;
var<private> first_value: u32;

// All that must be known to repeat an event.
struct Event {
    site: vec3i,
    // That of its partner, or 0.
    slot: u32,
    // A byte for each of the two sites: its new species, or the change of its height.
    afters: u32,
}

fn first_cell_of(tile: vec2u) -> vec2i {
    let cells = vec2u(CELLS.xy);
    return vec2i(tile * (cells / TILES) + vec2u(vec2<u64>(tile) * vec2<u64>(cells % TILES) / vec2<u64>(TILES)));
}

fn is_owned(site: vec3i) -> bool {
    return all(vec2u(site.xy) < vec2u(size)) && site.z >= 0;
}

fn is_stored(site: vec3i) -> bool {
    return all(vec2u(site.xy + HALO) < vec2u(size + 2 * HALO));
}

fn is_on_lattice(site: vec3i) -> bool {
    return all(IS_PERIODIC.xy | (vec2u(origin + site.xy) < vec2u(CELLS.xy)));
}

fn word_of(site: vec3i) -> u32 {
    return u32(((site.x + HALO.x) * STORED.y + site.y + HALO.y) * PER_CELL + site.z);
}

fn site_of_word(word: u32) -> vec3i {
    let cell = word / SITES_PER_CELL;
    return vec3i(vec3u(cell / u32(STORED.y), cell % u32(STORED.y), word % SITES_PER_CELL)) - vec3i(HALO, 0);
}

// Among the clocks.
fn place_of(site: vec3i) -> u32 {
    return u32((site.x * LARGEST.y + site.y) * PER_CELL + site.z);
}

fn site_at(place: u32) -> vec3i {
    let cell = place / SITES_PER_CELL;
    return vec3i(vec3u(cell / u32(LARGEST.y), cell % u32(LARGEST.y), place % SITES_PER_CELL));
}

// In the global order.
fn number_of(site: vec3i) -> u32 {
    var cell = origin + site.xy;
    cell += select(vec2i(0), CELLS.xy, cell < vec2i(0)) - select(vec2i(0), CELLS.xy, cell >= CELLS.xy);
    return (u32(cell.x) * u32(CELLS.y) + u32(cell.y)) * SITES_PER_CELL + u32(site.z);
}

// `of_first_site` is the step in that slot from the first site of a cell.
fn step_of(site: vec3i, slot: u32, of_first_site: vec4i) -> vec4i {
    if SITES_PER_CELL == 1u {
        return of_first_site;
    }
    return steps_at(u32(site.z) * SLOTS + slot);
}

// Its place in the cell is negative if the step leads nowhere.
fn after_step(site: vec3i, step: vec4i) -> vec3i {
    let cell = site.xy + step.xy;
    // No step is longer than 16 cells.
    let wrapped = vec2i(vec2u(cell + 16 * LARGEST) % vec2u(LARGEST));
    return vec3i(select(cell, wrapped, WRAPS), step.w);
}

fn beside(site: vec3i, slot: u32) -> vec3i {
    return after_step(site, steps_at(u32(site.z) * SLOTS + slot));
}

fn seen_from(site: vec3i, own: u32, step: vec4i) -> u32 {
    if step.w < 0 {
        return OUTSIDE;
    }
    let value = words[word_of(after_step(site, step))] & VALUE;
    return select(value, u32(clamp(i32(own) - i32(value), 0, 2)), HAS_HEIGHTS);
}

fn first_node(site: vec3i, own: u32) -> u32 {
    return table_at(plan.table + 1u + u32(site.z) * OWN_SYMBOLS + select(own, min(own, 1u), HAS_HEIGHTS));
}

fn new_due(site: vec3i, rate_class: u32, now: u32) -> u32 {
    if rate_class == 0u {
        return NEVER;
    }
    let wait = plan.table + table_at(plan.table) + 2u * rate_class;
    return due_after(now, draw(number_of(site), now).for_a_wait, vec2u(table_at(wait), table_at(wait + 1u)));
}

fn renew_row(row: u32) {
    var least = NEVER;
    for (var nth = 0u; nth < ROUNDS; nth++) {
        least = min(least, dues[row * ROW + nth * TEAM + lane]);
    }
    least = subgroupMin(least);
    for (var nth = 0u; nth < ROUNDS; nth++) {
        row_dues[nth] = select(row_dues[nth], least, nth * TEAM + lane == row);
    }
}

// Reads the tile with its halo, and draws its clocks.
fn load_tile(run: u32, tile: vec2u, now: u32) {
    origin = first_cell_of(tile);
    size = first_cell_of(tile + 1u) - origin;
    first_value = run * SITES;
    for (var word = lane; word < STORED_SITES; word += TEAM) {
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
    workgroupBarrier();
    for (var first = 0u; first < ROWS * ROW; first += TEAM) {
        let site = site_at(first + lane);
        var rate_class = 0u;
        if is_owned(site) {
            rate_class = table_at(leaf_of(site, words[word_of(site)] & VALUE));
        }
        dues[first + lane] = new_due(site, rate_class, now);
        workgroupBarrier();
        if is_owned(site) {
            words[word_of(site)] |= rate_class << 16u;
        }
        workgroupBarrier();
    }
    for (var nth = 0u; nth < ROUNDS; nth++) {
        row_dues[nth] = NEVER;
    }
    for (var row = 0u; row < ROWS; row++) {
        renew_row(row);
    }
}

fn record_processes(domain: u32) {
    for (var process = lane; process < PROCESSES; process += TEAM) {
        set_record(domain, FIRST_PROCESS + process, by_process[process]);
    }
}

fn earliest_due() -> u32 {
    var least = NEVER;
    for (var nth = 0u; nth < ROUNDS; nth++) {
        least = min(least, row_dues[nth]);
    }
    return subgroupMin(least);
}

// The first of those that are due at the earliest tick.
fn site_due_at(now: u32) -> vec3i {
    var rows = 0u;
    for (var nth = 0u; nth < ROUNDS; nth++) {
        rows |= subgroupBallot(row_dues[nth] == now).x << (nth * TEAM);
    }
    let first = countTrailingZeros(rows) * ROW;
    var columns = 0u;
    for (var nth = 0u; nth < ROUNDS; nth++) {
        columns |= subgroupBallot(dues[first + nth * TEAM + lane] == now).x << (nth * TEAM);
    }
    return site_at(first + countTrailingZeros(columns));
}

// The slot of one of the neighbours that fit, each as likely as another.
fn choose_partner(site: vec3i, among: u32, before: u32, bits: u32) -> u32 {
    var fitting = 0u;
    for (var first = 0u; first < NEIGHBORS; first += TEAM) {
        var fits = (among >> (first + lane) & 1u) == 1u;
        if fits && before != ANY {
            fits = (words[word_of(beside(site, 1u + first + lane))] & VALUE) == before;
        }
        fitting |= subgroupBallot(fits).x << first;
    }
    let skipped = u32(u64(bits) * u64(countOneBits(fitting)) >> 32u);
    for (var nth = 0u; nth < skipped; nth++) {
        fitting &= fitting - 1u;
    }
    return 1u + countTrailingZeros(fitting);
}

// The event of an owned site that fires now. It is counted.
fn choose(site: vec3i, now: u32) -> Event {
    let bits = draw(number_of(site), now).for_a_move;
    var choice = plan.table + table_at(leaf_of(site, words[word_of(site)] & VALUE) + 1u);
    while bits > joined(vec2u(table_at(choice), table_at(choice + 1u))) {
        choice += 4u;
    }
    let effect = table_at(choice + 2u);
    let among = table_at(choice + 3u);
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

fn change(site: vec3i, after: u32) {
    if is_stored(site) {
        let word = words[word_of(site)];
        let value = select(after, word + u32(i32(after << 24u) >> 24u), HAS_HEIGHTS);
        words[word_of(site)] = (word & ~VALUE) | (value & VALUE);
    }
}

// A clock is kept while its rate is, so that a late boundary event changes only what it causes.
fn execute(event: Event, now: u32) {
    let partner = beside(event.site, event.slot);
    workgroupBarrier();
    if lane == 0u {
        change(event.site, event.afters & 0xffu);
        if event.slot != 0u {
            change(partner, event.afters >> 8u);
        }
    }
    workgroupBarrier();

    var changed_rows = 0u;
    let touched = select(SLOTS, 2u * SLOTS, event.slot != 0u);
    for (var first = 0u; first < touched; first += TEAM) {
        let nth = first + lane;
        let site = beside(select(event.site, partner, nth >= SLOTS), nth % SLOTS);
        var word = 0u;
        var is_redrawn = false;
        if nth < touched && is_owned(site) {
            let earlier = words[word_of(site)];
            word = table_at(leaf_of(site, earlier & VALUE)) << 16u | (earlier & VALUE);
            is_redrawn = word != earlier || nth == 0u;
        }
        workgroupBarrier();
        if is_redrawn {
            words[word_of(site)] = word;
            dues[place_of(site)] = new_due(site, word >> 16u, now);
            changed_rows |= 1u << (place_of(site) / ROW);
        }
        workgroupBarrier();
    }
    for (var rows = subgroupOr(changed_rows); rows != 0u; rows &= rows - 1u) {
        renew_row(countTrailingZeros(rows));
    }
}

// Whether the team is not the first threads of one subgroup, as all the above needs.
fn is_team_split(subgroup_lane: u32) -> bool {
    return countOneBits(subgroupBallot(lane == subgroup_lane).x) != TEAM;
}

