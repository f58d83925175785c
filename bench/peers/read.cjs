// Only reads a file, on one thread: the limit for a job on that many bytes.

const { openSync, readSync } = require('node:fs');

const [fd, buffer] = [openSync(process.argv[2]), Buffer.allocUnsafe(2 ** 20)];
while (readSync(fd, buffer) > 0);
