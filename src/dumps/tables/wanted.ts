// The columns that a request needs of a table, and those that it can use.

import type { Field } from '../../kernel/rows.js';
import { type FieldRule, type FieldRules, fieldRules } from '../fields.js';
import { DEPENDENCY, DEPENDENT, isAmong, NAME, RANGE } from '../headings.js';
import { holdsEdges, type Request } from '../request.js';

export interface Wanted extends FieldRule {
  /** What messages call it, if the table must have it. */
  readonly label?: string | undefined;
  /** The flag that chooses it. */
  readonly flag?: string;
  /** Whether the first of two columns with its heading will do. */
  readonly mayRepeat?: boolean;
}

const hasAny = (cells: readonly string[], headings: readonly string[]): boolean =>
  cells.some((cell) => isAmong(headings, cell));

/** What tables of graphs call the two ends of an edge. Alone, each word may mean much else. */
const ENDS = [
  ['source', 'target'],
  ['from', 'to'],
  ['parent', 'child'],
];

/** The rules for a table that has a column for each end, such as `source_name` and `target_name`. */
function withNamedEnds(rules: FieldRules, cells: readonly string[]): FieldRules {
  if (rules.spec.headings.length === 0 || hasAny(cells, [...DEPENDENCY, ...DEPENDENT])) return rules;
  const namesOf = (end: string): string[] => [
    ...['name', 'package', 'package name', 'pkg'].map((word) => `${end} ${word}`),
    ...(hasAny(cells, NAME) ? [] : [end]),
  ];
  const [from, to] = ENDS.find((ends) => ends.every((end) => hasAny(cells, namesOf(end)))) ?? [];
  if (from === undefined) return rules;
  const ranges = [...RANGE, ...[...RANGE, 'version'].map((word) => `${to} ${word}`)];
  return {
    ...rules,
    dependent: { ...rules.dependent, headings: namesOf(from) },
    dependentVersion: { ...rules.dependentVersion, headings: [`${from} version`] },
    dependency: { ...rules.dependency, headings: namesOf(to) },
    spec: { ...rules.spec, headings: ranges },
  };
}

function versionColumns(rules: FieldRules, cells: readonly string[]): Wanted[] {
  const { name, version, purl, scope, deprecated } = rules;
  const names = hasAny(cells, RANGE) ? name.headings : [...DEPENDENCY, ...name.headings];
  // Beside `package`, the version is `package version`, and plain `version` may be the project's.
  const heading = name.chosen?.toString() ?? names.find((each) => hasAny(cells, [each]));
  return [
    {
      ...version,
      headings: [`${heading?.replace(/[\s_-]?name$/i, '')} version`, ...version.headings],
      label: hasAny(cells, purl.headings) ? undefined : 'version',
      flag: '--version-column',
    },
    { ...name, headings: names, flag: '--name-column' },
    purl,
    scope,
    deprecated,
  ];
}

function edgeColumns(rules: FieldRules, cells: readonly string[]): Wanted[] {
  const { name, version, spec, dependency, dependent, dependentVersion, scope, kind, optional } = rules;
  // Beside a `dependency` column, or one that is chosen as that, `name` and `version` are the dependent's.
  const chosen = cells[Number(name.chosen) - 1] ?? name.chosen?.toString();
  const isBesideName = chosen !== undefined && !isAmong(NAME, chosen) && hasAny(cells, NAME);
  const turned = isBesideName || hasAny(cells, dependency.headings);
  const asked = turned ? dependency : name;
  return [
    { ...asked, field: 'dependency', label: 'name', chosen: name.chosen, flag: '--name-column' },
    { ...spec, label: 'range', chosen: spec.chosen ?? version.chosen, flag: '--version-column' },
    { field: 'name', headings: [...dependent.headings, ...(turned ? name.headings : [])] },
    { field: 'version', headings: [...dependentVersion.headings, ...(turned ? version.headings : [])] },
    { ...scope, field: turned ? 'scope' : 'dependencyScope' },
    kind,
    optional,
  ];
}

const CORE: readonly Field[] = ['name', 'version', 'dependency', 'spec'];

/** Earlier fields choose their column first. */
export function wantedColumns(request: Request, cells: readonly string[]): Wanted[] {
  const rules = withNamedEnds(fieldRules(request), cells);
  const { spec, version, dependency, dependent } = rules;
  const areEdges = holdsEdges(request, {
    hasRange: hasAny(cells, spec.headings),
    hasVersion: version.chosen !== undefined || hasAny(cells, version.headings),
    hasEnd: hasAny(cells, [...dependency.headings, ...dependent.headings]),
  });
  const own = areEdges ? edgeColumns(rules, cells) : versionColumns(rules, cells);
  return [...own, rules.time, rules.ecosystem, rules.platform].map((column) => ({
    ...column,
    mayRepeat: column.field === 'time' ? request.times !== 'strict' : !CORE.includes(column.field),
  }));
}
