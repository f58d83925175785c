// The plainest YAML, as pnpm and Yarn write it: one line for each key, two spaces for each level, ASCII, and no
// escapes or anchors. It reads that several times as fast as js-yaml does, with the same result.

type Members = Record<string, unknown>;

const QUOTED = String.raw`'[ -&(-~]*'|"[ !#-[\]-~]*"`;

/** Words of these characters. A colon belongs to a word unless it ends one, and `#` unless it starts one. */
const plainOf = (characters: string): string =>
  String.raw`[\w./^~<=][${characters}]*(?:(?::| +(?!#))[${characters}]+)*`;
const SCALAR = `${QUOTED}|${plainOf('!-9;-~')}`;
/** Between brackets, commas and brackets end a scalar. */
const ITEM = `${QUOTED}|${plainOf(String.raw`!-+\--9;-Z\\^-z|~`)}`;

/** The indent; then a key and perhaps its scalar, its brackets or its block of lines, or else an item of a list. */
const LINE = new RegExp(
  String.raw`(?:\n|#[ -~]*\n)*((?:  )*)(?:(${SCALAR}):(?: (${SCALAR})| ([[{].*)| \|-((?:\n+\1  [!-~][ -~]*)+))?|- (${SCALAR}))\n`,
  'y',
);
const PAIR = new RegExp(`(${ITEM})(?:: (${ITEM}))?(?:, (?=[^}\\]])|(?=.$))`, 'y');

const unquote = (text: string): string => (text[0] === '"' || text[0] === "'" ? text.slice(1, -1) : text);

/** False if the key is not a new and ordinary one. */
function add(holder: Members, key: string, value: unknown): boolean {
  if (key === '__proto__' || Object.hasOwn(holder, key)) return false;
  holder[key] = value;
  return true;
}

/** `{a: b, c: d}` or `[a, b]`. */
function parseBrackets(text: string): Members | string[] | undefined {
  const isList = text[0] === '[';
  if (text.at(-1) !== (isList ? ']' : '}')) return undefined;
  const [list, members]: [string[], Members] = [[], {}];
  for (PAIR.lastIndex = 1; PAIR.lastIndex < text.length - 1; ) {
    const match = PAIR.exec(text);
    if (match === null || isList !== (match[2] === undefined)) return undefined;
    if (isList) list.push(unquote(match[1]));
    else if (!add(members, unquote(match[1]), unquote(match[2]))) return undefined;
  }
  return isList ? list : members;
}

/** One document that is a map, with every scalar as text. Undefined for any other text. */
export function parsePlainYaml(text: string): Members | undefined {
  const open: (Members | string[])[] = [{}];
  /** The key of the line before, if that had no value. It is empty text unless deeper lines follow. */
  let pending: string | undefined;
  for (LINE.lastIndex = 0; LINE.lastIndex < text.length; ) {
    const match = LINE.exec(text);
    if (match === null) return undefined;
    const depth = match[1].length / 2;
    const item = match[6];
    if (depth === open.length && pending !== undefined) {
      open.push(item === undefined ? {} : []);
      (open[depth - 1] as Members)[pending] = open[depth];
    }
    while (open.length > depth + 1) open.pop();
    const holder = open[depth];
    if (holder === undefined || Array.isArray(holder) !== (item !== undefined)) return undefined;
    pending = undefined;
    if (Array.isArray(holder)) {
      holder.push(unquote(item));
      continue;
    }
    const key = unquote(match[2]);
    const scalar = match[5]?.replace(/\n */g, '\n').slice(1) ?? match[3] ?? match[4];
    const value = match[4] ? parseBrackets(match[4]) : match[3] ? unquote(match[3]) : (scalar ?? '');
    if (value === undefined || !add(holder, key, value)) return undefined;
    if (scalar === undefined) pending = key;
  }
  return text === '' ? undefined : (open[0] as Members);
}
