// What to do about one locked version, in words.

import type { Direct, Exposure } from '../../audit/exposure.js';
import type { FullFinding } from '../../audit/finding.js';
import type { ManagerName } from '../../managers/manager.js';
import { comparePoints, type Point } from '../../range/order.js';
import { readPoint } from '../../range/version.js';

const MAX_NAMED = 3;
/** A name or a version comes from a file, and goes into a command only if a shell takes it as it is. */
const SAFE_WORD = /^[@\w][\w@/.+-]*$/;

/** Classic Yarn, Bun and Deno have no command that updates just a package which the project does not declare. */
function adviseRefresh({ manager, name, version, askers, hasWorkspaces }: Exposure, fix: string): string {
  // npm and Yarn go by the names that are declared, which for an alias is not the package's.
  const declared = [...new Set(askers.map((asker) => asker.name))];
  if (manager === undefined || ![name, ...declared].every((word) => SAFE_WORD.test(word)))
    return 'refresh the lockfile';
  return {
    // Given a name, npm never moves that package to a lower version.
    npm:
      highest([version, fix]) === version ? 'run `npm update`' : `run \`npm update ${declared.join(' ')}\``,
    pnpm: `run \`pnpm update ${hasWorkspaces ? '-r ' : ''}${name}\``,
    yarn: `run \`yarn up -R ${declared.join(' ')}\``,
    'yarn-classic': 'delete its entry in yarn.lock and run `yarn install`',
    bun: 'delete its entry in bun.lock and run `bun install`',
    deno: 'delete deno.lock and run `deno install`',
  }[manager];
}

/** The command, and whether it reaches into workspaces. */
const UPGRADE: Partial<Record<ManagerName, readonly [string, boolean]>> = {
  npm: ['npm install', false],
  pnpm: ['pnpm update -r', true],
  yarn: ['yarn up', true],
  'yarn-classic': ['yarn upgrade', false],
  bun: ['bun add', false],
};

const highest = (versions: readonly string[]): string =>
  versions.reduce((a, b) => (comparePoints(readPoint(a) as Point, readPoint(b) as Point) < 0 ? b : a));

function listSome(items: readonly string[]): string {
  const all = [...new Set(items)];
  return (
    all.slice(0, MAX_NAMED).join(', ') + (all.length > MAX_NAMED ? ` and ${all.length - MAX_NAMED} more` : '')
  );
}

function adviseUpgrade(held: readonly FullFinding[], hasData: boolean): string {
  const { manager, name, askers } = held[0].exposure;
  if (held.some(({ isHeldByOverride }) => isHeldByOverride))
    return "That range is the project's own override or resolution; change it there.";
  if (askers.some(({ fixedBy }) => fixedBy))
    return 'It comes with that package, so only another release of that package can change it.';
  const upgrades = held.flatMap((finding) => finding.upgrades);
  if (!hasData && upgrades.length === 0)
    return 'To learn which upgrade helps, add --data from `semsieve fetch`.';
  const stuck = upgrades.filter(([, to]) => to === undefined).map(([direct]) => direct.name);
  if (stuck.length > 0 || upgrades.length === 0)
    return `The data has no whole install of ${listSome(stuck) || 'a direct dependency'} that is free of it. If it is not from \`semsieve fetch\`, fetch it; or else override ${name}.`;
  const moves = new Map<string, string>();
  const moved: Direct[] = [];
  for (const [direct, to = direct.version] of upgrades) {
    if (to === direct.version) continue;
    moves.set(direct.name, highest([to, moves.get(direct.name) ?? to]));
    moved.push(direct);
  }
  const words = [...moves].map((move) => move.join('@'));
  const [command, isRecursive] = (manager && UPGRADE[manager]) ?? [];
  const isPlain = moved.every(({ isAlias, folder }) => !isAlias && (isRecursive || folder === ''));
  if (words.length === 0) return 'Refresh the lockfile.';
  // Where a range still admits the old version, a package manager may keep it.
  const { exposure, fix } = held[0];
  const isOwn = moved.length === upgrades.length && moved.every((direct) => direct.name === name);
  const rest = isOwn ? '' : ` If it stays, ${adviseRefresh(exposure, fix as string)}.`;
  return command && isPlain && words.every((word) => SAFE_WORD.test(word))
    ? `Run \`${command} ${words.join(' ')}\`.${rest}`
    : `Upgrade to ${words.join(', ')}.${rest}`;
}

/** The findings are those of one version in one file. */
export function advise(findings: readonly FullFinding[], hasData: boolean): string {
  if (findings[0].action === 'reinstall')
    return 'It is installed, but not in the lockfile. Delete node_modules and install again. If it comes back, another package bundles it.';
  const withAction = (action: string): FullFinding[] =>
    findings.filter((finding) => finding.action === action);
  const [update, held, unknown, unfixed] = ['update', 'held', 'unknown', 'no-fix'].map(withAction);
  const fixOf = (some: FullFinding[]): string => highest(some.map(({ fix }) => fix as string));
  const about = (some: FullFinding[]): string =>
    some.length < findings.length ? ` for ${listSome(some.map(({ id }) => id))}` : '';
  const holders = listSome(held.flatMap(({ heldBy }) => heldBy));
  const hint = hasData ? ', even to the data' : '; add --data from `semsieve fetch`';
  return [
    update.length > 0 &&
      `Update to ${fixOf(update)}${about(update)}: ${adviseRefresh(update[0].exposure, fixOf(update))}.`,
    held.length > 0 &&
      `The fix${about(held)}, ${fixOf(held)}, is held back by ${holders}. ${adviseUpgrade(held, hasData)}`,
    unknown.length > 0 &&
      `The fix${about(unknown)} is ${fixOf(unknown)}, but a range that asks for this version is not known${hint}.`,
    unfixed.length > 0 && `No fix is known${about(unfixed)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
