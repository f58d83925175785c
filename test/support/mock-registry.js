// A registry on loopback whose answers a test decides.

import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

/** Answers as npm's registry does: compressed, and with an ETag. */
export function serveDocument(request, response, document) {
  if (document === undefined) return response.writeHead(404).end('{"error":"Not found"}');
  const text = JSON.stringify(document);
  const etag = `"${createHash('sha1').update(text).digest('hex')}"`;
  if (request.headers['if-none-match'] === etag) return response.writeHead(304).end();
  return response.writeHead(200, { etag, 'content-encoding': 'gzip' }).end(gzipSync(text));
}

export const nameOf = ({ url }) => decodeURIComponent(url.slice(url.lastIndexOf('/') + 1));

/** `create` may make a server with TLS. `requests` has the name, the URL and the headers of each. */
export async function startServer(handle, create = createServer) {
  const requests = [];
  const server = create((request, response) => {
    requests.push({ name: nameOf(request), url: request.url, headers: request.headers, time: Date.now() });
    handle(request, response, requests.length);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}/`, requests, stop: () => server.close().closeAllConnections() };
}
