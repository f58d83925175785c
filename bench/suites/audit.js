// `audit` beside `affected` on many lockfiles, and beside osv-scanner on real projects; what its plan
// costs; and how its time grows. All are whole processes.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { writeAuditedProject, writeDeepLockfile } from '../audited.js';
import { hasOsvScanner } from '../peers/installed.js';
import { COMMAND, runNode, scannerContestant } from '../process.js';
import { writeProjectFolder } from '../projects.js';
import { race } from '../race.js';
import { figure } from '../report.js';

const linesOf = (text) => text.split('\n').slice(0, -1);

/** Each hit once, as its file, id, name and version. */
function hitsOfTable(text) {
  const [headings, ...rows] = linesOf(text).map((line) => line.split('\t'));
  const columns = ['file', 'id', 'name', 'version'].map((heading) => headings.indexOf(heading));
  return new Set(rows.map((cells) => columns.map((column) => cells[column]).join(' ')));
}

function hitsOfScanner(text) {
  return JSON.parse(text).results.flatMap(({ source, packages }) =>
    packages.flatMap(({ package: { name, version }, vulnerabilities }) =>
      vulnerabilities.map(({ id }) => [source.path, id, name, version].join(' ')),
    ),
  );
}

const ours = (...args) => scannerContestant([process.execPath, COMMAND, ...args], hitsOfTable);

async function besideAffected(setup, report) {
  const timing = {
    ...setup.timing,
    rounds: Math.min(setup.timing.rounds, 3),
    patienceMs: 3 * setup.timing.patienceMs,
  };
  const { advisories, root } = writeProjectFolder(setup);
  const [audit, affected] = ['audit', 'affected'].map((command) => ours(command, advisories, root));
  const times = await race('lockfiles', { audit: { ...audit, expected: affected.check }, affected }, timing);
  report.job(`\`audit\`, ${figure(setup.sizes.lockfiles)} lockfiles of npm, pnpm and Yarn`, times.audit, [
    { peer: '`affected`', time: times.affected, within: 1.5 },
  ]);
}

/** Writes OSV records, one a line, as the `all.zip` that osv-scanner looks for under `cache`. */
async function writeDatabase(records, cache) {
  const zip = new ZipFile();
  for (const line of linesOf(readFileSync(records, 'utf8')))
    zip.addBuffer(Buffer.from(line), `${JSON.parse(line).id}.json`);
  zip.end();
  const folder = join(cache, 'osv-scanner/npm');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'all.zip'), await buffer(zip.outputStream));
  return join(folder, 'all.zip');
}

async function raceScanner(shared, { folder, timing }) {
  const [cache, projects] = [join(folder, 'osv'), resolve(shared, 'data/projects')];
  const audit = ours('audit', await writeDatabase(resolve(shared, 'data/osv.ndjson'), cache), projects);
  if (!hasOsvScanner()) return race('real projects', { audit }, timing);
  const scanner = scannerContestant(
    ['osv-scanner', 'scan', 'source', '--offline', '--no-ignore', '--format', 'json', '-r', projects],
    hitsOfScanner,
    { OSV_SCANNER_LOCAL_DB_CACHE_DIRECTORY: cache },
  );
  const [found, theirs] = [audit.check(), scanner.check()];
  if (theirs.length === 0) throw new Error('osv-scanner finds nothing, so it cannot be timed');
  const missed = theirs.filter((hit) => !found.has(hit));
  if (missed.length > 0) throw new Error(`audit misses hits of osv-scanner:\n${missed.join('\n')}`);
  return race('real projects', { audit, scanner }, timing);
}

/** Its answer is how many findings `count` sees in its output. */
const auditing = ({ advisories, lockfile }, flags, count, expected) => ({
  ...scannerContestant([process.execPath, COMMAND, 'audit', advisories, lockfile, ...flags], count),
  expected,
});

const COUNTERS = {
  tsv: (text) => linesOf(text).length - 1,
  ndjson: (text) => linesOf(text).length,
  sarif: (text) => JSON.parse(text).runs[0].results.length,
  sh: (text) => [...text.matchAll(/steps remove (\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0),
};

async function planning({ sizes: { lockedEntries: entries }, folder, timing }, report) {
  const findings = entries / 20;
  const project = writeAuditedProject(join(folder, 'planned'), { entries, findings });
  const index = join(folder, 'planned.sieve');
  runNode([COMMAND, 'index', project.data, '--to', index, '-q']);
  const [rows, plan] = ['tsv', 'sh'].map((output) =>
    auditing(project, ['--data', index, '-o', output], COUNTERS[output], findings),
  );
  const times = await race('a plan', { rows, plan }, timing);
  report.job(`\`audit -o sh\`, a plan for ${findings} findings in ${figure(entries)} entries`, times.plan, [
    { peer: '`audit --data` with no plan', time: times.rows, within: 2 },
  ]);
}

async function growing({ sizes: { lockedEntries }, folder, timing }, report) {
  const large = 10 * lockedEntries;
  const project = (shape) => (path, entries) =>
    writeAuditedProject(path, { entries, findings: entries / 4, ...shape(entries) });
  const jobs = [
    [
      `\`audit -o sarif\`, ${figure(large / 4)} findings in ${figure(large)} entries`,
      'sarif',
      project(() => ({})),
    ],
    [
      `\`audit\`, the same in ${large / 40} workspaces`,
      'tsv',
      project((entries) => ({ workspaces: entries / 40 })),
    ],
    ["`audit -o ndjson`, the same in pnpm's lockfile", 'ndjson', project(() => ({ manager: 'pnpm' }))],
    [
      `\`audit\`, a path ${figure(large / 2)} levels deep`,
      'tsv',
      (path, size) => writeDeepLockfile(path, size / 2),
      1,
    ],
  ];
  for (const [index, [label, output, write, findings]] of jobs.entries()) {
    const [tenth, whole] = [lockedEntries, large].map((size) =>
      auditing(
        write(join(folder, `grown-${index}-${size}`), size),
        ['-o', output],
        COUNTERS[output],
        findings ?? size / 4,
      ),
    );
    const times = await race(label, { tenth, whole }, { ...timing, rounds: Math.min(timing.rounds, 3) });
    report.job(label, times.whole, [{ peer: 'a tenth of the input', time: times.tenth, within: 10 }]);
  }
}

export async function audit(setup, report) {
  await besideAffected(setup, report);
  await planning(setup, report);
  await growing(setup, report);
  const shared = process.env.SEMSIEVE_SHARED;
  const times = shared ? await raceScanner(shared, setup) : {};
  report.job('`audit`, five real repositories', times.audit, [
    {
      peer: 'osv-scanner, offline',
      headline: 'Audit five real repositories',
      time: times.scanner,
      faster: 4,
    },
  ]);
}
