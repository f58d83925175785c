// Where the trees of projects could not be followed, and what is said about that.

import { dirname, resolve } from 'node:path';
import { MISSING_SPEC, type Spec } from '../../npm/spec.js';
import { contains } from '../../range/set.js';
import { readPoint } from '../../range/version.js';
import type { ProjectRoot } from '../../reach/projects.js';
import type { LooseEnd, Tree } from '../../reach/trees.js';
import { clipped, counted, printable } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import { examples } from './examples.js';

export const labelOfProject = ({ name, file }: ProjectRoot): string =>
  file === undefined || file === name ? name : `${name} (${file})`;

/** Whether a workspace of this version serves the spec, so that an install asks no registry. */
export function isMetBy(version: string | undefined, spec: Spec): boolean {
  if (version === undefined || spec.kind !== 'range') return false;
  const point = readPoint(version);
  return /^\*?$/.test(spec.text) || (point !== undefined && contains(spec.versions, point));
}

/** The package that the data lacks, or the edge if its spec cannot be read. Undefined if no registry is asked. */
function findLacking({ workspaces }: ProjectRoot, { edge, isOwn }: LooseEnd): string | undefined {
  const { name, text, spec } = edge;
  if (spec.kind === 'range' || spec.kind === 'tag')
    return isMetBy(workspaces?.get(spec.alias ?? name), spec) ? undefined : (spec.alias ?? name);
  const isUnread = spec.kind === 'invalid' || text.startsWith('catalog:');
  return spec === MISSING_SPEC || (isOwn && isUnread) ? `${name}@${text}` : undefined;
}

function describeEdges(ends: readonly LooseEnd[]): string | undefined {
  if (ends.length === 0) return undefined;
  const { name, text } = ends[0].edge;
  return `${counted(ends.length, 'edge')}, ${ends.length > 1 ? 'such as ' : ''}${clipped(`${name}@${text}`)}`;
}

/** For each kind of loose end: the heading of its message, and what the report of `reach` calls it. */
const KINDS = {
  elsewhere: [
    'projects with git, file or workspace dependencies, which are not followed',
    'not from the registry',
  ],
  unmatched: ['projects with ranges that match no version in the data', 'no matching version in the data'],
  lacking: [
    'projects that need packages which the data lacks, so that the answer is a lower bound',
    'not in the data',
  ],
} as const;

type Kind = keyof typeof KINDS;

export class LooseEnds {
  /** For each project that could not be followed to the end, what it has of each kind. */
  readonly #found = new Map<ProjectRoot, Record<Kind, string | undefined>>();
  readonly #names: ReadonlySet<string>;
  readonly #folders: ReadonlySet<string>;
  readonly #listsAll: boolean;

  /** `projects` are all those of the run. With `listsAll`, every package that the data lacks is named. */
  constructor(projects: readonly ProjectRoot[], listsAll = false) {
    this.#names = new Set(projects.map(({ name }) => name));
    this.#folders = new Set(projects.flatMap(({ file }) => (file ? resolve(dirname(file)) : [])));
    this.#listsAll = listsAll;
  }

  /** An edge to another project of the run hides nothing, because that project's own tree is walked. */
  #leadsToProject(
    { file, workspaces }: ProjectRoot,
    { edge: { name, text, spec }, isOwn }: LooseEnd,
  ): boolean {
    const path = /^(?:file:|link:|portal:|(?=\.\.?\/))(.*)/.exec(text)?.[1];
    if (path !== undefined)
      return isOwn && file !== undefined && this.#folders.has(resolve(dirname(file), path));
    const version = workspaces?.get(name);
    return (
      this.#names.has(name) &&
      version !== undefined &&
      (text.startsWith('workspace:') || isMetBy(version, spec))
    );
  }

  add(project: ProjectRoot, tree: Tree): void {
    const [outside, unmatched] = [tree.outside, tree.unmatched].map((ends) =>
      ends.filter((end) => !this.#leadsToProject(project, end)),
    );
    if (outside.length + unmatched.length === 0) return;
    const names = [...new Set(outside.flatMap((end) => findLacking(project, end) ?? []))].sort();
    const list = this.#listsAll ? names.join(', ') : examples(names.length, (index) => names[index]);
    this.#found.set(project, {
      elsewhere: names.length > 0 ? undefined : describeEdges(outside),
      unmatched: describeEdges(unmatched),
      lacking: names.length > 0 ? `${counted(names.length, 'package')} (${list})` : undefined,
    });
  }

  /** Why the project could not be followed to the end, in a few words. Undefined if it could. */
  describe(project: ProjectRoot): string | undefined {
    const found = this.#found.get(project);
    const kinds = Object.keys(KINDS) as Kind[];
    return (
      found && kinds.flatMap((kind) => (found[kind] ? `${KINDS[kind][1]}: ${found[kind]}` : [])).join('; ')
    );
  }

  /** One message with a line for each project, since no project may go unnamed. */
  #list(kind: Kind): string[] {
    const lines = [...this.#found].flatMap(([project, found]) =>
      found[kind] ? printable(`${labelOfProject(project)}: ${found[kind]}`) : [],
    );
    return lines.length > 0 ? [[`${KINDS[kind][0]}: ${lines.length}`, ...lines].join('\n  ')] : [];
  }

  /** A package that the data lacks is unchecked input. In a check so is any loose end, since a target may lie beyond it. */
  tell(isCheck = false): { notes: string[]; unread: Unread[] } {
    const others = [...this.#list('elsewhere'), ...this.#list('unmatched')];
    const advice = `\n  \`semsieve fetch\` gets those that a registry has (one named as a workspace only with --package)${this.#listsAll ? '' : ', and --list-missing names them all'}`;
    const reasons = [...(isCheck ? others : []), ...this.#list('lacking').map((list) => list + advice)];
    return { notes: isCheck ? [] : others, unread: reasons.map((reason) => ({ source: undefined, reason })) };
  }
}
