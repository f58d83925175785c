// How much work each suite does, and how often.

export const FULL = {
  timing: { rounds: 5, turnMs: 100, patienceMs: 4000 },
  sizes: {
    generatedPackages: 1950,
    copies: 50,
    policies: [5000, 100e3],
    exactVersions: 1e6,
    rowGroup: 6e6,
    nightlyPackages: 100e3,
    shape: 20e3,
    lockfiles: 2000,
    history: { commits: 5000, revisions: 1300 },
    lockedEntries: 2000,
    table: 16e6,
    hardTable: 4e6,
    parsed: 500e3,
    strings: 1e6,
    edges: 1e6,
    calls: 10e3,
  },
};

/** Enough to show that everything runs and agrees. Its figures mean little. */
export const QUICK = {
  timing: { rounds: 1, turnMs: 1, patienceMs: 0 },
  sizes: {
    generatedPackages: 150,
    copies: 2,
    policies: [20, 200],
    exactVersions: 2000,
    rowGroup: 30e3,
    nightlyPackages: 500,
    shape: 50,
    lockfiles: 20,
    history: { commits: 40, revisions: 10 },
    lockedEntries: 200,
    table: 200e3,
    hardTable: 100e3,
    parsed: 10e3,
    strings: 20e3,
    edges: 10e3,
    calls: 500,
  },
};
