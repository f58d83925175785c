// Each package manager's rule for overrides. test/tools/production.test.js holds them to the real tools.

import { expect, test } from 'vitest';
import { MANAGERS } from '../../dist/managers/all.js';

/** `way` is the packages below the project, each at 1.0.0 and asked for as ^1.0.0, and then the dependency. */
async function findSpec(name, manifest, way) {
  const manager = MANAGERS[name];
  const { overrides } = await manager.readSettings({
    read: async (...path) => (path.at(-1) === 'package.json' ? manifest : undefined),
  });
  const steps = way.split(' ').map((each) => ({ name: each, spec: '^1.0.0' }));
  const chain = [
    { name: 'shop', version: '1.0.0', hasWorkspaces: 'workspaces' in manifest },
    ...steps.slice(0, -1).map((asked) => ({ name: asked.name, version: '1.0.0', asked })),
  ];
  return manager.findOverride(overrides, chain, steps.at(-1))?.spec;
}

test.each([
  ['npm', { pen: { nib: '2' } }, 'pen cap nib', '2'],
  ['npm', { pen: { nib: '2' } }, 'cap nib', undefined],
  ['npm', { nib: '3', pen: { nib: '2' } }, 'pen nib', '2'],
  ['npm', { pen: { cap: { nib: '2' } } }, 'cap pen nib', undefined],
  ['npm', { 'nib@<1.1.0': '2', nib: '3' }, 'pen nib', '2'],
  ['npm', { 'pen@1.5': { nib: '2' } }, 'pen nib', '2'],
  ['npm', { nib: '$ink' }, 'pen nib', '~4'],
  ['deno', { 'pen@1.5': { nib: '2' } }, 'pen nib', undefined],
  ['deno', { pen: { nib: '2' } }, 'pen cap nib', '2'],
  ['bun', { pen: { nib: '2' } }, 'pen cap nib', undefined],
  ['bun', { 'pen@1>nib': '2', nib: '3' }, 'pen nib', '2'],
  ['bun', { nib: '3', 'nib@^1': '2' }, 'nib', '2'],
  ['bun', { pen: { nib: { '.': '2' } } }, 'pen nib', undefined],
  ['bun', { pen: { cap: { nib: '2' } } }, 'pen cap nib', undefined],
])('in %s, the overrides %j give %s the spec %s', async (name, overrides, way, spec) => {
  expect(await findSpec(name, { overrides, devDependencies: { ink: '~4' } }, way)).toBe(spec);
});

test.each([
  ['pnpm', { 'pen>nib': '2', nib: '3' }, 'pen nib', '2'],
  ['pnpm', { 'pen>nib': '2' }, 'pen cap nib', undefined],
  ['pnpm', { 'nib@>=2': '3' }, 'pen nib', undefined],
  ['pnpm', { 'shop>nib': '2' }, 'nib', '2'],
  ['yarn-classic', { nib: '2' }, 'nib', undefined],
  ['yarn-classic', { nib: '2' }, 'pen nib', '2'],
  ['yarn-classic', { 'pen/nib': '2' }, 'cap pen nib', undefined],
  ['yarn-classic', { '**/pen/nib': '2' }, 'cap pen nib', '2'],
  ['yarn-classic', { '@desk/*/**/nib': '2' }, '@desk/pen cap nib', '2'],
  ['yarn-classic', { 'nib@^1.0.0': '2' }, 'pen nib', undefined],
  ['yarn', { nib: '3', 'pen/nib': '2' }, 'pen nib', '3'],
  ['yarn', { 'pen@npm:1.0.0/nib': '2' }, 'cap pen nib', '2'],
  ['yarn', { 'pen@^1.0.0/nib': '2' }, 'pen nib', undefined],
  ['yarn', { 'nib@^1': '3', 'nib@npm:^1.0.0': '2' }, 'nib', '2'],
  ['yarn', { '**/nib': '2' }, 'pen nib', undefined],
])('in %s, the resolutions %j give %s the spec %s', async (name, resolutions, way, spec) => {
  expect(await findSpec(name, { resolutions }, way)).toBe(spec);
});

test("with workspaces, classic Yarn applies a resolution to the project's own dependency too", async () => {
  expect(await findSpec('yarn-classic', { resolutions: { nib: '2' }, workspaces: ['*'] }, 'nib')).toBe('2');
});
