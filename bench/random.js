/** A seeded generator (xorshift32), so that every run sees the same data. */
export function createRandom(seed) {
  let state = seed;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (probability) => next() < probability,
    pick: (list) => list[below(list.length)],
    /** From 0 up to `limit`, mostly small. */
    skewed: (limit, power = 3) => Math.floor(next() ** power * limit),
    hex: (length) => Array.from({ length }, () => below(16).toString(16)).join(''),
    shuffled(list) {
      const copy = [...list];
      for (let last = copy.length - 1; last > 0; last--) {
        const other = below(last + 1);
        [copy[last], copy[other]] = [copy[other], copy[last]];
      }
      return copy;
    },
  };
}
