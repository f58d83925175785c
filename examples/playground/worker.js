// Holds the versions and answers the page's questions, so that a million of them never hold up typing.

import { compileRange, explain, RangeSyntaxError, VersionTable } from 'semsieve';
import { createAxis } from './axis.js';
import { compare } from './compare.js';
import { MAX_KEPT_LENGTH } from './link.js';
import { readVersions } from './versions.js';

const PAGE_ROWS = 50;
const MAX_SHOWN_LENGTH = 300;

/** Each with its `version`, and perhaps its `name`. */
let rows = [];
let passedOver = 0;
let loadError = '';
/** The table and its axis, for the setting of `loose` last asked about. */
let encoded;

async function load(source) {
  [encoded, rows, passedOver, loadError] = [undefined, [], 0, ''];
  try {
    ({ rows, passedOver } = await readVersions(source));
  } catch (error) {
    loadError = `Cannot read the versions: ${error.message}`;
  }
}

const textOf = ({ name, version }) => (name ? `${name}@${version}` : version);
const labelOf = (row) => textOf(row).slice(0, MAX_SHOWN_LENGTH);

/** The rows as a plain list, if that is small enough to keep and reads back as the same rows. */
async function listRows() {
  if (rows.length === 0 || rows.length > MAX_KEPT_LENGTH / '0.0.0\n'.length) return undefined;
  const list = rows.map(textOf).join('\n');
  if (list.length > MAX_KEPT_LENGTH) return undefined;
  const again = await readVersions(list).catch(() => undefined);
  return again?.rows.length === rows.length && again.rows.map(textOf).join('\n') === list ? list : undefined;
}

function pageOf(selection, { show, from, search }) {
  const shown = { all: selection.or(selection.not()), in: selection, out: selection.not() }[show].indices();
  const sought = search.trim().toLowerCase();
  const listed = sought ? shown.filter((row) => labelOf(rows[row]).toLowerCase().includes(sought)) : shown;
  const found = listed.findIndex((row) => row >= from);
  const first = found < 0 ? Math.max(listed.length - PAGE_ROWS, 0) : found;
  const places = [...listed.subarray(first, first + PAGE_ROWS)];
  return {
    rows: places,
    labels: places.map((row) => labelOf(rows[row])),
    found: sought ? listed.length : undefined,
    previous: first > 0 ? listed[Math.max(first - PAGE_ROWS, 0)] : undefined,
    next: listed[first + PAGE_ROWS],
  };
}

function answer(question) {
  const { range: text, options } = question;
  if (encoded?.loose !== options.loose) {
    const versions = rows.map(({ version }) => version);
    const table = VersionTable.from(versions, options);
    encoded = { loose: options.loose, table, barsOf: createAxis(versions, table.invalid) };
  }
  const { table, barsOf } = encoded;
  const range = compileRange(text, options);
  const selection = table.match(range);
  const page = pageOf(selection, question);
  const highest = table.maxSatisfying(range);
  return {
    page,
    explanation: explain(
      text,
      page.rows.map((row) => rows[row].version.slice(0, MAX_SHOWN_LENGTH)),
      options,
    ),
    counts: { total: table.length, matches: selection.count, invalid: table.invalid.count, passedOver },
    highest: highest && labelOf(rows.find(({ version }) => version === highest)),
    bars: barsOf(selection),
  };
}

function answerComparison({ range, other, options }) {
  try {
    return other.trim() === '' ? {} : { parts: compare(range, other, options) };
  } catch (error) {
    return { error: `Cannot compare: ${error.message}` };
  }
}

self.onmessage = async ({ data: question }) => {
  if (question.source !== undefined) await load(question.source);
  const list = question.source === undefined ? undefined : await listRows();
  try {
    postMessage({ loadError, list, ...answer(question), comparison: answerComparison(question) });
  } catch (error) {
    const { message, input, offset } = error;
    postMessage(
      error instanceof RangeSyntaxError
        ? { loadError, list, error: { message, input, offset } }
        : { loadError: message },
    );
  }
};
