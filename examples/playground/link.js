// The whole question is in the link's fragment, which is never sent to a server.

export const SAMPLE = '0.9.0 1.0.0 1.2.2 1.2.3 1.3.0-beta.1 1.3.0 1.9.4 2.0.0-rc.1 2.0.0 2.1.0'.replaceAll(
  ' ',
  '\n',
);
export const OPTIONS = ['includePrerelease', 'loose'];

/** The fields, with what each holds where the link does not say. */
export const FIELDS = { range: '^1.2.3', other: '', search: '', show: 'all', from: '1' };

/** Chat programs and mail cut longer links. */
const MAX_LINK_LENGTH = 8000;
/** Browsers refuse to keep much more with an entry of their history. */
const MAX_KEPT_LENGTH = 1_000_000;

/** Its `source` is a text or a file, or undefined if the link was made with a list that it could not hold. */
export function readLink() {
  const saved = new URLSearchParams(location.hash.slice(1));
  return {
    ...Object.fromEntries(Object.entries(FIELDS).map(([name, usual]) => [name, saved.get(name) ?? usual])),
    ...Object.fromEntries(OPTIONS.map((name) => [name, saved.has(name)])),
    source: saved.has('unlinked') ? history.state?.source : (saved.get('versions') ?? SAMPLE),
  };
}

/** Returns whether the link holds the versions. If not, this tab's history keeps them where it can. */
export function writeLink(question) {
  const { source } = question;
  const fields = Object.keys(FIELDS).filter((name) => name === 'range' || question[name] !== FIELDS[name]);
  const entries = [
    ...fields.map((name) => [name, question[name]]),
    ...OPTIONS.filter((name) => question[name]).map((name) => [name, '1']),
  ];
  const linkWith = (...more) => `#${new URLSearchParams([...entries, ...more])}`;
  const isShort = typeof source === 'string' && source.length < MAX_LINK_LENGTH;
  const whole = source === SAMPLE ? linkWith() : isShort && linkWith(['versions', source]);
  const isLinked = source === SAMPLE || (isShort && whole.length <= MAX_LINK_LENGTH);
  const state = isLinked || source?.length > MAX_KEPT_LENGTH ? null : { source };
  history.replaceState(state, '', isLinked ? whole : linkWith(['unlinked', '1']));
  return isLinked;
}
