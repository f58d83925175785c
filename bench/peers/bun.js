// Filters a file of versions with Bun's own matcher, and prints the matches and the time of the last pass.

const [path, range] = Bun.argv.slice(2);
const versions = (await Bun.file(path).text()).split('\n');
let outcome;
for (let pass = 0; pass < 2; pass++) {
  const start = performance.now();
  const matches = versions.filter((version) => Bun.semver.satisfies(version, range));
  outcome = { overriddenDuration: performance.now() - start, matches };
}
await Bun.write(Bun.stdout, JSON.stringify(outcome));
