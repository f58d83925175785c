import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const long = folder.write('long.txt', '1.0.0\n'.repeat(1e6));
const shell = (script) =>
  run('bash', ['-c', script], { env: { ...process.env, SEMSIEVE: COMMAND, LONG: long } });

test('--version and --help', async () => {
  expect((await semsieve(['--version'])).stdout).toBe(
    `${JSON.parse(readFileSync('package.json')).version}\n`,
  );
  for (const args of [['--help'], ['help', 'resolve'], ['filter', '-h']]) {
    expect(await semsieve(args)).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^Usage: .*Examples:/s),
      stderr: '',
    });
  }
});

test.each([
  [[], 'missing COMMAND'],
  [['sieve'], 'unknown command "sieve"'],
  [['filter'], 'missing RANGE'],
  [['filter', '*', '--colour'], "unknown option '--colour'"],
  [['filter', '*', '-o', 'xml'], '--output takes lines'],
  [['filter', '*', '--workers', '0'], '--workers must be a number'],
  [['filter', '*', '-', '-'], 'only one of the files'],
  [['filter', '*', 'absent.tsv'], 'absent.tsv: no such file'],
  [['filter', '*', 'src'], 'src: this is a folder with no lockfile'],
])('%j exits 2', async (args, message) => {
  expect(await semsieve(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('an invalid range is shown with its place', async () => {
  expect((await semsieve(['filter', '>=1.2.0, <2'])).stderr).toBe(
    'semsieve: invalid range: separate conditions with a space, not a comma\n  >=1.2.0, <2\n         ^\n',
  );
});

test('control characters never reach a message raw', async () => {
  const path = folder.write('a\u001b[31m.txt', '1.0.0\n\u001b]0;x\u0007@\u009b2J\u202e\n');
  for (const args of [['*', path], ['*', path, '--on-invalid', 'fail'], ['\u001b[2J']]) {
    const { stderr } = await semsieve(['filter', ...args]);
    expect(stderr).toContain('\\u001b');
    expect(stderr.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  }
});

test('a closed pipe is no error, even with endless input', async () => {
  const script = 'yes 1.0.0 | "$SEMSIEVE" filter 1 | head -1; echo "$((PIPESTATUS[1]))"';
  expect(await shell(script)).toEqual({ status: 0, stdout: '1.0.0\n0\n', stderr: '' });
});

test('a closed pipe does not open a gate', async () => {
  expect(
    (await shell('"$SEMSIEVE" filter 1 "$LONG" --fail-if any | true; echo "$((PIPESTATUS[0]))"')).stdout,
  ).toBe('1\n');
});

test.runIf(existsSync('/dev/full'))('a failed write exits 2', async () => {
  expect(await shell('"$SEMSIEVE" filter 1 "$LONG" > /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write the output'),
  });
});

test('a named pipe and a redirected file are read like any other', async () => {
  expect((await shell('"$SEMSIEVE" filter 1 -c <(cat "$LONG") - < "$LONG"')).stdout).toBe('2000000\n');
});

test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'under ulimit -v the error names the flag that helps',
  async () => {
    const command = 'ulimit -v 4000000; "$SEMSIEVE" filter 1 -c "$LONG"';
    expect(await shell(command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--disable-wasm-trap-handler'),
    });
    expect((await shell(`export NODE_OPTIONS=--disable-wasm-trap-handler; ${command}`)).stdout).toBe(
      '1000000\n',
    );
  },
);

test('an error ends the run though a named pipe is still open', async () => {
  const script = `mkfifo "$LONG.fifo"; exec 3<> "$LONG.fifo"; printf '1.0.0\\nx\\n' >&3; "$SEMSIEVE" filter 1 --on-invalid fail "$LONG.fifo"`;
  expect(await shell(script)).toMatchObject({ status: 2, stdout: '1.0.0\n' });
});
