const GROUPS = 0u;
const LISTED = 3u;
const NUMBER = 4u;

