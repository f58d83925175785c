// `audit` on real projects and real advisories, beside a plain oracle.

import { expect } from 'vitest';
import { isChain, oracleAudit, readAdvisories, readGraphs } from '../support/audit-oracle.js';
import { linesOf, semsieve } from '../support/process.js';
import { sharedLines, sharedPath, sharedTest } from '../support/shared-data.js';

const parseAll = (lines) => lines.map((line) => JSON.parse(line));
const keyOf = ({ file, id, name, version }) => `${file} ${id} ${name}@${version}`;
const byKey = (findings) => Object.fromEntries(findings.map((finding) => [keyOf(finding), finding]));

async function rowsOf(command, ...flags) {
  const inputs = [sharedPath('data/osv.ndjson'), sharedPath('data/projects')];
  const { status, stdout, stderr } = await semsieve([command, ...inputs, '-o', 'ndjson', ...flags]);
  expect(status, stderr).toBe(command === 'audit' ? 1 : 0);
  return parseAll(linesOf(stdout));
}

function expectAsOracle(findings, documents) {
  const graphs = readGraphs(sharedPath('data/projects'));
  const advisories = readAdvisories(parseAll(sharedLines('data/osv.ndjson')));
  const expected = [...graphs].flatMap(([file, nodes]) =>
    oracleAudit(nodes, advisories, documents).map((finding) => ({ file, ...finding })),
  );
  const given = findings.map(({ file, id, severity, name, version, scope, path, fix, action, held_by }) => ({
    ...{ file, id, name, version, action },
    severity: severity ?? '',
    scope: scope ?? '',
    fix: fix ?? '',
    depth: path.length - 1,
    held_by: held_by.toSorted(),
  }));
  expect(byKey(given)).toEqual(byKey(expected));
  expect(findings.filter((finding) => !isChain(graphs.get(finding.file), finding))).toEqual([]);
}

sharedTest('the findings are the hits of affected', async () => {
  const [findings, hits] = await Promise.all([rowsOf('audit'), rowsOf('affected')]);
  expect(findings.map(keyOf).sort()).toEqual([...new Set(hits.map(keyOf))].sort());
});

sharedTest('each finding is as the oracle has it, and its path is a shortest real chain', async () => {
  expectAsOracle(await rowsOf('audit'));
});

sharedTest('so it is with registry data', async () => {
  const documents = parseAll(sharedLines('data/history.ndjson.gz'));
  expectAsOracle(
    await rowsOf('audit', '--data', sharedPath('data/history.ndjson.gz')),
    new Map(documents.map((document) => [document.name, document])),
  );
});

sharedTest('two projects have the findings that they are known to have', async () => {
  const findings = await rowsOf('audit');
  const tally = (lockfile, field) => {
    const counts = {};
    for (const finding of findings.filter(({ file }) => file.endsWith(lockfile)))
      counts[finding[field]] = (counts[finding[field]] ?? 0) + 1;
    return counts;
  };
  expect(tally('excalidraw/dev-docs/yarn.lock', 'scope')).toEqual({ prod: 20 });
  expect(tally('excalidraw/dev-docs/yarn.lock', 'action')).toEqual({ update: 13, held: 7 });
  expect(tally('pinia/pnpm-lock.yaml', 'scope')).toEqual({ prod: 3, dev: 6 });
});
