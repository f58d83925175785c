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

/** Takes text or a file: one version a line, a JSON list, or a package document. */
export async function readVersions(source) {
  const text = typeof source === 'string' ? source : await decode(source);
  if (/^\s*[[{]/.test(text)) return versionsOfJson(JSON.parse(text));
  return text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
}
