// Seeded projects with advisories, and a registry as it was when they were locked and as it is now.

import { dump } from 'js-yaml';
import { createRandom } from '../../bench/random.js';

const needs = (dependencies) => ({ dependencies });
const bare = (...versions) => Object.fromEntries(versions.map((version) => [version, {}]));

const UNDER_SEAL = {
  npm: { seal: { cord: '1.0.0' } },
  pnpm: { 'seal>cord': '1.0.0' },
  yarn: { '**/seal/cord': '1.0.0' },
  berry: { 'seal/cord': '1.0.0' },
  bun: { seal: { cord: '1.0.0' } },
};

/**
 * Each trap gives `old` and `later` releases, advisories as `[name, range]`, and what the project asks for.
 * `stays` has the packages that no plan can mend, with the reason, and `mayStay` those that only some plans can.
 */
export const TRAPS = {
  refresh: () => ({
    old: { ink: bare('1.0.0') },
    later: { ink: bare('1.0.1', '1.2.0', '2.0.0') },
    advisories: [['ink', '<1.0.1']],
    asks: [['ink', '^1.0.0']],
  }),
  malwareAboveTheFix: () => ({
    old: { nib: bare('1.0.0') },
    later: { nib: bare('1.0.1', '1.1.0', '2.0.0') },
    advisories: [
      ['nib', '<1.0.1'],
      ['nib', '1.1.0'],
    ],
    asks: [['nib', '^1.0.0']],
  }),
  lockedMalware: () => ({
    old: { wax: bare('1.0.0', '1.0.1') },
    advisories: [['wax', '1.0.1']],
    asks: [['wax', '^1.0.0']],
  }),
  twoUnderOneParent: () => ({
    old: { desk: { '1.0.0': needs({ leg: '1.0.0', top: '1.0.0' }) }, leg: bare('1.0.0'), top: bare('1.0.0') },
    later: {
      desk: {
        '2.0.0': needs({ leg: '2.0.0', top: '1.0.0' }),
        '3.0.0': needs({ leg: '2.0.0', top: '2.0.0' }),
      },
      leg: bare('2.0.0'),
      top: bare('2.0.0'),
    },
    advisories: [
      ['leg', '<2.0.0'],
      ['top', '<2.0.0'],
    ],
    asks: [['desk', '^1.0.0']],
  }),
  upgradeBringsAnother: () => ({
    old: { lamp: { '1.0.0': needs({ wick: '1.0.0' }) }, wick: bare('1.0.0') },
    later: {
      lamp: { '2.0.0': needs({ oil: '1.0.0' }), '3.0.0': {} },
      wick: bare('2.0.0'),
      oil: bare('1.0.0'),
    },
    advisories: [
      ['wick', '<2.0.0'],
      ['oil', '<9.0.0'],
    ],
    asks: [['lamp', '^1.0.0']],
  }),
  holderInRange: () => ({
    old: { '@desk/tray': { '1.0.0': needs({ 'clip.js': '~1.0.0' }) }, 'clip.js': bare('1.0.0') },
    later: { '@desk/tray': { '1.1.0': needs({ 'clip.js': '^1.0.0' }) }, 'clip.js': bare('1.1.0') },
    advisories: [['clip.js', '<1.1.0']],
    asks: [['@desk/tray', '^1.0.0']],
  }),
  sharedWithHolder: () => ({
    old: { rack: { '1.0.0': needs({ peg: '1.0.0' }) }, peg: bare('1.0.0') },
    later: { rack: { '1.0.1': {} }, peg: bare('1.1.0') },
    advisories: [['peg', '<1.1.0']],
    asks: [
      ['peg', '^1.0.0'],
      ['rack', '^1.0.0'],
    ],
  }),
  twoMajors: () => ({
    old: { pad: bare('1.0.0', '3.0.0') },
    later: { pad: bare('2.0.0') },
    advisories: [['pad', '<2.0.0']],
    asks: [
      ['pad', '^1.0.0'],
      ['pad', '^3.0.0'],
    ],
  }),
  exactPin: () => ({
    old: { 'pin.js': bare('1.0.0') },
    later: { 'pin.js': bare('1.0.1', '1.1.0') },
    advisories: [['pin.js', '<1.0.1']],
    asks: [['pin.js', '1.0.0']],
  }),
  askedTwice: () => ({
    old: { glue: bare('1.0.0') },
    later: { glue: bare('1.0.1', '1.1.0') },
    advisories: [['glue', '<1.0.1']],
    asks: [
      ['glue', '^1.0.0'],
      ['glue', '>=1.0.0'],
    ],
  }),
  alias: ({ pick }) => ({
    old: { dye: bare('1.0.0') },
    later: { dye: bare('1.1.0') },
    advisories: [['dye', '<1.1.0']],
    asks: [['tint', `npm:dye@${pick(['^1.0.0', '1.0.0'])}`]],
    mayStay: ['dye'],
  }),
  peer: ({ pick, manager }) => ({
    old: { cap: { '1.0.0': { peerDependencies: { tube: '^1.0.0' } } }, tube: bare('1.0.0') },
    later: { cap: { '2.0.0': { peerDependencies: { tube: '^2.0.0' } } }, tube: bare('1.1.0', '2.0.0') },
    advisories: [['tube', pick(['<1.1.0', '<2.0.0'])]],
    asks: [['cap', '^1.0.0'], ...pick([[], [['tube', '^1.0.0']]])],
    isInProject: true,
    // No command of pnpm 10 moves a peer that it has installed by itself.
    mayStay: manager === 'pnpm' ? ['tube'] : [],
  }),
  heldByOverride: ({ pick, manager }) => ({
    old: { seal: { '1.0.0': needs({ cord: '^1.0.0' }) }, cord: bare('1.0.0') },
    later: { cord: bare('1.0.1') },
    advisories: [['cord', '<1.0.1']],
    asks: [['seal', '^1.0.0']],
    overrides: pick([{ cord: '1.0.0' }, UNDER_SEAL[manager]]),
  }),
  noFix: () => ({
    old: { rust: bare('1.0.0') },
    later: { rust: bare('1.1.0') },
    advisories: [['rust', '*']],
    asks: [['rust', '^1.0.0']],
    stays: { rust: 'no-fix' },
  }),
  tooYoung: ({ hasAge }) => ({
    old: { sap: bare('1.0.0') },
    later: { sap: { '1.0.1': { published: new Date().toISOString() } } },
    advisories: [['sap', '<1.0.1']],
    asks: [['sap', '^1.0.0']],
    stays: hasAge ? { sap: 'too-young' } : {},
  }),
  many: ({ hasAll }) => {
    const names = Array.from({ length: hasAll ? 25 : 2 }, (_, at) => `bead-${at}`);
    const each = (versions) => Object.fromEntries(names.map((name) => [name, versions]));
    return {
      old: each(bare('1.0.0')),
      later: each(bare('1.0.1')),
      advisories: names.map((name) => [name, '<1.0.1']),
      asks: names.map((name) => [name, '^1.0.0']),
    };
  },
  bystanders: () => ({
    old: { mat: { '1.0.0': needs({ felt: '^1.0.0' }) }, felt: bare('1.0.0') },
    later: { mat: { '1.1.0': needs({ felt: '^1.0.0' }) }, felt: bare('1.1.0') },
    asks: [['mat', '^1.0.0']],
  }),
};

const VERSIONS = ['1.0.0', '1.0.1', '1.1.0', '1.2.0', '2.0.0', '2.1.0', '3.0.0'];

/** Packages that depend on each other at random, each only on later ones. */
function tangle({ pick, chance }) {
  const names = ['ta', 'tb', 'tc', 'td', 'te', 'tf', 'tg'];
  const [old, later] = [{}, {}];
  for (const [place, name] of names.entries()) {
    const usual = names.slice(place + 1).filter(() => chance(0.35));
    [old[name], later[name]] = [{}, {}];
    for (const [rank, version] of VERSIONS.entries()) {
      const kept = usual.filter(() => chance(0.85));
      const ask = (each) => [each, pick(['^', '^', '^', '~', '']) + pick(VERSIONS.slice(0, rank + 1))];
      (rank === 0 ? old : later)[name][version] = needs(Object.fromEntries(kept.map(ask)));
    }
  }
  const ranges = ['<1.0.1', '<1.1.0', '<1.2.0', '<2.0.0', '1.2.0', '>=2.0.0 <2.1.0'];
  return {
    old,
    later,
    advisories: names.filter(() => chance(0.6)).map((name) => [name, pick(ranges)]),
    asks: names
      .filter((_, place) => place === 0 || chance(0.3))
      .map((name) => [name, pick(['^1.0.0', '~1.0.0', '1.0.0'])]),
    mayStay: names,
  };
}

/** Where each manager keeps overrides, a catalog and a minimum age of one day. Only some have the last two. */
function writeFiles(manager, { manifests, overrides, catalog, hasAge }) {
  const { '': root, ...workspaces } = manifests;
  const packages = Object.keys(workspaces).length > 0 ? ['packages/*'] : undefined;
  const orNone = (members) => (Object.keys(members).length > 0 ? members : undefined);
  const files = Object.fromEntries(
    Object.entries(workspaces).map(([path, each]) => [`${path}/package.json`, each]),
  );
  const key = manager === 'npm' || manager === 'bun' ? 'overrides' : 'resolutions';
  if (manager === 'pnpm') {
    const settings = {
      packages,
      overrides: orNone(overrides),
      catalog: orNone(catalog),
      minimumReleaseAge: hasAge ? 1440 : undefined,
    };
    return {
      ...files,
      'package.json': root,
      'pnpm-workspace.yaml': dump(JSON.parse(JSON.stringify(settings))),
    };
  }
  const inBun = manager === 'bun' && packages && { packages, catalog: orNone(catalog) };
  return {
    ...files,
    'package.json': { ...root, workspaces: inBun || packages, [key]: orNone(overrides) },
    ...(hasAge && manager === 'npm' && { '.npmrc': 'min-release-age=1\n' }),
    ...(hasAge && manager === 'bun' && { 'bunfig.toml': '[install]\nminimumReleaseAge = 86400\n' }),
  };
}

/** With `hasAll`, it has every trap. */
export function generateCase(seed, manager, hasAll = false) {
  // Small seeds would all begin with small numbers.
  const { chance, pick } = createRandom(Math.imul(seed, 0x9e3779b1));
  const hasAge = chance(0.3) && ['npm', 'pnpm', 'bun'].includes(manager);
  const folders = hasAll ? [''] : pick([[''], [''], ['', 'packages/a', 'packages/b c']]);
  const manifests = Object.fromEntries(
    folders.map((folder, at) => [folder, { name: `shop-${at}`, version: '1.0.0', private: true }]),
  );
  const made = { old: {}, now: {}, advisories: [], stays: {}, mayStay: [], isBreaking: chance(0.6) };
  const [overrides, catalog] = [{}, {}];
  const traps = [...Object.values(TRAPS).filter(() => hasAll || chance(0.5)), tangle, TRAPS.bystanders];
  for (const trap of [...new Set(traps)].map((make) => make({ pick, chance, hasAge, hasAll, manager }))) {
    for (const [name, spec] of trap.asks) {
      const manifest = manifests[trap.isInProject ? '' : pick(folders)];
      const list = pick(['dependencies', 'dependencies', 'devDependencies']);
      const isTaken = manifest.dependencies?.[name] ?? manifest.devDependencies?.[name];
      let asked = { [name]: spec };
      if (isTaken || (!trap.isInProject && chance(0.5))) {
        const holder = `box-${Object.keys(made.old).length}`;
        made.old[holder] = made.now[holder] = { '1.0.0': needs(asked) };
        asked = { [holder]: '^1.0.0' };
      } else if (chance(0.3) && folders.length > 1 && ['pnpm', 'bun'].includes(manager) && !catalog[name]) {
        catalog[name] = spec;
        asked = { [name]: 'catalog:' };
      }
      manifest[list] = { ...manifest[list], ...asked };
    }
    Object.assign(made.old, trap.old);
    for (const name of Object.keys({ ...trap.old, ...trap.later }))
      made.now[name] = { ...trap.old[name], ...trap.later?.[name] };
    for (const [name, range] of trap.advisories ?? [])
      made.advisories.push({ id: `A-${made.advisories.length}`, name, range });
    Object.assign(made.stays, trap.stays);
    Object.assign(overrides, trap.overrides);
    made.mayStay.push(...(trap.mayStay ?? []));
  }
  return { ...made, files: writeFiles(manager, { manifests, overrides, catalog, hasAge }) };
}
