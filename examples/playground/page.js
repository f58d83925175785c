// Turns what the user does into questions for the worker.

import { FIELDS, OPTIONS, readLink, writeLink } from './link.js';
import { byId, draw } from './view.js';

/** A text area that holds much more than this freezes the page. */
const MAX_EDITED_LENGTH = 100_000;

const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
let isBusy = false;
let isOutdated = false;
/** A text or a file, and whether the worker has it. */
let source;
let isSent = false;
let page = {};

function readFields() {
  return Object.fromEntries([
    ...Object.keys(FIELDS).map((name) => [name, byId(name).value]),
    ...OPTIONS.map((name) => [name, byId(name).checked]),
  ]);
}

/** One question is out at a time, and only the latest of those that came up meanwhile follows it. */
function ask() {
  isOutdated = isBusy;
  if (isBusy) return;
  isBusy = true;
  byId('results').ariaBusy = 'true';
  const { includePrerelease, loose, from, ...fields } = readFields();
  worker.postMessage({
    ...fields,
    source: isSent ? undefined : (source ?? ''),
    options: { includePrerelease, loose },
    from: Number(from) - 1,
  });
  isSent = true;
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
  update();
}

function update() {
  ask();
  const note =
    source === undefined
      ? 'This link was made with a list that was too long for it. Paste or choose that list again.'
      : 'The link cannot hold this list, so whoever opens it gets the range alone.';
  byId('link-note').textContent = writeLink({ ...readFields(), source }) ? '' : note;
}

/** A file, or a long text, is kept out of the text area. */
function setSource(given) {
  [source, isSent] = [given, false];
  const isShown = given === undefined || given.length <= MAX_EDITED_LENGTH;
  const box = byId('versions');
  const text = isShown ? (given ?? '') : '';
  if (box.value !== text) box.value = text;
  box.placeholder = isShown
    ? ''
    : `Using ${given.name ?? 'what was pasted, which is too long to show'}. Type here to replace it.`;
  if (!isShown) byId('summary').textContent = 'Reading…';
}

function useVersions(given) {
  setSource(given);
  showFrom(0);
}

/** Takes a file or a long text past the text area. Returns whether it did. */
function useTransfer({ files, types }, text) {
  if (files.length > 0 && !types.includes('text/plain')) useVersions(files[0]);
  else if (text.length > MAX_EDITED_LENGTH) useVersions(text);
  else return false;
  return true;
}

/** The link alone decides what the fields hold, whatever the browser remembers of them. */
function restore() {
  const question = readLink();
  for (const name of Object.keys(FIELDS)) byId(name).value = question[name];
  byId('show').value ||= FIELDS.show;
  for (const name of OPTIONS) byId(name).checked = question[name];
  setSource(question.source);
  update();
}

for (const id of ['range', 'search', 'show', ...OPTIONS])
  byId(id).addEventListener('input', () => showFrom(0));
for (const id of ['other', 'from']) byId(id).addEventListener('input', update);
for (const id of ['previous', 'next']) byId(id).addEventListener('click', () => showFrom(page[id]));
byId('versions').addEventListener('input', () => useVersions(byId('versions').value));
byId('versions').addEventListener('paste', (event) => {
  if (useTransfer(event.clipboardData, event.clipboardData.getData('text/plain'))) event.preventDefault();
});
byId('file').addEventListener('change', ({ target }) => target.files[0] && useVersions(target.files[0]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  const [file] = event.dataTransfer.files;
  if (file) useVersions(file);
  if (file || useTransfer(event.dataTransfer, event.dataTransfer.getData('text/plain')))
    event.preventDefault();
});
addEventListener('hashchange', restore);
restore();
