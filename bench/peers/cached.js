import semver from 'semver';

/** `semver` with its range built once and each distinct version answered once. */
export function cachedTest(text) {
  const range = new semver.Range(text);
  const answers = new Map();
  return (version) => {
    let answer = answers.get(version);
    if (answer === undefined) {
      answer = range.test(version);
      answers.set(version, answer);
    }
    return answer;
  };
}
