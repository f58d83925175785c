// From what the user gave to a list of versions.

async function decode(blob) {
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  if (first === 0x1f && second === 0x8b) {
    const inflated = await new Response(blob.stream().pipeThrough(new DecompressionStream('gzip')))
      .blob()
      .catch(() => {
        throw new Error('the gzip data is cut off or corrupt');
      });
    return decode(inflated);
  }
  const encoding =
    first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(await blob.arrayBuffer());
}

function versionsOfJson(value) {
  const versions = Array.isArray(value) ? value : value.versions;
  if (typeof versions !== 'object' || versions === null)
    throw new Error('this JSON is neither a list nor a package document');
  if (!Array.isArray(versions)) return Object.keys(versions);
  return versions.map((version) => (typeof version === 'string' ? version : JSON.stringify(version)));
}

/** What comes along when npm's output is copied from a terminal: the command, and npm's own messages. */
const NOISE = /^\s*(?:npm (?:warn|notice|error|ERR!)|(?:.*\s)?(?:p?npm|yarn|bun pm) (?:view|info|show|v) )/i;

/** A shell's prompt with no command after it, such as `me@desk:~/app$`, `PS C:\app>` or `➜  app git:(main)`. */
const PROMPT = /^(?!\s*v?\d+\.\d)[^'",]*[$%#❯]\s*$|^\s*(?:[➜❯]|(?:PS .*|[A-Z]:\\.*)?>\s*$)/;

/** A terminal's escape sequences. Copying may drop the escape character of a colour, or spell it out. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for.
const ESCAPES = /(?:\x1b|␛|\^\[)\[[\d;?]*[a-z]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\[\d{1,2}(?:;\d{1,3})*m/gi;

/** `name@version`, which `npm view NAME@RANGE version` follows with the version again, in quotes. */
const NAME_AT_VERSION = /^(@?[^\s@]+)@(\S+)(?: '\2')?$/;

function toRow(text) {
  const [, name, version = text] = (text.includes('@') && NAME_AT_VERSION.exec(text)) || [];
  return { name, version };
}

/** Items stand on lines of their own, or between commas, or in the lists that npm prints. */
function splitItems(text) {
  const [cut] = /\.\.\. \d+ more items?/.exec(text) ?? [];
  if (cut) throw new Error(`npm left some out ("${cut}"); add --json to its command`);
  if (text.lastIndexOf('[') > text.lastIndexOf(']'))
    throw new Error('this list does not end at its closing bracket');
  return text
    .split(/[\n,;[\]]|(?<=\d\.\d+(?:[-+]\S+)?)[ \t]+(?=v?\d+\.\d)/)
    .map((item) => item.trim().replace(/^(['"])(.*)\1$/, '$2'))
    .filter(Boolean);
}

function itemsOf(text) {
  const document = text.search(/^\s*(?:\{|\[\s*\{)/m);
  if (document < 0) return splitItems(text);
  return [...splitItems(text.slice(0, document)), ...versionsOfJson(JSON.parse(text.slice(document)))];
}

/** Takes text or a file: versions or `name@version`, lists from JSON or npm, or a package document. */
export async function readVersions(source) {
  const text = typeof source === 'string' ? source : await decode(source);
  const lines = text.replace(ESCAPES, '').split(/\r\n?|\n/);
  const kept = lines.filter((line) => line.length > 1000 || !(NOISE.test(line) || PROMPT.test(line)));
  return { rows: itemsOf(kept.join('\n')).map(toRow), passedOver: lines.length - kept.length };
}
