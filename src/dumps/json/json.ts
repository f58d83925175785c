// Works out how a JSON dump is wrapped. What each record is, the kernel decides as it meets it.

import { Context, type JsonDialect } from '../../kernel/dialect.js';
import { membersOf, peekRows } from '../../kernel/peek.js';
import { readText } from '../../kernel/text.js';
import { showsNoScopes } from '../../npm/ecosystem.js';
import { quoted } from '../../source/errors.js';
import type { Gap } from '../../source/unread.js';
import {
  type DumpFormat,
  detectLineBreak,
  type Head,
  type RecordBoundary,
  type TextContents,
} from '../format.js';
import { DEPENDENCY, isAmong, NAME, RANGE } from '../headings.js';
import {
  describePartitions,
  NO_PARTITION_FIELDS,
  type PartitionFields,
  partitionText,
} from '../partitions.js';
import { deriveWants, doubtReading, type Request } from '../request.js';
import { doubtSpareColumn, listSpareColumns } from '../spare-names.js';
import { keysFor, RECORDS_KEYS } from './keys.js';
import type { JsonRow } from './own-keys.js';
import { chooseOwnKeys, copyRow } from './own-keys.js';
import { placePartitions } from './partitions.js';

/** An object with one of these is a record itself, whatever lists it holds. */
const OWN_KEYS = ['_id', 'name', 'version', 'versions'];

/** CouchDB's rows when they are asked for without their documents. */
const COUCH_ROW = /"(?:value"\s*:\s*\{\s*(?:"rev"|\})|changes"\s*:\s*\[)/;

/** A comment or a Markdown fence above it makes it bad JSON, and not a table. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:(?:\/\/|#|```).*\s+)?(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"]|null|$))/.test(text);
}

/** Later records of an array are likely to be led up to as its first one is. `text` starts at the bracket. */
function findBoundaryInArray(text: string, lineBreak: string, context: number): RecordBoundary {
  const [, space = '', opening = '{'] = /^\[(\s*)(\{\s*"[^"]{0,64}"|\S)?/.exec(text) ?? [];
  if (space.includes(lineBreak))
    return { marker: space.slice(space.lastIndexOf(lineBreak)) + opening[0], context };
  const leads = [lineBreak + opening[0], `, ${opening}`];
  return { marker: leads.find((lead) => text.includes(lead)) ?? `,${opening}`, context };
}

const SAMPLE_ROWS = 100;

/** Keys that may hold the package's name, in a row whose `name` is then its project's. */
const RIVAL_KEYS = [...NAME.slice(0, NAME.indexOf('module name')), ...DEPENDENCY, 'library', 'component'];

function findRivalName(record: Uint8Array, name: string | undefined, request: Request): Gap[] {
  if (name === undefined || request.nameColumn !== undefined) return [];
  const members = membersOf(record, 0, record.length);
  // An edge names two packages, and says which is which.
  const isEdge = !request.isGate && members.some(({ key }) => isAmong(RANGE, key));
  for (const { key, valueStart, end } of members) {
    if (!isAmong(RIVAL_KEYS, key) || (isEdge && isAmong(DEPENDENCY, key))) continue;
    const value = readText(record, valueStart, end);
    if (!/^"@?[\w./-]+"$/.test(value) || value === `"${name}"`) continue;
    const reason = `${quoted(name)} and ${value}, under ${quoted(key)}, could each be the package; name the keys with --name-column and --version-column`;
    return [doubtReading(request, { reason, line: 1 })];
  }
  return [];
}

/** A record's texts by their keys. Those of an object inside it are headed as in Parquet: `to.name`. */
function cellsOf(record: Uint8Array, prefix = ''): [key: string, cell: string][] {
  return membersOf(record, 0, record.length).flatMap(({ key, valueStart, end }) => {
    const value = readText(record, valueStart, end);
    if (value.startsWith('"')) return [[prefix + key, value.slice(1, -1)]];
    return prefix === '' ? cellsOf(record.subarray(valueStart, end), `${key}.`) : [];
  });
}

function findSpareNames(records: readonly Uint8Array[], request: Request): Gap[] {
  const keys = records.slice(0, 1).flatMap((record) => cellsOf(record).map(([key]) => key));
  const spare = listSpareColumns(keys, request);
  const rows = spare.length > 0 ? records.map((record) => new Map(cellsOf(record))) : [];
  return spare.flatMap((index) =>
    doubtSpareColumn(
      keys[index],
      rows.map((row) => row.get(keys[index]) ?? ''),
      request,
    ),
  );
}

/** What the first rows show. With none to go by, rows are taken to have names. */
function sampleRows(
  { bytes, isWhole }: Head,
  dialect: JsonDialect,
  request: Request,
): Pick<TextContents, 'named' | 'hasRows' | 'hasNoScopes' | 'gaps' | 'ownColumns' | 'givenKeys'> & {
  fromPartitions: PartitionFields;
} {
  const found = { named: true, hasRows: false };
  let scopes: [name: string | undefined, scope: string | undefined][] = [];
  let first: { record: Uint8Array; name: string | undefined } | undefined;
  let records: Uint8Array[] = [];
  let rows: JsonRow[] = [];
  const { manifests } = peekRows(bytes, dialect, (batch) => {
    const { hasQualifiers } = batch.findQualified();
    found.named = (hasQualifiers && batch.has('purl')) || batch.has('name');
    found.hasRows = true;
    scopes = Array.from({ length: Math.min(batch.count, SAMPLE_ROWS) }, (_, row) => [
      batch.textOf(row, 'name'),
      batch.textOf(row, 'scope'),
    ]);
    if (request.with?.length) rows = scopes.map((_, row) => copyRow(batch, row));
    if (!batch.isInPackument(0))
      first = { record: batch.recordBytes(0).slice(), name: batch.textOf(0, 'name') };
    // A record that lists versions gives several rows.
    if (first && deriveWants(request).edges)
      records = scopes.flatMap((_, row) =>
        row > 0 && batch.recordOf(row) === batch.recordOf(row - 1) ? [] : [batch.recordBytes(row).slice()],
      );
    return false;
  });
  const keys = first && membersOf(first.record, 0, first.record.length).map(({ key }) => key);
  // A record that is longer than the head is a document.
  const fromPartitions =
    request.partitions && (found.hasRows || !isWhole) ? placePartitions(keys, request) : NO_PARTITION_FIELDS;
  const [name, scope] = [
    partitionText(fromPartitions, 'name', 'purl'),
    partitionText(fromPartitions, 'scope', 'dependencyScope'),
  ];
  const rivals = first && manifests === 0 ? findRivalName(first.record, first.name ?? name, request) : [];
  return {
    named: found.named || name !== undefined,
    hasRows: found.hasRows,
    hasNoScopes: showsNoScopes(scopes.map((own) => [own[0] ?? name ?? '', own[1] ?? scope ?? ''])),
    fromPartitions,
    ...chooseOwnKeys(rows, request),
    gaps: [...rivals, ...(manifests === 0 ? findSpareNames(records, request) : []), ...fromPartitions.gaps],
  };
}

function notePages(members: ReadonlyMap<string, string>): string[] {
  const hasMore = [...members].some(
    ([key, value]) =>
      /^(?:next|next_?page(?:_?token)?|has_?more)$/i.test(key) && /^(?:"[^"]|true|[1-9])/.test(value),
  );
  return hasMore ? ['this reply says that it has another page; give every page'] : [];
}

function hintFor({ text }: Head): string {
  return COUCH_ROW.test(text)
    ? 'these rows of a feed or a listing have only names; put the names in a file, and get the documents with `semsieve fetch --packages FILE --to INDEX`'
    : 'name its keys with --name-column and --version-column';
}

function read(head: Head, request: Request): TextContents | undefined {
  const text = head.text.trimStart();
  const members = head.members();
  const records = OWN_KEYS.some((key) => members.has(key))
    ? undefined
    : [...members].find(([key, value]) => RECORDS_KEYS.includes(key) && value.startsWith('['))?.[1];
  // A live feed is known by its first whole line.
  if (!head.isFinal && !records && !/^\{.*\}\s*[\r\n]/.test(text)) return undefined;

  const lineBreak = detectLineBreak(head);
  let boundary: RecordBoundary = { marker: `${lineBreak}{`, context: Context.top };
  if (records) boundary = findBoundaryInArray(records, lineBreak, Context.inEnvelope);
  else if (text.startsWith('[')) boundary = findBoundaryInArray(text, lineBreak, Context.inArray);
  const dialect: JsonDialect = { kind: 'json', envelopes: records !== undefined, keys: keysFor(request) };
  const wrapping = records ? 'in an envelope' : text.startsWith('[') ? 'in an array' : 'one after another';
  const sample = sampleRows(head, dialect, request);
  return {
    kind: 'text',
    format: 'json',
    details: [['records', wrapping], describePartitions(sample.fromPartitions)],
    dialect,
    skip: 0,
    skippedLines: 0,
    boundary,
    hint: hintFor(head),
    notes: records ? notePages(members) : [],
    ...sample,
  };
}

export const json: DumpFormat = {
  names: ['json', 'ndjson', 'packuments'],
  detect: ({ text }) => looksLikeJson(text),
  read,
};
