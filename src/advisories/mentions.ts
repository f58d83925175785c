// A check that does not trust the reader. It finds every version in a file's text for itself, and each must be
// in an advisory that came out, or in a text that the reader set aside for a stated reason.

/** Three numbers that are no part of an IP address or a longer word, or fewer after an operator or before a wildcard. */
const VERSION =
  /(?<![\d.]|[a-uw-zA-UW-Z])(?:\d+\.\d+\.\d+(?!\.?\d)|\d+(?:\.\d+)?\.[x*](?![\w*]))|(?<=(?:[\^~]|[<>]=? ?|[a-z\d]@)v?)\d+\.\d+(?!\.?\w)/g;
const DATE = /^(?:\d\d?\.\d\d?\.20\d\d)$/;
const NAME_REACH = 240;

/** An advisory that came out, with its range as the reader took it. */
export interface Used {
  readonly name: string;
  readonly range: string;
}

export interface Mention {
  /** The word before it, which may be its package. */
  readonly name: string;
  readonly version: string;
  readonly offset: number;
}

const listVersions = (text: string): string[] =>
  text.match(VERSION)?.filter((each) => !DATE.test(each)) ?? [];

export const mentionsVersion = (text: string): boolean => listVersions(text).length > 0;

/** The last word on the line before the offset that is no version, and no word about versions. */
function findNameBefore(text: string, offset: number): string {
  const [line] = text
    .slice(Math.max(offset - NAME_REACH, 0), offset)
    .split('\n')
    .slice(-1);
  const words = line.replace(/-v?$/, '').match(/(?:@[\w.~-]+\/)?\w[\w.~-]*/g) ?? [];
  return words.findLast((word) => !/^(?:v?\d+\.\d.*|v|versions?|and|or)$/i.test(word)) ?? '';
}

/** The mentions in `text` that are in none of the advisories and none of the `excused` texts. */
export function findUnaccounted(
  text: string,
  advisories: readonly Used[],
  excused: readonly string[],
): Mention[] {
  const credit = new Map<string, number>();
  for (const each of [...advisories.map(({ range }) => range), ...excused])
    for (const version of listVersions(each)) credit.set(version, (credit.get(version) ?? 0) + 1);
  const counts = new Map<string, number>();
  for (const version of listVersions(text)) counts.set(version, (counts.get(version) ?? 0) + 1);
  // Only a version that the file has more often than that needs a closer look.
  const doubtful = new Set(
    [...counts].filter(([version, count]) => count > (credit.get(version) ?? 0)).map(([version]) => version),
  );
  if (doubtful.size === 0) return [];

  const used = new Set(
    advisories.flatMap(({ name, range }) => listVersions(range).map((version) => `${name}@${version}`)),
  );
  const mentions = [...text.matchAll(VERSION)]
    .filter(([version]) => doubtful.has(version))
    .map(({ 0: version, index }) => ({ name: findNameBefore(text, index), version, offset: index }));
  const spend = (version: string): boolean => {
    const left = credit.get(version) ?? 0;
    credit.set(version, left - 1);
    return left > 0;
  };
  // A file may repeat an entry in its prose, any number of times.
  const isUsed = ({ name, version }: Mention): boolean => used.has(`${name}@${version}`);
  for (const { version } of mentions.filter(isUsed)) spend(version);
  return mentions.filter((mention) => !isUsed(mention) && !spend(mention.version));
}
