// Works out how a JSON dump is wrapped. What each record is, the kernel decides as it meets it.

import { Context, type JsonDialect } from '../../kernel/dialect.js';
import { membersOf, peekRows } from '../../kernel/peek.js';
import { readText } from '../../kernel/text.js';
import { showsNoScopes } from '../../npm/ecosystem.js';
import { quoted, Unreadable } from '../../source/errors.js';
import type { Notice } from '../../source/notice.js';
import { type Format, type Head, lineBreakOf, type Seam, type TextContents } from '../format.js';
import { DEPENDENCY, isAmong, NAME } from '../headings.js';
import type { Request } from '../request.js';
import { keysFor, RECORDS_KEYS } from './keys.js';

/** An object with one of these is a record itself, whatever lists it holds. */
const OWN_KEYS = ['_id', 'name', 'version', 'versions'];

/** CouchDB's rows when they are asked for without their documents. */
const COUCH_ROW = /"(?:value"\s*:\s*\{\s*(?:"rev"|\})|changes"\s*:\s*\[)/;

/** A comment or a Markdown fence above it makes it bad JSON, and not a table. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(?:(?:\/\/|#|```).*\s+)?(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"]|null|$))/.test(text);
}

/** Later records of an array are likely to be led up to as its first one is. `text` starts at the bracket. */
function seamInArray(text: string, lineBreak: string, context: number): Seam {
  const [, space = '', opening = '{'] = /^\[(\s*)(\{\s*"[^"]{0,64}"|\S)?/.exec(text) ?? [];
  if (space.includes(lineBreak))
    return { marker: space.slice(space.lastIndexOf(lineBreak)) + opening[0], context };
  const leads = [lineBreak + opening[0], `, ${opening}`];
  return { marker: leads.find((lead) => text.includes(lead)) ?? `,${opening}`, context };
}

const SAMPLE_ROWS = 100;

/** Keys that may hold the package's name, in a row whose `name` is then its project's. */
const RIVAL_KEYS = [...NAME.slice(0, NAME.indexOf('module name')), ...DEPENDENCY, 'library', 'component'];

function refuseRivalName(record: Uint8Array, name: string | undefined): void {
  for (const { key, valueStart, end } of membersOf(record, 0, record.length)) {
    const value = readText(record, valueStart, end);
    if (
      !isAmong(RIVAL_KEYS, key) ||
      !/^"@?[\w./-]+"$/.test(value) ||
      name === undefined ||
      value === `"${name}"`
    )
      continue;
    throw new Unreadable(
      `${quoted(name)} and ${value}, under ${quoted(key)}, could each be the package; name the keys with --name-column and --version-column`,
      1,
    );
  }
}

/** What the first rows show. With none to go by, rows are taken to have names. */
function sampleRows(
  { bytes }: Head,
  dialect: JsonDialect,
  request: Request,
): Pick<TextContents, 'named' | 'hasRows' | 'hasNoScopes'> {
  const found = { named: true, hasRows: false, hasNoScopes: false };
  let first: { record: Uint8Array; name: string | undefined } | undefined;
  const { manifests } = peekRows(bytes, dialect, (batch) => {
    const { hasQualifiers } = batch.findQualified();
    const rows = Array.from(
      { length: hasQualifiers ? Math.min(batch.count, SAMPLE_ROWS) : 0 },
      (_, row) => row,
    );
    found.named = (hasQualifiers && batch.has('purl')) || batch.has('name');
    found.hasRows = true;
    found.hasNoScopes = showsNoScopes(
      rows.map((row) => [batch.textOf(row, 'name') ?? '', batch.textOf(row, 'scope') ?? '']),
    );
    if (!batch.isInPackument(0))
      first = { record: batch.recordBytes(0).slice(), name: batch.textOf(0, 'name') };
    return false;
  });
  if (first && manifests === 0 && request.isGate && request.nameColumn === undefined)
    refuseRivalName(first.record, first.name);
  return found;
}

function noticesOfPages(members: ReadonlyMap<string, string>): Notice[] {
  const hasMore = [...members].some(
    ([key, value]) =>
      /^(?:next|next_?page(?:_?token)?|has_?more)$/i.test(key) && /^(?:"[^"]|true|[1-9])/.test(value),
  );
  return hasMore
    ? [{ message: 'this reply says that it has another page; give every page', isUnread: false }]
    : [];
}

function hintFor({ text }: Head): string {
  return COUCH_ROW.test(text)
    ? "these are CouchDB's rows without their documents; ask for include_docs=true, or fetch each package's document"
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

  const lineBreak = lineBreakOf(head);
  let seam: Seam = { marker: `${lineBreak}{`, context: Context.top };
  if (records) seam = seamInArray(records, lineBreak, Context.inEnvelope);
  else if (text.startsWith('[')) seam = seamInArray(text, lineBreak, Context.inArray);
  const dialect: JsonDialect = { kind: 'json', envelopes: records !== undefined, keys: keysFor(request) };
  const wrapping = records ? 'in an envelope' : text.startsWith('[') ? 'in an array' : 'one after another';
  return {
    kind: 'text',
    format: 'json',
    details: [['records', wrapping]],
    dialect,
    skip: 0,
    skippedLines: 0,
    seam,
    hint: hintFor(head),
    notices: records ? noticesOfPages(members) : [],
    ...sampleRows(head, dialect, request),
  };
}

export const json: Format = {
  names: ['json', 'ndjson', 'packuments'],
  detect: ({ text }) => looksLikeJson(text),
  read,
};
