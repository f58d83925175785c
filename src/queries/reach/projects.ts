// The projects that `reach --project` and `tree` are given.

import { resolve } from 'node:path';
import { Kind } from '../../kernel/rows.js';
import type { ProjectRoot } from '../../reach/projects.js';
import type { Question } from '../../reach/question.js';
import { DumpError } from '../../source/errors.js';
import type { Run } from '../run.js';

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By name, and else in the order of their files. */
export async function readProjects(
  paths: readonly string[],
  question: Question,
  run: Run,
  omitsDev = false,
): Promise<ProjectRoot[]> {
  const withPeers = (question.kinds & (1 << Kind.peer)) !== 0;
  const isOmitted = ({ kind }: { kind: number }): boolean => omitsDev && kind === Kind.dev;
  const projects = new Map<string, ProjectRoot>();
  for (const path of paths) {
    const failures = run.failures.length;
    const declared = await run.readDeclared(path);
    if (declared.length === 0 && run.failures.length === failures)
      throw new DumpError(path, undefined, 'this folder holds no package.json');
    for (const { edges, ...project } of declared) {
      const followed = edges.filter(
        ({ kind }) => kind !== Kind.optionalPeer && (withPeers || kind !== Kind.peer),
      );
      projects.set(resolve(project.file), {
        ...project,
        edges: followed.filter((edge) => !isOmitted(edge)),
        omitted: followed.filter(isOmitted),
      });
    }
  }
  return [...projects.values()].sort((a, b) => compare(a.name, b.name));
}
