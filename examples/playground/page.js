// Turns what the user does into questions for the worker.

import { byId, draw } from './view.js';

const SAMPLE = '0.9.0 1.0.0 1.2.2 1.2.3 1.3.0-beta.1 1.3.0 1.9.4 2.0.0-rc.1 2.0.0 2.1.0'.replaceAll(
  ' ',
  '\n',
);
/** A text area that holds much more than this freezes the page. */
const MAX_EDITED_LENGTH = 100_000;
const OPTIONS = ['includePrerelease', 'loose'];

const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
let isBusy = false;
let isOutdated = false;
let unsentSource;
let page = {};

/** One question is out at a time, and only the latest of those that came up meanwhile follows it. */
function ask() {
  isOutdated = isBusy;
  if (isBusy) return;
  isBusy = true;
  byId('results').ariaBusy = 'true';
  worker.postMessage({
    source: unsentSource,
    range: byId('range').value,
    options: Object.fromEntries(OPTIONS.map((name) => [name, byId(name).checked])),
    show: byId('show').value,
    from: Number(byId('from').value) - 1,
  });
  unsentSource = undefined;
}

worker.onmessage = ({ data: answer }) => {
  isBusy = false;
  page = answer.page ?? page;
  draw(answer);
  if (isOutdated) ask();
  else byId('results').ariaBusy = 'false';
};

function showFrom(row) {
  byId('from').value = row + 1;
  ask();
}

function useVersions(source, note = '') {
  if (note) byId('versions').value = '';
  if (note) byId('summary').textContent = 'Reading…';
  byId('versions').placeholder = note;
  unsentSource = source;
  showFrom(0);
}

const useFile = (file) => useVersions(file, `Using ${file.name}. Type here to replace it.`);

/** Takes a file or a long text past the text area. Returns whether it did. */
function useTransfer({ files, types }, text) {
  if (files.length > 0 && !types.includes('text/plain')) useFile(files[0]);
  else if (text.length > MAX_EDITED_LENGTH)
    useVersions(text, 'Using what was pasted, which is too long to show. Type here to replace it.');
  else return false;
  return true;
}

// The fragment of a URL is never sent to a server.
function readUrl() {
  const saved = new URLSearchParams(location.hash.slice(1));
  byId('range').value = saved.get('range') ?? '^1.2.3';
  for (const name of OPTIONS) byId(name).checked = saved.has(name);
}

function writeUrl() {
  const flags = OPTIONS.filter((name) => byId(name).checked).map((name) => [name, '1']);
  history.replaceState(null, '', `#${new URLSearchParams([['range', byId('range').value], ...flags])}`);
}

for (const id of ['range', ...OPTIONS]) {
  byId(id).addEventListener('input', () => {
    ask();
    writeUrl();
  });
}
byId('show').addEventListener('input', () => showFrom(0));
byId('from').addEventListener('input', ask);
for (const id of ['previous', 'next']) byId(id).addEventListener('click', () => showFrom(page[id]));
byId('versions').addEventListener('input', () => useVersions(byId('versions').value));
byId('versions').addEventListener('paste', (event) => {
  if (useTransfer(event.clipboardData, event.clipboardData.getData('text/plain'))) event.preventDefault();
});
byId('file').addEventListener('change', ({ target }) => target.files[0] && useFile(target.files[0]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  const [file] = event.dataTransfer.files;
  if (file) useFile(file);
  if (file || useTransfer(event.dataTransfer, event.dataTransfer.getData('text/plain')))
    event.preventDefault();
});
addEventListener('hashchange', () => {
  readUrl();
  ask();
});

readUrl();
byId('versions').value = SAMPLE;
useVersions(SAMPLE);
