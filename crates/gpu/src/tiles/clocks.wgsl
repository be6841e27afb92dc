// The clocks of a tile's own sites, in rows of 32. Those on one tick fire in the order of their places.
//
// Each row has a bound that none of its clocks in the cycle precedes. A clock that is put off leaves the bound as it is,
// so an event costs one look along a row, and not one for each row that it touches.

const ROW = 32u;
const ROWS = (u32(LARGEST.x * LARGEST.y * PER_CELL) + ROW - 1u) / ROW;
const ROW_TURNS = ROW / TEAM;

// The tick at which each site fires.
var<workgroup> dues: array<u32, ROWS * ROW>;
var<workgroup> bounds: array<atomic<u32>, ROW>;

struct Clock {
    tick: u32,
    place: u32,
    // The earliest of the others in its row.
    next_in_row: u32,
    // It is not, if the row's bound was out of date.
    is_due: bool,
}

fn clear_bounds() {
    for (var turn = 0u; turn < ROW_TURNS; turn++) {
        atomicStore(&bounds[turn * TEAM + lane], NEVER);
    }
}

fn set_clock(place: u32, due: u32) {
    dues[place] = due;
    if due <= plan.end {
        atomicMin(&bounds[place / ROW], due);
    }
}

// The first clock on the tick of the least bound, in that bound's row.
fn clock_at_least_bound() -> Clock {
    var own_bounds: array<u32, ROW_TURNS>;
    var tick = NEVER;
    for (var turn = 0u; turn < ROW_TURNS; turn++) {
        own_bounds[turn] = atomicLoad(&bounds[turn * TEAM + lane]);
        tick = min(tick, own_bounds[turn]);
    }
    tick = subgroupMin(tick);
    var rows = 0u;
    for (var turn = 0u; turn < ROW_TURNS; turn++) {
        rows |= subgroupBallot(own_bounds[turn] == tick).x << (turn * TEAM);
    }
    let first = firstTrailingBit(rows) * ROW;

    var own_dues: array<u32, ROW_TURNS>;
    var columns = 0u;
    for (var turn = 0u; turn < ROW_TURNS; turn++) {
        own_dues[turn] = dues[first + turn * TEAM + lane];
        columns |= subgroupBallot(own_dues[turn] == tick).x << (turn * TEAM);
    }
    let column = firstTrailingBit(columns);
    var next_in_row = NEVER;
    for (var turn = 0u; turn < ROW_TURNS; turn++) {
        next_in_row = min(next_in_row, select(own_dues[turn], NEVER, turn * TEAM + lane == column));
    }
    return Clock(tick, first + column % ROW, subgroupMin(next_in_row), columns != 0u);
}

// Moves the bound of a clock's row on to the others in it.
fn spend(clock: Clock) {
    workgroupBarrier();
    if lane == 0u {
        atomicStore(&bounds[clock.place / ROW], clock.next_in_row);
    }
}

// If its tick lies beyond the cycle, no clock fires any more.
fn earliest_clock() -> Clock {
    var clock: Clock;
    loop {
        clock = clock_at_least_bound();
        if clock.is_due || clock.tick > plan.end {
            break;
        }
        spend(clock);
        workgroupBarrier();
    }
    return clock;
}

