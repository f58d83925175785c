// Holds the versions and answers the page's questions, so that a million of them never hold up typing.

import { compileRange, explain, RangeSyntaxError, VersionTable } from 'semsieve';
import { createAxis } from './axis.js';
import { readVersions } from './versions.js';

const PAGE_ROWS = 50;
const MAX_SHOWN_LENGTH = 300;

let versions = [];
let loadError = '';
/** The table and its axis, for the setting of `loose` last asked about. */
let encoded;

async function load(source) {
  encoded = undefined;
  try {
    [versions, loadError] = [await readVersions(source), ''];
  } catch (error) {
    [versions, loadError] = [[], `Cannot read the versions: ${error.message}`];
  }
}

function pageOf(selection, show, from) {
  const listed = { all: selection.or(selection.not()), in: selection, out: selection.not() }[show].indices();
  const found = listed.findIndex((row) => row >= from);
  const first = found < 0 ? Math.max(listed.length - PAGE_ROWS, 0) : found;
  return {
    rows: [...listed.subarray(first, first + PAGE_ROWS)],
    previous: first > 0 ? listed[Math.max(first - PAGE_ROWS, 0)] : undefined,
    next: listed[first + PAGE_ROWS],
  };
}

function answer({ range: text, options, show, from }) {
  if (encoded?.loose !== options.loose) {
    const table = VersionTable.from(versions, options);
    encoded = { loose: options.loose, table, barsOf: createAxis(versions, table.invalid) };
  }
  const { table, barsOf } = encoded;
  const range = compileRange(text, options);
  const selection = table.match(range);
  const page = pageOf(selection, show, from);
  return {
    page,
    explanation: explain(
      text,
      page.rows.map((row) => versions[row].slice(0, MAX_SHOWN_LENGTH)),
      options,
    ),
    counts: { total: table.length, matches: selection.count, invalid: table.invalid.count },
    highest: table.maxSatisfying(range),
    bars: barsOf(selection),
  };
}

self.onmessage = async ({ data: question }) => {
  if (question.source !== undefined) await load(question.source);
  try {
    postMessage({ loadError, ...answer(question) });
  } catch (error) {
    const { message, input, offset } = error;
    postMessage(
      error instanceof RangeSyntaxError
        ? { loadError, error: { message, input, offset } }
        : { loadError: message },
    );
  }
};
