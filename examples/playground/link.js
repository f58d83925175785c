// The whole question is in the link's fragment, which is never sent to a server.

export const SAMPLE = '0.9.0 1.0.0 1.2.2 1.2.3 1.3.0-beta.1 1.3.0 1.9.4 2.0.0-rc.1 2.0.0 2.1.0'.replaceAll(
  ' ',
  '\n',
);
export const OPTIONS = ['includePrerelease', 'loose'];

/** The fields, with what each holds where the link does not say. */
export const FIELDS = { range: '^1.2.3', other: '', search: '', show: 'all', from: '1' };

/** A list of up to this length stands in the link as it is, and a longer one is compressed. */
const MAX_PLAIN_LENGTH = 1000;
/** Some chat programs and mail cut a link that is longer than this. */
const SAFE_LINK_LENGTH = 8000;
const MAX_LINK_LENGTH = 64_000;
/** Browsers refuse to keep much more with an entry of their history. */
export const MAX_KEPT_LENGTH = 1_000_000;

async function compress(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function expand(packed) {
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (sign) =>
    sign.charCodeAt(0),
  );
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new TextDecoder().decode(await new Response(stream).arrayBuffer());
}

/** Its `source` is a text or a file. It is undefined if the link could not hold the list, or has been cut. */
export async function readLink() {
  const saved = new URLSearchParams(location.hash.slice(1));
  const plain = saved.has('unlinked') ? history.state?.source : (saved.get('versions') ?? SAMPLE);
  return {
    ...Object.fromEntries(Object.entries(FIELDS).map(([name, usual]) => [name, saved.get(name) ?? usual])),
    ...Object.fromEntries(OPTIONS.map((name) => [name, saved.has(name)])),
    source: saved.has('packed') ? await expand(saved.get('packed')).catch(() => undefined) : plain,
  };
}

/** The list that was last compressed, and the question that the link is to hold. */
let compressed = {};
let latest;

/** The entries that hold the versions, or undefined if no link can. */
async function listEntries(source) {
  if (source === SAMPLE) return [];
  if (typeof source !== 'string' || source.length > MAX_KEPT_LENGTH) return undefined;
  if (source.length <= MAX_PLAIN_LENGTH) return [['versions', source]];
  if (compressed.source !== source) compressed = { source, text: compress(source) };
  const text = await compressed.text;
  return text.length <= MAX_LINK_LENGTH ? [['packed', text]] : undefined;
}

/**
 * Says how the link holds the versions: `short`, `long`, or `none`, in which case this tab's history keeps them where
 * it can. It gives undefined if a later question has come meanwhile.
 */
export async function writeLink(question) {
  latest = question;
  const { source } = question;
  const list = await listEntries(source);
  if (latest !== question) return undefined;
  const fields = Object.keys(FIELDS).filter((name) => name === 'range' || question[name] !== FIELDS[name]);
  const link = `#${new URLSearchParams([
    ...fields.map((name) => [name, question[name]]),
    ...OPTIONS.filter((name) => question[name]).map((name) => [name, '1']),
    ...(list ?? [['unlinked', '1']]),
  ])}`;
  history.replaceState(list || source?.length > MAX_KEPT_LENGTH ? null : { source }, '', link);
  if (list === undefined) return 'none';
  return link.length > SAFE_LINK_LENGTH ? 'long' : 'short';
}
