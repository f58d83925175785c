// The report's script, which draws and searches the table. It holds none of the data: table.ts says how that is packed.

export const SCRIPT = String.raw`
const PAGE_ROWS = 200;
const PATH_END = 6;
const MAX_NAMED = 5;
const byId = (id) => document.getElementById(id);
const { texts, steps, rows, width, isCut } = JSON.parse(byId('data').textContent);
const headings = Array.from(document.querySelectorAll('#rows th'), (cell) => cell.textContent);
const search = byId('search');
const lower = texts.map((text) => text.toLowerCase());
const all = Array.from({ length: rows.length / width }, (_, index) => index * width);
let found = all;
let shown = 0;

const labelOf = (step, from) => from[steps[step]] + (from[steps[step + 1]] && '@' + from[steps[step + 1]]);

function drawRow(row) {
  const path = [];
  for (let step = rows[row]; step >= 0; step = steps[step + 2]) path.push(labelOf(step, texts));
  const cells = [steps[rows[row]], steps[rows[row] + 1], ...rows.slice(row + 1, row + width)].map((text) => texts[text]);
  const line = document.createElement('tr');
  for (const [index, text] of cells.entries()) {
    const cell = line.insertCell();
    cell.textContent = text;
    cell.dataset.label = headings[index];
    if (/^(depth|from|until)$/.test(headings[index])) cell.className = 'tight';
  }
  const hidden = path.length - 2 * PATH_END;
  if (hidden > 1) path.splice(PATH_END, hidden, '(' + hidden.toLocaleString('en') + ' more)');
  const last = line.insertCell();
  for (const [index, label] of path.entries()) {
    const span = document.createElement('span');
    span.textContent = index < path.length - 1 ? label + ' >' : label;
    last.append(span, ' ');
  }
  return line;
}

function showMore() {
  byId('lines').append(...found.slice(shown, (shown += PAGE_ROWS)).map(drawRow));
  byId('more').hidden = shown >= found.length;
}

/** A step comes after those that it leads to. */
function findWord(word, how) {
  const has = new Uint8Array(steps.length);
  for (let step = 0; step < steps.length; step += 3) has[step] = has[steps[step + 2]] || labelOf(step, lower)[how](word);
  return (row) => has[rows[row]] || rows.slice(row + 1, row + width).some((text) => lower[text].includes(word));
}

/** The very release comes first, then its package, then names that hold the word, and last paths that do. */
function rank(step, words) {
  const label = labelOf(step, lower);
  if (words.includes(label)) return 0;
  if (words.some((word) => word === lower[steps[step]] || word.startsWith(lower[steps[step]] + '@'))) return 1;
  return words.some((word) => label.includes(word)) ? 2 : 3;
}

/** The package, if the search is NAME@RANGE. The page cannot match ranges, so it must not seem to. */
function findRangeName(text) {
  const [, name, rest = ''] = /^(@?[^@\s]+)@([^@]*)$/.exec(text) ?? [];
  return /^\s*[\^~<>=]|^v?(?:\d+\.){0,2}[x*](?![a-z])|\|\|| - /.test(rest) ? name : undefined;
}

/** Says which of the projects that have no row the search is for. */
function explainRowless(words, id, verdict) {
  const items = Array.from(document.querySelectorAll('#' + id + ' li'), (item) => item.dataset);
  const sought = items.filter(({ label, file }) => words.every((word) => (label + ' ' + file).toLowerCase().includes(word)));
  const names = sought.slice(0, MAX_NAMED).map(({ label, file }) => (label === file ? label : label + ' (' + file + ')'));
  if (sought.length > MAX_NAMED) names.push('and ' + (sought.length - MAX_NAMED) + ' more');
  return sought.length > 0 ? [verdict + ': ' + names.join(', ') + '.'] : [];
}

function explain(words, rangeName) {
  const reasons = [
    ...explainRowless(words, 'unfinished', 'Not followed to the end, so perhaps exposed'),
    ...explainRowless(words, 'unexposed', 'Checked, and not exposed'),
  ];
  if (rangeName && found.length > 0)
    reasons.unshift('This page cannot match a range, so these are the rows with any version of ' + rangeName + '. To narrow them, type the start of a version after the @.');
  if (reasons.length + found.length === 0)
    reasons.push('No row has this in its path. Either it is not exposed, or it was not in the data' + (isCut ? ', or its row is not on this page.' : '.'));
  return reasons.join('\n');
}

function update() {
  const text = search.value.trim().toLowerCase();
  const rangeName = findRangeName(text);
  // A copied path has > between its steps, and a long one says how many it leaves out.
  const words = rangeName ? [rangeName] : text.split(/\([\d,]+ more\)|[\s>"]+/).filter(Boolean);
  const ranked = [[], [], [], []];
  const tests = rangeName ? [findWord(rangeName + '@', 'startsWith')] : words.map((word) => findWord(word, 'includes'));
  for (const row of tests.reduce((left, test) => left.filter(test), all)) ranked[rank(rows[row], words)].push(row);
  found = ranked.flat();
  const rest = isCut ? ' among the rows that this page holds' : '';
  byId('found').textContent = words.length === 0 ? '' : found.length.toLocaleString('en') + ' found' + rest;
  byId('why').textContent = words.length === 0 ? '' : explain(words, rangeName);
  shown = 0;
  byId('lines').replaceChildren();
  showMore();
}

/** The link alone decides what is searched for, whatever the browser remembers of the box. */
function restore() {
  search.value = new URLSearchParams(location.hash.slice(1)).get('search') ?? '';
  update();
}

search.addEventListener('input', () => {
  update();
  history.replaceState(null, '', '#' + new URLSearchParams({ search: search.value }));
});
byId('more').addEventListener('click', showMore);
addEventListener('hashchange', restore);
// The lists of projects come after this script.
addEventListener('DOMContentLoaded', restore);
`;
