// Keyed draws and waits, in whole numbers. The host has the same in `draws.rs`.

const NEVER = 0xffffffffu;

// What one run is to do in a cycle.
struct Plan {
    seed: vec2u,
    cycle: vec2u,
    // The last tick; 0 if the run stands still.
    end: u32,
    // A tick lasts 2 to this power.
    tick_exponent: i32,
    // Where its model starts in `table`.
    table: u32,
    color: u32,
}

var<private> plan: Plan;

// Philox4x32-10, by Salmon, Moraes, Dror and Shaw.
fn philox(first_counter: vec4u, first_key: vec2u) -> vec4u {
    var counter = first_counter;
    var key = first_key;
    for (var nth = 0; nth < 10; nth++) {
        let low = u64(0xd2511f53u) * u64(counter.x);
        let high = u64(0xcd9e8d57u) * u64(counter.z);
        counter = vec4u(u32(high >> 32u) ^ counter.y ^ key.x, u32(high), u32(low >> 32u) ^ counter.w ^ key.y, u32(low));
        key += vec2u(0x9e3779b9u, 0xbb67ae85u);
    }
    return counter;
}

fn joined(words: vec2u) -> u64 {
    return u64(words.y) << 32u | u64(words.x);
}

struct Draw {
    for_a_wait: u64,
    for_a_move: u64,
}

fn draw(site: u32, now: u32) -> Draw {
    let bits = philox(vec4u(site, now, plan.cycle), plan.seed);
    return Draw(joined(bits.xy), joined(bits.zw));
}

// The product over 2³².
fn scaled(value: u64, factor: u32) -> u64 {
    return u64(u32(value >> 32u)) * u64(factor) + (u64(u32(value)) * u64(factor) >> 32u);
}

// A variate of mean 1, with 58 binary places.
fn exponential(bits: u64) -> u64 {
    let halvings = countLeadingZeros(~u32(bits >> 32u));
    let rest = bits << halvings << 1u >> 1u;
    let bin = u32(rest >> 53u);
    let below = ratios_at(bin);
    let ratio = below + u32(u64(ratios_at(bin + 1u) - below) * u64(u32(rest >> 21u)) >> 32u);
    return u64(halvings) * joined(LN_2) + (scaled(rest, ratio) >> 5u);
}

// When a wait ends that starts now. Its mean is `mean_wait.x` times 2 to the power `mean_wait.y`.
fn due_after(now: u32, bits: u64, mean_wait: vec2u) -> u32 {
    let product = scaled(exponential(bits), mean_wait.x);
    let shift = 25 + plan.tick_exponent - bitcast<i32>(mean_wait.y);
    let half_ticks = min(product >> u32(clamp(shift, 0, 63)), u64(1u) << 33u) << u32(clamp(-shift, 0, 30));
    let ticks = max((half_ticks + u64(1u)) >> 1u, u64(1u));
    return u32(min(u64(now) + ticks, u64(NEVER)));
}

