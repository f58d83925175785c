// What ROOT stands for: `NAME@RANGE`, a package.json, or a folder of projects.

import { existsSync } from 'node:fs';
import { pnpm } from '../../managers/pnpm.js';
import { isPackageName, readSpec, readWanted, splitName } from '../../npm/spec.js';
import { compileRange } from '../../range/range.js';
import type { ProjectRoot, RootEdge } from '../../reach/projects.js';
import { DumpError, quoted } from '../../source/errors.js';
import { UsageError } from '../arguments.js';
import { isMetBy } from '../reach/loose-ends.js';

/** Undefined if ROOT is a path. */
export function parseRequest(root: string): ProjectRoot | undefined {
  const [name, spec = ''] = splitName(root);
  if (!isPackageName(name)) return undefined;
  const hasSpec = spec.trim() !== '';
  const { kind, alias } = readSpec(spec);
  if (existsSync(root)) {
    if (!hasSpec || kind === 'not-registry') return undefined;
    throw new UsageError(
      `${quoted(root)} is both NAME@RANGE and a file; write ./${root} for the file, or '${name}@ ${spec}' for the range`,
    );
  }
  if (!hasSpec)
    throw new DumpError(root, undefined, `no such file; as a package it needs a range, as in '${name}@*'`);
  // npm would drop a word that it cannot read, and so take another range. This throws, with the place of the fault.
  if (kind === 'invalid' || (kind === 'range' && !alias && readWanted(spec) === undefined))
    compileRange(spec);
  if (kind !== 'range' && kind !== 'tag') return undefined;
  return { name: root, version: '', edges: [{ name, spec }], isBare: true };
}

/**
 * A range that one of these projects meets as a workspace is not asked of the registry, which may have an unrelated
 * package of that name. pnpm alone asks the registry unless the spec says `workspace:`.
 */
export function linkWorkspaces(projects: readonly ProjectRoot[]): ProjectRoot[] {
  const names = new Set(projects.map(({ name }) => name));
  return projects.map((project) => {
    const link = (edge: RootEdge): RootEdge =>
      names.has(edge.name) &&
      isMetBy(project.workspaces?.get(edge.name), readSpec(edge.spec)) &&
      !edge.spec.startsWith('npm:')
        ? { ...edge, spec: `workspace:${edge.spec}` }
        : edge;
    if (project.rules?.manager === pnpm) return project;
    return { ...project, edges: project.edges.map(link), omitted: project.omitted?.map(link) ?? [] };
  });
}
