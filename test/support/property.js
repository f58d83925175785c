import fc from 'fast-check';

export const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 2013);

/** Runs a property `runs` times, or many times more under `npm run fuzz`. A failure prints its seed. */
export function holds(runs, property) {
  return fc.assert(property, { seed: SEED, includeErrorInReport: true, numRuns: Math.ceil(runs * SCALE) });
}
