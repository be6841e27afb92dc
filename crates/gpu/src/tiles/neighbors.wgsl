// The 8 sides of a domain, and what lies there.

const SIDES = 8u;
const NONE = 0xffffffffu;

// Opposite sides have numbers that add up to 7.
fn direction_of(side: u32) -> vec2i {
    let nth = side + u32(side > 3u);
    return vec2i(vec2u(nth / 3u, nth % 3u)) - 1;
}

fn tile_of(domain: u32) -> vec2u {
    return vec2u(domain % DOMAINS / TILES.y, domain % DOMAINS % TILES.y);
}

// NONE beyond an open edge, and along an axis that is not cut.
fn neighbor_of(domain: u32, side: u32) -> u32 {
    let direction = direction_of(side);
    let reached = vec2i(tile_of(domain)) + direction;
    let there = vec2u(reached + vec2i(TILES)) % TILES;
    let can_cross = (TILES > vec2u(1u)) & (IS_PERIODIC.xy | (vec2i(there) == reached));
    let neighbor = domain - domain % DOMAINS + there.x * TILES.y + there.y;
    return select(NONE, neighbor, all((direction == vec2i(0)) | can_cross));
}

