// The report's script, which draws and searches the table. It holds none of the data: table.ts says how that is packed.

export const SCRIPT = String.raw`
const PAGE_ROWS = 200;
const PATH_END = 6;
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
function findWord(word) {
  const has = new Uint8Array(steps.length);
  for (let step = 0; step < steps.length; step += 3) has[step] = has[steps[step + 2]] || labelOf(step, lower).includes(word);
  return (row) => has[rows[row]] || rows.slice(row + 1, row + width).some((text) => lower[text].includes(word));
}

/** The very release comes first, then its package, then names that hold the word, and last paths that do. */
function rank(step, words) {
  const label = labelOf(step, lower);
  if (words.includes(label)) return 0;
  if (words.some((word) => word === lower[steps[step]] || word.startsWith(lower[steps[step]] + '@'))) return 1;
  return words.some((word) => label.includes(word)) ? 2 : 3;
}

function update() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const ranked = [[], [], [], []];
  for (const row of words.reduce((left, word) => left.filter(findWord(word)), all)) ranked[rank(rows[row], words)].push(row);
  found = ranked.flat();
  const rest = isCut ? ' among the rows that this page holds' : '';
  byId('found').textContent = words.length === 0 ? '' : found.length.toLocaleString('en') + ' found' + rest;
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
restore();
`;
