// An entry: a package and its versions, whether it came from a line, a row or a record. On a line it is
//
//   entry  =  [ecosystem ":"] name {"," name} separator versions  |  package URL
//
// where the separator is `@`, `:`, `==`, a space, a hyphen or a table's delimiter. One may follow another.

import { classifyEcosystem, type Ecosystem, withScope } from '../npm/ecosystem.js';
import { readPurl } from '../npm/purl.js';
import { isPackageName } from '../npm/spec.js';
import { messageOf, quoted } from '../source/errors.js';
import type { About } from './about.js';
import type { Collection } from './collection.js';
import { mentionsVersion } from './mentions.js';
import { isHarmlessRemark, widensVersions } from './policy.js';
import { parseVersions, startsAsVersions } from './versions.js';

export interface Entry {
  readonly id?: string | undefined;
  readonly names: readonly string[];
  /** Texts that are alternatives to each other. */
  readonly versions: readonly string[];
  readonly ecosystem?: Ecosystem | undefined;
  readonly scope?: string | undefined;
  /** Whether a registry gave the names, so that a capital in one is no slip. */
  readonly isExact?: boolean;
  readonly about?: About | undefined;
}

const NAME = String.raw`(?!v?\d+\.\d)(?:@[\w.~-]+/)?[\w*][\w.~*-]*?`;
const LINE = new RegExp(
  String.raw`^(?:(\w+):(?=[@\w][^:@ ]*[:@ ])(?!v?\d+\.))?["']?(${NAME}(?:, ${NAME})*)["']?(?: \((\w+)\))?(@ ?|==|[ \t]*[:,;|\t][ \t]*| [-–—@] | +|-(?=v?\d+\.\d+\.\d))(?:versions?:? )?(?=(.+))`,
  'i',
);
const NEXT_ENTRY = /(?<=[\w"'])(?:[,;]? (?:and )?|[,;])(?=["']?(?:@[\w.~-]+\/)?[a-z][\w.~-]*@v?\d)/;

export const isName = (text: string): boolean => isPackageName(text) && !/^v?\d+\.\d/.test(text);

function parseOne(text: string): Entry | undefined {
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
export function parseEntries(line: string): Entry[] | undefined {
  const text = line.replace(/[,;]$/, '');
  const entries = text.split(NEXT_ENTRY).map((each) => parseOne(each.replace(/^(["'])([^"']*)\1$/, '$2')));
  return entries.every((entry) => entry !== undefined) ? entries : undefined;
}

function judgeRemark(remark: string, id: string, names: readonly string[], found: Collection): void {
  found.excuse(remark);
  if (isHarmlessRemark(remark)) return;
  const fault = found.fault(
    `advisory ${id} (${names[0]}): the remark ${quoted(remark)} was not understood; keep only the versions that are bad, as a list or a range such as >=1.2.3`,
    remark,
  );
  if (mentionsVersion(remark) || widensVersions(remark)) for (const name of names) found.skip(name, fault);
  else found.warnOfUnread(fault);
}

/** One that cannot be read is left out by name, and hides no other. */
export function addEntry(entry: Entry, found: Collection): void {
  const { versions, ecosystem = 'unknown', scope = '', isExact = false, about } = entry;
  const number = found.nextRow();
  const id = entry.id || String(number);
  const names = entry.names.map((name) => withScope(name, scope, ecosystem));
  const refuse = (reason: string, text: string): void => {
    found.excuse(text);
    for (const name of names.length > 0 ? names : [undefined])
      found.skip(name && isPackageName(name) ? name : undefined, found.fault(reason, text, id, name ?? ''));
  };
  if (ecosystem === 'other') {
    found.addOther();
    found.excuse(...entry.names, ...versions);
    return;
  }
  if (names.length === 0) refuse(`advisory ${id} names no package`, versions.join(' '));
  else if (versions.length === 0) refuse(`advisory ${id} has no range; write * for every version`, '');
  const start = found.size;
  for (const text of names.length > 0 ? versions : []) {
    try {
      const { ranges, remarks } = parseVersions(text);
      for (const name of names) for (const range of ranges) found.add(id, name, range, about, isExact);
      for (const remark of remarks) judgeRemark(remark, id, names, found);
    } catch (error) {
      refuse(
        error instanceof SyntaxError && !('offset' in error)
          ? `advisory ${id} (${names[0]}): ${error.message}`
          : messageOf(error),
        text,
      );
    }
  }
  if (scope === '' || scope.startsWith('@') || ecosystem !== 'npm') return;
  found.scopes.note(entry.names[0], scope);
  if (names[0] !== entry.names[0]) found.scopes.noteJoined(start, found.size);
}
