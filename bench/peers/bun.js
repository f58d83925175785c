// Does one job inside Bun on the lines of a file, and prints its answer and the time of the last pass.

import { satisfies } from 'semsieve';
import { RANGE } from '../questions.js';

const [job, path] = Bun.argv.slice(2);
const lines = (await Bun.file(path).text()).split('\n');
const pairs = job === 'filter' ? [] : lines.map((line) => line.split('\t'));
const JOBS = {
  filter: () => lines.filter((version) => Bun.semver.satisfies(version, RANGE)),
  'own satisfies': () => pairs.map(([version, range]) => Bun.semver.satisfies(version, range)),
  'our satisfies': () => pairs.map(([version, range]) => satisfies(version, range)),
};
let outcome;
for (let pass = 0; pass < 4; pass++) {
  const start = performance.now();
  const answer = JOBS[job]();
  outcome = { overriddenDuration: performance.now() - start, answer };
}
await Bun.write(Bun.stdout, JSON.stringify(outcome));
