// A thread for four spins of one colour. A spin's word is the tick of its next attempt, above its colour, so that neighbours
// never tie, and the spin. Each colour's words lie together, in fours. A square lattice has a first side of 1.
//
// Only a few of the spins are earlier than all their neighbours. A workgroup gathers those, so that all its threads
// have an attempt to make.

const DRAW_CLOCKS = 0u;
const SWEEP = 1u;
const KEEP_SPINS = 2u;

// A colour's spins: in all, and in a row along the last axis.
const SPINS = SITES / 2u;
const ROW = SIDES.z / 2u;
const FOURS = (SPINS + 3u) / 4u;
const OWN = COLOR * FOURS;
const OTHER = (1u - COLOR) * FOURS;
const NEIGHBORS = select(4u, 6u, SIDES.x > 1u);
const LATEST = 0x3fffffffu;

// A spin that is earlier than its neighbours.
struct Ready {
    word: u32,
    index: u32,
    // The earliest of their words, and how many of them are up.
    limit: u32,
    ups: u32,
}

var<workgroup> queue: array<Ready, 4u * THREADS>;
var<workgroup> queued: atomic<u32>;

fn word_with(due: u32, spin: u32) -> u32 {
    return min(due, LATEST) << 2u | COLOR << 1u | spin;
}

// The last coordinate is the place in the row.
fn position_of(index: u32) -> vec3u {
    return vec3u(index / ROW / SIDES.y, index / ROW % SIDES.y, index % ROW);
}

fn site_of(index: u32) -> u32 {
    let at = position_of(index);
    return 2u * index + (at.x + at.y + COLOR) % 2u;
}

// The index of a spin's nth neighbour among the other colour. The first two lie in its own row.
fn neighbor_of(index: u32, nth: u32) -> u32 {
    let at = position_of(index);
    let sides = vec3u(SIDES.xy, ROW);
    let next = select(at + 1u, vec3u(0u), at + 1u == sides);
    let previous = select(at, sides, at == vec3u(0u)) - 1u;
    var there = at;
    switch nth {
        case 1u: { there.z = select(previous.z, next.z, site_of(index) % 2u == 1u); }
        case 2u: { there.y = next.y; }
        case 3u: { there.y = previous.y; }
        case 4u: { there.x = next.x; }
        case 5u: { there.x = previous.x; }
        default: {}
    }
    return (there.x * SIDES.y + there.y) * ROW + there.z;
}

fn neighbors_word(index: u32, nth: u32) -> u32 {
    let there = neighbor_of(min(index, SPINS - 1u), nth);
    let four = words_at(OTHER + there / 4u);
    let two = select(four.xy, four.zw, (there & 2u) != 0u);
    return select(two.x, two.y, (there & 1u) != 0u);
}

// The nth neighbour's word of each of four spins.
fn neighbors_words(first: u32, nth: u32) -> vec4u {
    if ROW % 4u != 0u {
        return vec4u(
            neighbors_word(first, nth),
            neighbors_word(first + 1u, nth),
            neighbors_word(first + 2u, nth),
            neighbors_word(first + 3u, nth),
        );
    }
    // The four lie in one row, so their neighbours lie together too.
    if nth != 1u {
        return words_at(OTHER + neighbor_of(first, nth) / 4u);
    }
    let beside = words_at(OTHER + first / 4u);
    let looks_ahead = site_of(first) % 2u == 1u;
    let further = neighbors_word(select(first, first + 3u, looks_ahead), nth);
    return select(vec4u(further, beside.xyz), vec4u(beside.yzw, further), looks_ahead);
}

// Returns its flips, above its attempts.
fn attempt_while_earliest(place: u32) -> u32 {
    let ready = queue[place];
    let site = site_of(ready.index);
    var word = ready.word;
    var done = 0u;
    loop {
        let now = word >> 2u;
        let spin = word & 1u;
        let bits = draw(site, now);
        let flip = u32(bits.for_a_move < joined(thresholds_at(spin * (NEIGHBORS + 1u) + ready.ups)));
        word = word_with(due_after(now, bits.for_a_wait, MEAN_WAIT), spin ^ flip);
        done += flip << 16u | 1u;
        if word >= ready.limit {
            break;
        }
    }
    queue[place].word = word;
    return done;
}

// Returns the flips of this thread, above its attempts.
fn sweep(four: u32, thread: u32) -> u32 {
    let end = (plan.end + 1u) << 2u;
    var own = vec4u(end);
    if four < FOURS {
        own = words_at(OWN + four);
    }
    var limits = vec4u(end);
    var ups = vec4u(0u);
    if any(own < limits) {
        for (var nth = 0u; nth < NEIGHBORS; nth++) {
            let words = neighbors_words(4u * four, nth);
            limits = min(limits, words);
            ups += words & vec4u(1u);
        }
    }
    let is_ready = own < limits;
    if thread == 0u {
        atomicStore(&queued, 0u);
    }
    workgroupBarrier();

    let counts = vec4u(is_ready);
    let first_place = atomicAdd(&queued, counts.x + counts.y + counts.z + counts.w);
    let places = first_place + vec4u(0u, counts.x, counts.x + counts.y, counts.x + counts.y + counts.z);
    for (var nth = 0u; nth < 4u; nth++) {
        if is_ready[nth] {
            queue[places[nth]] = Ready(own[nth], 4u * four + nth, limits[nth], ups[nth]);
        }
    }
    workgroupBarrier();

    var done = 0u;
    let length = atomicLoad(&queued);
    for (var place = thread; place < length; place += THREADS) {
        done += attempt_while_earliest(place);
    }
    workgroupBarrier();

    if any(is_ready) {
        for (var nth = 0u; nth < 4u; nth++) {
            if is_ready[nth] {
                own[nth] = queue[places[nth]].word;
            }
        }
        set_words(OWN + four, own);
    }
    return done;
}

fn draw_clocks(four: u32) {
    // A word beyond the last spin's is never due.
    var own = vec4u(NEVER);
    for (var nth = 0u; nth < 4u; nth++) {
        let site = site_of(4u * four + nth);
        if 4u * four + nth < SPINS {
            own[nth] = word_with(due_after(0u, draw(site, 0u).for_a_wait, MEAN_WAIT), values_at(site));
        }
    }
    set_words(OWN + four, own);
}

// Those of both colours.
fn keep_spins(four: u32) {
    let own = words_at(OWN + four) & vec4u(1u);
    let beside = words_at(OTHER + four) & vec4u(1u);
    for (var nth = 0u; nth < 4u; nth++) {
        let site = site_of(4u * four + nth);
        if 4u * four + nth < SPINS {
            set_values(site, own[nth]);
            set_values(site ^ 1u, beside[nth]);
        }
    }
}

@compute @workgroup_size(THREADS)
fn main(
    @builtin(workgroup_id) group: vec3u,
    @builtin(local_invocation_index) thread: u32,
    @builtin(subgroup_invocation_id) lane: u32,
) {
    let four = group_number(group) * THREADS + thread;
    plan = plans_at(0u);
    if PHASE == SWEEP {
        let done = subgroupAdd(sweep(four, thread));
        if lane == subgroupBroadcastFirst(lane) && done > 0u {
            let stripe = 2u * (group_number(group) % STRIPES);
            add_to_counts(stripe, done >> 16u);
            add_to_counts(stripe + 1u, done & 0xffffu);
        }
    } else if four < FOURS && PHASE == DRAW_CLOCKS {
        draw_clocks(four);
    } else if four < FOURS {
        keep_spins(four);
    }
}
