// A registry of tiny packages in the test's own process. It starts far sooner than Verdaccio.

import { createHash } from 'node:crypto';
import semver from 'semver';
import { startServer } from './mock-registry.js';
import { pack } from './verdaccio.js';

/** `publish` takes packages as Verdaccio's does, and replaces all that was there. */
export async function startSmallRegistry() {
  let files = new Map();
  const server = await startServer(({ url }, response) => {
    const body = files.get(decodeURIComponent(url.slice(1)));
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(body ?? '{}');
  });

  function describe(name, versions) {
    const document = { name, versions: {}, time: {} };
    for (const [version, { published = '2025-01-01T00:00:00.000Z', ...fields }] of Object.entries(versions)) {
      const manifest = { name, version, ...fields };
      const bytes = pack({ 'package.json': JSON.stringify(manifest) });
      const path = `${name}/-/${name.replace(/.*\//, '')}-${version}.tgz`;
      const digest = (algorithm, encoding) => createHash(algorithm).update(bytes).digest(encoding);
      const integrity = `sha512-${digest('sha512', 'base64')}`;
      files.set(path, bytes);
      const dist = { tarball: server.url + path, shasum: digest('sha1', 'hex'), integrity };
      document.versions[version] = { ...manifest, dist };
      document.time[version] = published;
    }
    document['dist-tags'] = { latest: semver.maxSatisfying(Object.keys(versions), '*') };
    files.set(name, JSON.stringify(document));
    return document;
  }

  /** Gives the package documents. */
  function publish(packages) {
    files = new Map();
    return Object.entries(packages).map(([name, versions]) => describe(name, versions));
  }
  return { url: server.url, requests: server.requests, stop: server.stop, publish };
}
