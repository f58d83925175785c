// Imports a library and calls its `satisfies` once. Prints the answer and how long both took.

const start = performance.now();
const { satisfies } = await import(process.argv[2]);
const answer = satisfies('1.4.0', '^1.2.3');
const overriddenDuration = performance.now() - start;
console.log(JSON.stringify({ overriddenDuration, answer }));
