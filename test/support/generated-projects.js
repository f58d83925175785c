// Registries and projects for real package managers, drawn at random.

import fc from 'fast-check';

/** A package depends only on later ones, so that every install ends. */
const NAMES = ['easel', '@desk/pen', 'quill', 'rag', 'nib', 'ink'];
const VERSIONS = ['1.0.0', '1.1.0', '2.0.0'];
const range = fc.constantFrom('^1.0.0', '^1.0.0', '1.0.0', '~1.1.0', '^2.0.0', '>=1.0.0');

const aliasOf = (name) => `${name.replace(/.*\//, '')}-alias`;

function manifestAmong(names, lists, maxLength) {
  if (names.length === 0) return fc.constant({});
  const dependency = fc.record({
    name: fc.constantFrom(...names),
    range,
    list: fc.constantFrom(...lists),
    roll: fc.nat(6),
  });
  return fc.array(dependency, { maxLength, size: 'max' }).map((drawn) => {
    const manifest = {};
    for (const { name, range, list, roll } of drawn) {
      // A name in two lists is rare, but for a peer.
      const isRepeated = ['dependencies', 'devDependencies', 'optionalDependencies'].some(
        (key) => manifest[key]?.[name],
      );
      if (isRepeated && list !== 'peerDependencies' && roll > 1) continue;
      const isAlias = roll === 6 && list !== 'peerDependencies';
      manifest[list] ??= {};
      if (list === 'peerDependencies' && roll === 4)
        manifest.peerDependenciesMeta = { [name]: { optional: true } };
      // A narrow peer would mostly make npm refuse the project.
      if (list === 'peerDependencies') manifest[list][name] = roll < 5 ? '>=1.0.0' : range;
      else manifest[list][isAlias ? aliasOf(name) : name] = isAlias ? `npm:${name}@${range}` : range;
    }
    return manifest;
  });
}

const LISTS = ['dependencies', 'dependencies', 'dependencies', 'optionalDependencies', 'peerDependencies'];
const OWN_LISTS = [...LISTS, 'devDependencies', 'devDependencies', 'devDependencies', 'devDependencies'];

const registry = fc.record(
  Object.fromEntries(
    NAMES.map((name, index) => [
      name,
      fc.record(
        Object.fromEntries(
          VERSIONS.map((version) => [version, manifestAmong(NAMES.slice(index + 1), LISTS, 3)]),
        ),
      ),
    ]),
  ),
);

const override = fc.record({
  parent: fc.option(fc.constantFrom(...NAMES.slice(0, 4)), { nil: undefined, freq: 2 }),
  name: fc.constantFrom(...NAMES.slice(2)),
  selected: fc.option(range, { nil: undefined, freq: 2 }),
  spec: fc.constantFrom(...VERSIONS, '^1.0.0'),
  isDeep: fc.boolean(),
});

export const generatedProjects = fc.record({
  packages: registry,
  root: manifestAmong(NAMES, OWN_LISTS, 6),
  workspace: fc.option(manifestAmong(NAMES, OWN_LISTS, 4), { nil: undefined, freq: 2 }),
  overrides: fc.array(override, { maxLength: 3 }),
  /** One that is added once the project is locked. */
  lateOverride: override,
  extension: fc.record({
    to: fc.constantFrom(...NAMES.slice(0, 3)),
    name: fc.constantFrom(...NAMES.slice(3)),
    range,
  }),
});

const targetOf = ({ name, selected }) => (selected ? `${name}@${selected}` : name);
const keyed = (overrides, keyOf) => Object.fromEntries(overrides.map((each) => [keyOf(each), each.spec]));

function nest(overrides) {
  const nested = {};
  for (const each of overrides) {
    const [key, inner] = each.parent ? [each.parent, targetOf(each)] : [targetOf(each), '.'];
    nested[key] = { ...nested[key], [inner]: each.spec };
  }
  return { overrides: nested };
}

const OVERRIDE_FIELDS = {
  npm: nest,
  bun: nest,
  pnpm: (all) => ({
    pnpm: { overrides: keyed(all, (each) => (each.parent ? `${each.parent}>` : '') + targetOf(each)) },
  }),
  berry: (all) => ({
    resolutions: keyed(all, (each) => (each.parent ? `${each.parent}/` : '') + targetOf(each)),
  }),
  yarn: (all) => ({
    resolutions: keyed(all, ({ parent, name, isDeep }) =>
      !parent ? name : isDeep ? `**/${parent}/**/${name}` : `${parent}/${name}`,
    ),
  }),
};

/** The project's files, as that package manager wants them. */
export function filesOf(manager, { root, workspace, overrides, extension }) {
  const { to, name, range } = extension;
  return {
    'package.json': {
      name: 'shop',
      version: '1.0.0',
      private: true,
      ...root,
      ...OVERRIDE_FIELDS[manager](overrides),
      ...(workspace && { workspaces: ['tool'] }),
    },
    ...(workspace && { 'tool/package.json': { name: 'tool', version: '0.1.0', ...workspace } }),
    ...(workspace && manager === 'pnpm' && { 'pnpm-workspace.yaml': 'packages:\n  - tool\n' }),
    ...(manager === 'berry' && {
      '.yarnrc.yml': `packageExtensions:\n  "${to}@1":\n    dependencies:\n      ${name}: "${range}"\n`,
    }),
  };
}

export const EVERY_RELEASE = `id\tname\trange\n${NAMES.map((name) => `ALL\t${name}\t*\n`).join('')}`;
