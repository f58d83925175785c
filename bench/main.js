// npm run bench -- [DUMP] [options]; docs/performance.md describes them.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Copies } from './copies.js';
import { loadSample, readDocuments } from './data.js';
import { fullDocumentsFrom } from './generate.js';
import { tablesOf, tallyOf } from './markdown.js';
import { DUCKDB_VERSION } from './peers/installed.js';
import { BUN_VERSION } from './peers/libraries.js';
import { here } from './process.js';
import { publish, saveReport } from './publish.js';
import { figure, Report } from './report.js';
import { FULL, QUICK } from './sizes.js';
import { SUITES } from './suites/index.js';

const OPTIONS = {
  only: { type: 'string', multiple: true },
  skip: { type: 'string', multiple: true },
  quick: { type: 'boolean' },
  copies: { type: 'string' },
  full: { type: 'string' },
  cache: { type: 'string' },
  results: { type: 'string', default: here('../build/bench') },
  publish: { type: 'boolean' },
};

/** These are slow, so a full run leaves them out unless `--only` names them. */
const ON_REQUEST = ['distinct', 'npm'];

function describeConditions(sample, full) {
  const { devDependencies } = JSON.parse(readFileSync(here('../package.json'), 'utf8'));
  const versions = sample.packages.flatMap((each) => each.versions);
  const prereleases = versions.filter((version) => version.includes('-')).length / versions.length;
  return [
    `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform} ${process.arch}.`,
    `Node ${process.versions.node}, \`semver\` ${devDependencies.semver}, \`@vltpkg/semver\` ${devDependencies['@vltpkg/semver']}, verkit ${devDependencies.verkit}, DuckDB ${DUCKDB_VERSION ?? 'not installed'}, Bun ${BUN_VERSION ?? 'not installed'}.`,
    `Sample: ${sample.origin}, with ${figure(sample.packages.length)} packages and ${figure(versions.length)} versions (${figure(new Set(versions).size)} distinct, ${Math.round(100 * prereleases)}% prereleases).`,
    `Full documents: ${full ? basename(full) : 'generated'}.`,
  ].join('\n');
}

async function fullDocumentsOf(path, sample) {
  const documents = path ? await readDocuments(path) : fullDocumentsFrom(sample.documents);
  if (documents.length === 0) throw new Error(`--full: ${path} does not hold package documents, one a line`);
  return documents;
}

/** A suite that fails is named, and the others still run. */
async function runSuites(names, setup, onReport) {
  for (const name of names) {
    const [report, start] = [new Report(), performance.now()];
    try {
      await SUITES[name](setup, report);
      onReport(name, report);
    } catch (error) {
      console.error(`${name} failed:`, error);
      process.exitCode = 1;
    }
    const heading = `## ${name} (${figure((performance.now() - start) / 1000)} s)`;
    console.log(`${heading}\n\n${tablesOf([report])}\n`);
  }
}

function suitesOf(flags) {
  const all = Object.keys(SUITES);
  const usual = flags.quick ? all : all.filter((name) => !ON_REQUEST.includes(name));
  const [only = usual, skip = []] = [flags.only, flags.skip].map((lists) => lists?.join(',').split(','));
  if (![...only, ...skip].every((name) => all.includes(name)))
    throw new Error(`the suites are ${all.join(', ')}`);
  return only.filter((name) => !skip.includes(name));
}

async function run(dump, flags) {
  const names = suitesOf(flags);
  const { timing, sizes } = flags.quick ? QUICK : FULL;
  const copies = Number(flags.copies ?? sizes.copies);
  if (!Number.isInteger(copies) || copies < 2 || copies > 100) throw new Error('--copies takes 2 to 100');

  const sample = await loadSample(dump, sizes.generatedPackages);
  const conditions = describeConditions(sample, flags.full);
  console.log(`${conditions}\n`);
  const folder = mkdtempSync(join(tmpdir(), 'semsieve-bench-'));
  const setup = {
    timing,
    sizes: { ...sizes, copies },
    sample,
    copies: new Copies(sample.documents),
    fullDocuments: () => fullDocumentsOf(flags.full, sample),
    folder,
    cache: flags.cache ?? folder,
  };
  const reports = [];
  try {
    await runSuites(names, setup, (name, report) => {
      reports.push(report);
      if (!flags.quick) saveReport(flags.results, name, report, conditions);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(
    tallyOf(reports) + (flags.quick ? ' A quick run is too small for these to mean anything.' : ''),
  );
}

const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
if (values.publish) publish(values.results, Object.keys(SUITES));
else await run(positionals[0], values);
