// An entry: a package and its versions, whether it came from a line, a row or a record. On a line it is
//
//   entry  =  [ecosystem ":"] name {"," name} separator versions  |  package URL
//
// where the separator is `@`, `:`, `==`, a space, a hyphen or a table's delimiter. One may follow another.

import { classifyEcosystem, type Ecosystem, withScope } from '../npm/ecosystem.js';
import { readPurl } from '../npm/purl.js';
import { isPackageName } from '../npm/spec.js';
import { messageOf, quoted } from '../source/errors.js';
import type { AdvisoryDetails } from './about.js';
import type { AdvisoryCollector } from './collector.js';
import { findVersions, listPackages } from './mentions.js';
import { isHarmlessRemark, widensVersions } from './remarks.js';
import { parseVersions, startsAsVersions } from './versions.js';

export interface ListEntry {
  readonly id?: string | undefined;
  readonly names: readonly string[];
  /** Texts that are alternatives to each other. */
  readonly versions: readonly string[];
  readonly ecosystem?: Ecosystem | undefined;
  readonly scope?: string | undefined;
  /** Whether a registry gave the names, so that a capital in one is no slip. */
  readonly isExact?: boolean;
  readonly about?: AdvisoryDetails | undefined;
}

const NAME = String.raw`(?!v?\d+\.\d)(?:@[\w.~-]+/)?[\w*][\w.~*-]*?`;
const LINE = new RegExp(
  String.raw`^(?:(\w+):(?=[@\w][^:@ ]*[:@ ])(?!v?\d+\.))?["']?(${NAME}(?:, ${NAME})*)["']?(?: \((\w+)\))?(@ ?|==|[ \t]*[:,;|\t][ \t]*| [-–—@] | +|-(?=v?\d+\.\d+\.\d))(?:versions?:? )?(?=(.+))`,
  'i',
);
const NEXT_ENTRY =
  /(?<=[\w"'*])(?:[,;]? (?:(?:and|or|[/&|]|\|\|) )?|[,;|])(?=["']?(?:pkg:npm\/(?:%40[\w.~-]+\/)?)?(?:@[\w.~-]+\/)?(?!v?\d+\.\d)\w[\w.~-]*@(?:v?\d|[<>=^~*]))/;

export const isName = (text: string): boolean => isPackageName(text) && !/^v?\d+\.\d/.test(text);

function parseOne(text: string): ListEntry | undefined {
  const [first, ...rest] = text.split(' ');
  const purl = readPurl(first);
  if (purl) {
    if (purl.type !== 'npm') return { names: [], versions: [text], ecosystem: 'other' };
    const versions = [purl.version, ...rest].filter(Boolean).join(' ');
    return { names: [purl.name], versions: versions ? [versions] : [], ecosystem: 'npm', isExact: true };
  }
  const [, prefix = ''] = /^(\w+):(?=[@\w])(?!v?\d+(?:\.|$)|all\b)/i.exec(text) ?? [];
  if (classifyEcosystem(prefix) === 'other') return { names: [], versions: [text], ecosystem: 'other' };
  const [, stated, list, mark, separator, tail] = LINE.exec(text) ?? [];
  if (list === undefined || (stated !== undefined && classifyEcosystem(stated) !== 'npm')) return undefined;
  const names = list.split(', ');
  // After `@`, anything is meant as versions. Otherwise they must look it, and the name must not look like a word.
  const isMeant =
    /^(?:@|==)/.test(separator) ||
    (startsAsVersions(tail.replace(/^\(versions? /, '(')) && !/^[A-Z][a-z-]*$/.test(list));
  const isShort = /^[,;|\t]/.test(separator) && /^"?v?\d+(?:\.\d+)?"?$/.test(tail) && /^[@a-z]/.test(list);
  if (!(isMeant || isShort) || tail.includes('\t')) return undefined;
  return {
    names,
    versions: [tail.replace(/^"([^"]*)"$/, '$1')],
    ecosystem: classifyEcosystem(stated ?? mark ?? ''),
  };
}

/** Undefined unless the whole text is entries. */
export function parseEntries(line: string): ListEntry[] | undefined {
  const text = line.replace(/[,;]$/, '');
  const entries = text.split(NEXT_ENTRY).map((each) => parseOne(each.replace(/^(["'])([^"']*)\1$/, '$2')));
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

/** A remark with a number, or with words such as "and later", may change which versions the entry means. */
const changesVersions = (remark: string): boolean =>
  !isHarmlessRemark(remark) && (/\d/.test(remark) || widensVersions(remark));

/** Gives the ranges that were added. Throws if the text cannot be read. */
function addVersions(
  text: string,
  entry: ListEntry & { readonly id: string },
  found: AdvisoryCollector,
): string[] {
  const { id, names, about, isExact = false } = entry;
  const { ranges, remarks } = parseVersions(text);
  // The remark may hold the upper bound, and the lower one alone would cover too much.
  const whole = remarks.some(changesVersions) ? ranges.filter((range) => !/^[>*][^<]*$/.test(range)) : ranges;
  for (const name of names) for (const range of whole) found.add(id, name, range, about, isExact);
  for (const remark of remarks.filter((each) => !isHarmlessRemark(each))) {
    const reason = `advisory ${id} (${names[0]}): the remark ${quoted(remark)} was not understood; keep only the versions that are bad, as a list or a range such as >=1.2.3`;
    if (changesVersions(remark)) found.skip(names, found.fault(reason, names[0], text));
    else found.warn(reason, [...names, ...listPackages(`${remark}.`)], names[0], text);
  }
  return whole;
}

/** One that cannot be read is left out by name, and hides no other. */
export function addEntry(entry: ListEntry, found: AdvisoryCollector): void {
  const { versions, ecosystem = 'unknown', scope = '' } = entry;
  const number = found.nextRow();
  const id = entry.id || number;
  const names = entry.names.map((name) => withScope(name, scope, ecosystem));
  if (ecosystem === 'other') {
    found.addOther();
    const written = names.length > 0 ? entry.names : (findVersions(versions[0] ?? '')[0]?.names ?? []);
    found.noteEntry(written.length > 0 ? written : versions, versions, false);
    return;
  }
  const refuse = (reason: string, text: string): void =>
    found.skip(
      names.every(isPackageName) ? names : [],
      found.fault(reason, text, entry.id ?? '', names[0] ?? ''),
    );
  if (names.length === 0)
    refuse(`advisory ${id} names no package for ${quoted(versions.join(', '))}`, versions[0] ?? '');
  else if (versions.length === 0)
    refuse(`advisory ${id} (${names[0]}) has no range; write * for every version`, '');
  const start = found.size;
  const ranges = (names.length > 0 ? versions : []).flatMap((text) => {
    try {
      return addVersions(text, { ...entry, id, names }, found);
    } catch (error) {
      const isOurs = error instanceof SyntaxError && !('offset' in error);
      refuse(isOurs ? `advisory ${id} (${names[0]}): ${error.message}` : messageOf(error), text);
      return [];
    }
  });
  found.noteEntry([...new Set([...names, ...entry.names])], ranges, true);
  if (scope === '' || scope.startsWith('@') || ecosystem !== 'npm') return;
  found.scopes.note(entry.names[0], scope);
  if (names[0] !== entry.names[0]) found.scopes.noteJoined(start, found.size);
}
