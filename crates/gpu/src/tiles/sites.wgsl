// Where a tile's sites lie. A site is its cell, counted from the tile's corner, and its place in that cell.

const PER_CELL = i32(SITES_PER_CELL);
const STORED = LARGEST + 2 * HALO;
const STORED_SITES = u32(STORED.x * STORED.y * PER_CELL);
const SLOTS = NEIGHBORS + 1u;
// The turns in which a team gets through a site with its neighbours, and through all whose rates its moves can change.
const SLOT_TURNS = (SLOTS + TEAM - 1u) / TEAM;
const AFFECTED_TURNS = (AFFECTED + TEAM - 1u) / TEAM;

var<private> lane: u32;
// The tile's first cell, the number of its first site, and its cells along each axis.
var<private> origin: vec2i;
var<private> first_number: u32;
var<private> size: vec2i;
// The steps that this thread takes from the first site of a cell, by turn.
var<private> own_steps: array<vec4i, AFFECTED_TURNS>;

fn first_cell_of(tile: vec2u) -> vec2i {
    let cells = vec2u(CELLS.xy);
    return vec2i(tile * (cells / TILES) + vec2u(vec2<u64>(tile) * vec2<u64>(cells % TILES) / vec2<u64>(TILES)));
}

fn enter_tile(tile: vec2u) {
    origin = first_cell_of(tile);
    size = first_cell_of(tile + 1u) - origin;
    first_number = number_of(vec3i(0));
    for (var turn = 0u; turn < AFFECTED_TURNS; turn++) {
        own_steps[turn] = step_to_affected(0, turn * TEAM + lane);
    }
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

// The same, for less work.
fn number_of_owned(site: vec3i) -> u32 {
    return first_number + (u32(site.x) * u32(CELLS.y) + u32(site.y)) * SITES_PER_CELL + u32(site.z);
}

// The first are the slots: the site itself, and then its neighbours.
fn step_to_affected(site_in_cell: i32, nth: u32) -> vec4i {
    if nth >= AFFECTED {
        return vec4i(0, 0, 0, -1);
    }
    return steps_at(u32(site_in_cell) * AFFECTED + nth);
}

// `of_first_site` is the nth step from the first site of a cell.
fn step_of(site: vec3i, nth: u32, of_first_site: vec4i) -> vec4i {
    if SITES_PER_CELL == 1u {
        return of_first_site;
    }
    return step_to_affected(site.z, nth);
}

// Its place in the cell is negative if the step leads nowhere.
fn after_step(site: vec3i, step: vec4i) -> vec3i {
    let cell = site.xy + step.xy;
    // No step is longer than 32 cells.
    let wrapped = vec2i(vec2u(cell + 32 * LARGEST) % vec2u(LARGEST));
    return vec3i(select(cell, wrapped, WRAPS), step.w);
}

// Of the sites that a move of `center` affects, the one that this thread updates in that turn.
fn own_site_near(center: vec3i, turn: u32) -> vec3i {
    return after_step(center, step_of(center, turn * TEAM + lane, own_steps[turn]));
}

// Whether the team is not the first threads of one subgroup, as its ballots need.
fn is_team_split(subgroup_lane: u32) -> bool {
    return countOneBits(subgroupBallot(lane == subgroup_lane).x) != TEAM;
}

