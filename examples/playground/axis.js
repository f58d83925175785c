// Places versions along an axis. It only draws: which of them match is the kernel's word.

const MAX_BARS = 96;

/** Each distinct major.minor.patch gets a step of the axis, in order; when they are many, a bar holds several. */
export function createAxis(versions, invalid) {
  const numbers = new Float64Array(3 * versions.length);
  const rows = invalid.not().indices();
  for (const row of rows) numbers.set(/(\d+)\.(\d+)\.(\d+)/.exec(versions[row]).slice(1), 3 * row);
  const compare = (a, b) =>
    numbers[3 * a] - numbers[3 * b] ||
    numbers[3 * a + 1] - numbers[3 * b + 1] ||
    numbers[3 * a + 2] - numbers[3 * b + 2];
  rows.sort(compare);

  let steps = 0;
  const stepOf = rows.map((row, index) =>
    index > 0 && compare(rows[index - 1], row) !== 0 ? ++steps : steps,
  );
  const barsPerStep = Math.min(MAX_BARS / (steps + 1), 1);
  const barOf = new Uint8Array(versions.length);
  const bars = [];
  for (const [index, row] of rows.entries()) {
    barOf[row] = Math.floor(stepOf[index] * barsPerStep);
    bars[barOf[row]] ??= { label: numbers.subarray(3 * row, 3 * row + 3).join('.'), total: 0 };
    bars[barOf[row]].total++;
  }

  return (selection) => {
    const filled = bars.map((bar) => ({ ...bar, matches: 0 }));
    for (const row of selection.indices()) filled[barOf[row]].matches++;
    return filled;
  };
}
