// Which columns of a file to read for a request. They are found by their headings, as in any table.

import type { Field } from '../../kernel/rows.js';
import { DEPENDENCY_LISTS } from '../../npm/manifest.js';
import { type EdgeList, notAList } from '../../parquet/lists.js';
import type { ChosenColumns } from '../../parquet/part.js';
import { headingOf, holdsText, type Leaf } from '../../parquet/schema.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { DEPENDENCY, isAmong, NAME, RANGE } from '../headings.js';
import { deriveWants, type Request } from '../request.js';
import { type ColumnFields, columnsByHeading, type Layout, missingColumn } from '../tables/columns.js';

export type ColumnChoice = Layout & ChosenColumns;

/** A number cannot stand for these: a version that was stored as one has lost its last zeros. */
const TEXT_FIELDS: readonly Field[] = ['name', 'version', 'dependency', 'spec'];

function findList(kind: number, leaves: readonly Leaf[]): EdgeList<Leaf> {
  const [first] = leaves;
  if (first.depth === 0 && first.path.length > 1) throw notAList(first);
  // An item's own members come before those of a struct inside it, and then the more telling heading counts.
  const member = (headings: readonly string[]): Leaf | undefined =>
    headings
      .flatMap((heading) =>
        leaves.filter(
          (leaf) =>
            leaf.depth === 1 && holdsText(leaf) && isAmong([heading], leaf.path[leaf.path.length - 1]),
        ),
      )
      .sort((a, b) => a.path.length - b.path.length)[0];
  const names = member(['name', ...NAME, ...DEPENDENCY, 'key']);
  const specs = member(['requirement', ...RANGE, 'value']);
  return names && specs ? { kind, names, specs } : { kind, names: first };
}

/** Undefined if the file has no such column. One of plain numbers only counts the dependencies. */
function findLists(all: readonly Leaf[], kinds: number): EdgeList<Leaf>[] | undefined {
  const found = DEPENDENCY_LISTS.map(([heading, kind]) => ({
    kind,
    leaves: all.filter(
      (leaf) =>
        isAmong([heading], leaf.path[0]) && (leaf.path.length > 1 || leaf.element.type === 'BYTE_ARRAY'),
    ),
  })).filter(({ leaves }) => leaves.length > 0);
  if (found.length === 0) return undefined;
  return found.filter(({ kind }) => kinds & (1 << kind)).map(({ kind, leaves }) => findList(kind, leaves));
}

function checkTypes(columns: ColumnFields, leaves: readonly Leaf[]): ColumnFields {
  return columns.map((field, index) => {
    const leaf = leaves[index];
    if (field === undefined || (leaf.depth === 0 && holdsText(leaf))) return field;
    const isScalar = leaf.depth === 0 && leaf.element.type !== 'FIXED_LEN_BYTE_ARRAY';
    if (!TEXT_FIELDS.includes(field) && isScalar) return field;
    const type =
      leaf.depth > 0 ? 'lists' : `values of type ${leaf.element.converted_type ?? leaf.element.type}`;
    // A list under a heading such as `group` or `platform` is about something else.
    if (!TEXT_FIELDS.includes(field) && field !== 'time') return undefined;
    throw new Unreadable(
      `column ${quoted(headingOf(leaf))} holds ${type}, not ${field === 'time' ? 'times' : 'text'}`,
    );
  });
}

export function chooseColumns(all: readonly Leaf[], request: Request): ColumnChoice {
  const leaves = all.filter(
    (leaf, index) => index === 0 || leaf.depth === 0 || headingOf(all[index - 1]) !== headingOf(leaf),
  );
  const headings = leaves.map(headingOf);
  const { edges, details, kinds } = deriveWants(request);
  let found = columnsByHeading(headings, request);
  const isFlat = 'columns' in found && found.fromPartitions.areEdges;
  const lists = edges && !isFlat ? findLists(all, kinds) : undefined;
  if (lists) found = columnsByHeading(headings, { ...request, subject: details ? 'releases' : 'versions' });
  if (!('columns' in found)) throw new Unreadable(missingColumn(found, headings, request));
  return { ...found, leaves, columns: checkTypes(found.columns, leaves), lists };
}
