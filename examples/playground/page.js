// Turns what the user does into questions for the worker.

import { FIELDS, OPTIONS, readLink, writeLink } from './link.js';
import { byId, draw } from './view.js';

/** A text area that holds much more than this freezes the page. */
const MAX_EDITED_LENGTH = 100_000;

const LINK_NOTES = {
  short: '',
  long: 'The link holds this list, but it is so long that some chat programs will cut it.',
  none: 'The link cannot hold this list, so whoever opens it gets the range alone.',
  lost: 'This link was cut short, or its list was too long for it. Paste or choose that list again.',
};

const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
let isBusy = false;
let isOutdated = false;
/** A text or a file, and whether the worker has it. */
let source;
let isSent = false;
/** What to call a list that is too long for the text area. */
let sourceName;
let page = {};

const isEditable = (given) => given === undefined || given.length <= MAX_EDITED_LENGTH;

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
  if (answer.list !== undefined && isSent && !isEditable(source)) adoptList(answer.list);
  if (isOutdated) ask();
  else byId('results').ariaBusy = 'false';
};

function showFrom(row) {
  byId('from').value = row + 1;
  update();
}

async function updateLink() {
  const outcome = await writeLink({ ...readFields(), source });
  if (outcome) byId('link-note').textContent = LINK_NOTES[source === undefined ? 'lost' : outcome];
}

function update() {
  ask();
  updateLink();
}

/** A file, or a long text, is kept out of the text area. */
function showSource() {
  const box = byId('versions');
  const text = isEditable(source) ? (source ?? '') : '';
  if (box.value !== text) box.value = text;
  box.placeholder = isEditable(source) ? '' : `Using ${sourceName}. Type here to replace it.`;
}

function setSource(given) {
  [source, isSent] = [given, false];
  sourceName = given?.name ?? 'a list that is too long to show';
  showSource();
  if (!isEditable(given)) byId('summary').textContent = byId('count').textContent = 'Reading…';
}

/** The versions of a file or a document take its place, since a link and the history can hold them. */
function adoptList(list) {
  source = list;
  showSource();
  updateLink();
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
async function restore() {
  const question = await readLink();
  for (const name of Object.keys(FIELDS)) byId(name).value = question[name];
  byId('show').value ||= FIELDS.show;
  for (const name of OPTIONS) byId(name).checked = question[name];
  setSource(question.source);
  update();
}

for (const id of ['range', 'search', 'show', ...OPTIONS])
  byId(id).addEventListener('input', () => showFrom(0));
for (const id of ['other', 'from']) byId(id).addEventListener('input', update);
for (const id of ['previous', 'next'])
  byId(id).addEventListener('click', () => byId(id).ariaDisabled === 'true' || showFrom(page[id]));
byId('versions').addEventListener('input', () => useVersions(byId('versions').value));
byId('versions').addEventListener('paste', (event) => {
  if (useTransfer(event.clipboardData, event.clipboardData.getData('text/plain'))) event.preventDefault();
});
byId('file').addEventListener('change', ({ target }) => {
  if (target.files[0]) useVersions(target.files[0]);
  // A field that still named the file would ignore it when it is chosen again.
  target.value = '';
});
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  const [file] = event.dataTransfer.files;
  if (file) useVersions(file);
  if (file || useTransfer(event.dataTransfer, event.dataTransfer.getData('text/plain')))
    event.preventDefault();
});
addEventListener('hashchange', restore);
restore();
