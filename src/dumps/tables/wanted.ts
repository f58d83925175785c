// The columns that a request needs of a table, and those that it can use.

import type { Field } from '../../kernel/rows.js';
import {
  DEPENDENCY,
  DEPENDENT,
  DEPENDENT_VERSION,
  DEPRECATED,
  ECOSYSTEM,
  isAmong,
  KIND,
  NAME,
  OPTIONAL,
  PLATFORM,
  PURL,
  RANGE,
  SCOPE,
  TIME,
  VERSION,
} from '../headings.js';
import { type Request, readsKinds } from '../request.js';

export interface Wanted {
  readonly field: Field;
  readonly headings: readonly string[];
  /** What messages call it, if the table must have it. */
  readonly label?: string | undefined;
  /** The user's choice, and the flag that makes one. */
  readonly chosen?: string | number | undefined;
  readonly flag?: string;
  /** Whether the first of two columns with its heading will do. */
  readonly mayRepeat?: boolean;
}

const hasAny = (cells: readonly string[], headings: readonly string[]): boolean =>
  cells.some((cell) => isAmong(headings, cell));

/** Where versions are wanted too, `name`, `version` and `range` alone are a package and what asked for it. */
function holdsEdges({ subject, versionColumn }: Request, cells: readonly string[]): boolean {
  if (subject !== 'everything') return subject === 'edges';
  if (!hasAny(cells, RANGE)) return false;
  const hasVersion = versionColumn !== undefined || hasAny(cells, VERSION);
  return hasAny(cells, [...DEPENDENCY, ...DEPENDENT]) || !hasVersion;
}

function versionColumns(request: Request, cells: readonly string[]): Wanted[] {
  const { nameColumn, versionColumn, subject } = request;
  const usesPurl = nameColumn === undefined && hasAny(cells, PURL);
  const names = hasAny(cells, RANGE) ? NAME : [...DEPENDENCY, ...NAME];
  // Beside `package`, the version is `package version`, and plain `version` may be the project's.
  const name =
    nameColumn === undefined ? names.find((heading) => hasAny(cells, [heading])) : String(nameColumn);
  const versions = [`${name?.replace(/[\s_-]?name$/i, '')} version`, ...VERSION];
  return [
    {
      field: 'version',
      headings: versions,
      label: usesPurl ? undefined : 'version',
      chosen: versionColumn,
      flag: '--version-column',
    },
    { field: 'name', headings: names, chosen: nameColumn, flag: '--name-column' },
    { field: 'purl', headings: usesPurl ? PURL : [] },
    { field: 'scope', headings: SCOPE },
    { field: 'deprecated', headings: subject === 'versions' ? [] : DEPRECATED },
  ];
}

function edgeColumns(request: Request, cells: readonly string[]): Wanted[] {
  // Beside a `dependency` column, `name` and `version` are the dependent's.
  const turned = hasAny(cells, DEPENDENCY);
  return [
    {
      field: 'dependency',
      headings: turned ? DEPENDENCY : NAME,
      label: 'name',
      chosen: request.nameColumn,
      flag: '--name-column',
    },
    {
      field: 'spec',
      headings: RANGE,
      label: 'range',
      chosen: request.versionColumn,
      flag: '--version-column',
    },
    { field: 'name', headings: [...DEPENDENT, ...(turned ? NAME : [])] },
    { field: 'version', headings: [...DEPENDENT_VERSION, ...(turned ? VERSION : [])] },
    { field: turned ? 'scope' : 'dependencyScope', headings: SCOPE },
    { field: 'kind', headings: readsKinds(request) ? KIND : [] },
    { field: 'optional', headings: readsKinds(request) ? OPTIONAL : [] },
  ];
}

const CORE: readonly Field[] = ['name', 'version', 'dependency', 'spec'];

/** Earlier fields choose their column first. */
export function wantedColumns(request: Request, cells: readonly string[]): Wanted[] {
  const { times, timeColumn } = request;
  const wanted: Wanted[] = [
    ...(holdsEdges(request, cells) ? edgeColumns(request, cells) : versionColumns(request, cells)),
    ...(times ? [{ field: 'time', headings: TIME, chosen: timeColumn } as const] : []),
    { field: 'ecosystem', headings: ECOSYSTEM.filter((heading) => !PLATFORM.includes(heading)) },
    { field: 'platform', headings: PLATFORM },
  ];
  return wanted.map((column) => ({
    ...column,
    mayRepeat: column.field === 'time' ? times !== 'strict' : !CORE.includes(column.field),
  }));
}
