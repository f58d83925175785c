// Draws an answer. Whatever came from the user goes into text nodes, never into markup.

const TICKS = 4;

export const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const counted = (number) => number.toLocaleString('en');

function drawError(error) {
  byId('range').ariaInvalid = String(error !== undefined);
  byId('explanation').hidden = error !== undefined;
  if (error === undefined) return byId('error').replaceChildren();
  const { message, input, offset } = error;
  const [fault = ' '] = input.slice(offset, offset + 2);
  const excerpt = element(
    'pre',
    input.slice(0, offset),
    element('mark', fault),
    input.slice(offset + fault.length),
  );
  return byId('error').replaceChildren(`${message} (at character ${offset + 1})`, excerpt);
}

function drawAxis(bars) {
  const most = Math.max(...bars.map(({ total }) => total));
  const columns = bars.map(({ label, total, matches }) => {
    const bar = element('div', element('div'));
    bar.title = `from ${label}: ${counted(matches)} of ${counted(total)} match`;
    bar.style.height = `${100 * Math.sqrt(total / most)}%`;
    bar.firstChild.style.height = matches === 0 ? '0' : `max(2px, ${(100 * matches) / total}%)`;
    return bar;
  });
  byId('axis').replaceChildren(...columns);
  const every = Math.ceil(bars.length / TICKS);
  const ticks = bars.flatMap(({ label }, index) => {
    const tick = element('span', label);
    tick.style.left = `${(100 * index) / bars.length}%`;
    return index % every === 0 ? [tick] : [];
  });
  byId('ticks').replaceChildren(...ticks);
}

function drawRows(page, verdicts) {
  const rows = verdicts.map(({ satisfies, reason }, index) => {
    const cells = [
      counted(page.rows[index] + 1),
      satisfies ? 'in' : 'out',
      page.labels[index],
      reason.replace('`-p`', '“Include prereleases”').replace('`-l`', '“Loose”'),
    ];
    const row = element('tr', ...cells.map((text) => element('td', text)));
    row.className = satisfies ? 'in' : 'out';
    return row;
  });
  byId('rows').replaceChildren(...rows);
  byId('found').textContent = page.found === undefined ? '' : `${counted(page.found)} found`;
  // A button that is truly disabled loses the focus.
  for (const id of ['previous', 'next']) byId(id).ariaDisabled = String(page[id] === undefined);
}

function drawComparison({ error = '', parts = [] } = {}) {
  const headings = ['Both admit', 'Only the first', 'Only the second'];
  const rows = parts.map(({ range, example }, index) =>
    element(
      'tr',
      element('th', headings[index]),
      element('td', ...(range === null ? ['no version'] : [element('code', range), `, such as ${example}`])),
    ),
  );
  byId('other-error').textContent = error;
  byId('comparison').replaceChildren(...rows);
}

function drawHint({ total, invalid, passedOver } = {}) {
  byId('list-note').textContent = [
    passedOver > 0
      ? `Passed over, as prompts, commands or messages of npm: ${counted(passedOver)} of the lines.`
      : '',
    invalid > total / 2
      ? 'Most rows are no versions. This box takes whole versions such as 1.2.3; a range goes above.'
      : '',
  ]
    .join(' ')
    .trim();
}

function drawNoResults(reason) {
  byId('summary').textContent = byId('count').textContent = `No results, since ${reason}.`;
  drawAxis([]);
  drawRows({}, []);
}

export function draw({ loadError, error, explanation, counts, highest, bars, page, comparison }) {
  byId('load-error').textContent = loadError;
  drawError(error);
  drawComparison(comparison);
  drawHint(counts);
  if (explanation === undefined)
    return drawNoResults(error ? 'the range is not valid' : 'something went wrong');
  byId('desugared').textContent = explanation.desugared;
  byId('meaning').textContent = explanation.meaning;
  byId('warnings').replaceChildren(...explanation.warnings.map(({ message }) => element('li', message)));
  if (counts.total === 0)
    return drawNoResults(loadError ? 'the versions cannot be read' : 'there are no versions');
  byId('summary').replaceChildren(
    element('strong', `${counted(counts.matches)} of ${counted(counts.total)}`),
    ' match',
    ...(highest === null ? [] : ['; the highest is ', element('strong', highest)]),
    counts.invalid > 0 ? `. Not valid: ${counted(counts.invalid)}.` : '.',
  );
  byId('count').textContent = byId('summary').textContent;
  drawAxis(bars);
  return drawRows(page, explanation.versions);
}
