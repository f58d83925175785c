// From the moves that a search has kept to the steps that a reader sees, and the changes that an `Editor` makes.

import type { Changes, Refresh } from '../../managers/commands.js';
import { comparePoints } from '../../range/order.js';
import { labelled } from '../../source/errors.js';
import type { Draft } from './draft.js';
import type { PlanStep } from './fields.js';
import { type Edge, isSameDeclaration, type Move, type Release } from './parts.js';
import type { Supply } from './supply.js';

export const labelOf = ({ name, text }: Release): string => labelled(`${name}@${text}`);
export const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

const listVersions = (releases: readonly Release[]): string[] =>
  distinct(releases)
    .sort((a, b) => comparePoints(a.point, b.point))
    .map(({ text }) => text);

export function describeMove(move: Move, draft: Draft): PlanStep {
  const { kind, edge, isBreaking } = move;
  const { real: name, declaration } = edge;
  const isMoved = (each: Edge): boolean =>
    kind === 'refresh'
      ? each.real === name &&
        draft.isLive(each.from) &&
        !each.to.every((to) => to.isLocked && each.locked.includes(to))
      : each === edge || (kind === 'upgrade' && isSameDeclaration(each.declaration, declaration));
  const moved = draft.listEdges(name).filter(isMoved);
  const from = listVersions(moved.flatMap(({ locked }) => locked));
  if (kind === 'refresh')
    return { kind, name, from, to: listVersions(moved.flatMap(({ to }) => to)), where: null, isBreaking };
  if (kind === 'override')
    return { kind, name, from, to: listVersions(edge.to), where: labelOf(edge.from), isBreaking };
  const where =
    declaration && ('catalog' in declaration ? `catalog:${declaration.catalog}` : declaration.folder);
  return { kind, name, from, to: [move.spec], where: where || null, isBreaking };
}

function describeRefresh(name: string, draft: Draft, supply: Supply): Refresh {
  const edges = draft
    .listEdges(name)
    .filter(({ real, from }) => real === name && (from.isLocked || draft.isLive(from)));
  const isContested = distinct(edges.flatMap(({ locked }) => locked)).some((release) => {
    const askers = edges.filter(({ locked }) => locked.length === 0 || locked.includes(release));
    const specs = distinct(
      askers.map((edge) => draft.findOverride(edge, draft.movesOn(name))?.spec ?? edge.spec),
    );
    const targets = distinct(askers.flatMap(({ to }) => to));
    return specs.length > 1 && specs.some((spec) => !targets.every((target) => supply.admits(spec, target)));
  });
  return {
    name,
    declaredNames: distinct(edges.map((edge) => edge.name)),
    isDirect: draft.isDirect(name),
    isContested,
  };
}

export function listChanges(moves: readonly Move[], draft: Draft, supply: Supply): Changes {
  const upgrades = moves.flatMap((move) =>
    move.kind === 'upgrade' && move.edge.declaration
      ? { ...move.edge.declaration, name: move.edge.name, spec: move.spec }
      : [],
  );
  return {
    ranges: upgrades.flatMap((each) =>
      'lists' in each ? each.lists.map((list) => ({ ...each, list })) : [],
    ),
    catalogs: upgrades.flatMap((each) => ('catalog' in each ? each : [])),
    overrides: moves.flatMap((move) => (move.kind === 'override' ? move.override : [])),
    refreshes: distinct(moves.map(({ edge }) => edge.real))
      .filter((name) => draft.isRefreshed(name))
      .map((name) => describeRefresh(name, draft, supply)),
  };
}
