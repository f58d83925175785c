// Preloaded into a process, writes its peak RSS in KiB to descriptor 3 as it exits.

const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts from that of the parent.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1]
    : process.resourceUsage().maxRSS;

if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, String(peak())));
