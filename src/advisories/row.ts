// One row of a table, a list or JSON, whichever it came from.

import { type Ecosystem, ecosystemOf, withScope } from '../npm/ecosystem.js';
import { isPlaceType, type Purl, readPurl } from '../npm/purl.js';
import { isPackageName, splitName } from '../npm/spec.js';
import { spellingsOf } from '../npm/spellings.js';
import { isPlainRange } from '../registry/plain-range.js';
import { messageOf } from '../source/errors.js';
import type { Collection } from './collection.js';
import type { Columns } from './columns.js';
import { withoutMarkup } from './markup.js';
import { mentionsVersion, rangesOf } from './versions.js';

export interface Row {
  readonly id?: string | undefined;
  /** Also a purl, `name@version`, or several names with commas. */
  readonly name: string;
  /** Texts that are alternatives to each other. */
  readonly versions: readonly string[];
  readonly ecosystem?: Ecosystem | undefined;
  readonly scope?: string | undefined;
  readonly purl?: string | undefined;
  /** Whether it has all its cells, so that a lack of versions is the author's and no damage. */
  readonly isComplete?: boolean;
  /** Whether a registry gave the name, so that a capital in it is no slip. */
  readonly isExact?: boolean;
}

const PLAIN_NAME = /^(?:@[\w.-]+\/)?[a-z\d][\w.-]*$/;
const PLAIN_ID = /^[\w:.-]*$/;

/** Lists of indicators say `npm package` and `docker image`. */
export function ecosystemIn(cell: string, mayBeSystem = false): Ecosystem {
  const word = cell.replace(/(?<=\w)[ _-]?(?:packages?|modules?|library|images?|extensions?|crates?)$/i, '');
  return ecosystemOf(word, mayBeSystem && word === cell);
}

/** The fields that tables and JSON rows have in common. */
export function rowOf(columns: Columns, cellAt: (index: number) => string, versions: readonly string[]): Row {
  let ecosystem: Ecosystem = 'unknown';
  for (const index of columns.ecosystems)
    if (ecosystem === 'unknown') ecosystem = ecosystemIn(cellAt(index), columns.platforms.includes(index));
  return {
    id: cellAt(columns.id),
    name: cellAt(columns.name),
    versions,
    ecosystem,
    scope: cellAt(columns.scope),
    purl: cellAt(columns.purl),
  };
}

/** GitHub's pages write `pen (npm)`. */
function withoutMark(cell: string, ecosystem: Ecosystem): [name: string, ecosystem: Ecosystem] {
  const [, name, mark] = /^(\S+) +\((\w+)\)$/.exec(cell) ?? [];
  return name === undefined || ecosystemOf(mark) === 'unknown'
    ? [cell, ecosystem]
    : [name, ecosystemOf(mark)];
}

function namesIn(cell: string): string[] {
  if (!cell.includes(',') && !cell.includes('\n')) return [cell];
  const names = cell.split(/[,\n]/).map((name) => name.trim());
  return names.every(isPackageName) ? names : [cell];
}

/** Adds a row whose texts need no cleaning and no compiling, as most do. False for any other. */
export function addPlainRow(id: string, name: string, range: string, found: Collection): boolean {
  if (!PLAIN_NAME.test(name) || !isPlainRange(range) || !PLAIN_ID.test(id)) return false;
  const number = found.nextRow();
  found.addChecked({ id: id || String(number), name, range });
  return true;
}

/** One that only says where the package came from gives way to the row's own name. */
function purlOf(row: Row, cell: string): Purl | undefined {
  const purl =
    (row.purl ? readPurl(row.purl) : undefined) ?? (cell.includes(':') ? readPurl(cell) : undefined);
  if (purl === undefined || !isPlaceType(purl.type)) return purl;
  const [name, attached] = splitName(cell);
  const version = attached ?? purl.version;
  const hasVersions = row.versions.length > 0 || mentionsVersion(version ?? '');
  return isPackageName(name) && hasVersions ? { type: purl.type, name, version } : { ...purl, type: 'other' };
}

/** With no `@`, a cell is no scope if the user chose the name's column, or if it has a capital as no scope does. */
function scopeOf(row: Row, found: Collection): string {
  const scope = withoutMarkup(row.scope ?? '');
  return scope.startsWith('@') || (found.options.nameColumn === undefined && !/[A-Z]/.test(scope))
    ? scope
    : '';
}

/** Throws `Unreadable`. */
export function addRow(row: Row, found: Collection): void {
  const number = found.nextRow();
  const id = withoutMarkup(row.id ?? '') || String(number);
  const [cell, ecosystem] = withoutMark(withoutMarkup(row.name), row.ecosystem ?? 'unknown');
  const purl = purlOf(row, cell);
  if (purl && !isPlaceType(purl.type) ? purl.type !== 'npm' : ecosystem === 'other') {
    found.addOther();
    return;
  }
  const [name, attached] = purl ? [purl.name, purl.version] : cell.includes(' @') ? [cell] : splitName(cell);
  const versions = row.versions.length > 0 || !attached ? row.versions : [attached];
  const scope = scopeOf(row, found);
  const names = (purl ? spellingsOf(cell, name) : namesIn(name)).map((each) =>
    withScope(each, scope, ecosystem),
  );
  const isExact = row.isExact || purl?.type === 'npm';
  const start = found.size;
  if (versions.length === 0) {
    const fault = found.fault(`advisory ${id} has no range; write * for every version`, id, name);
    if (!row.isComplete || !names.every(isPackageName)) throw fault;
    for (const each of names) found.skip(each, fault);
  }
  for (const text of versions) {
    let ranges = [text];
    try {
      if (!isPlainRange(text)) ranges = rangesOf(text);
    } catch (error) {
      throw found.fault(`advisory ${id} (${name}): ${messageOf(error)}`, text);
    }
    for (const each of names) for (const range of ranges) found.add({ id, name: each, range }, true, isExact);
  }
  if (scope === '' || scope.startsWith('@') || ecosystem !== 'npm') return;
  found.scopes.note(name, scope);
  if (!name.includes('@') && names[0].startsWith('@')) found.scopes.noteJoined(start, found.size);
}
