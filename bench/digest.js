const [NEWLINE, FNV_OFFSET, FNV_PRIME] = [10, 0x811c9dc5 | 0, 0x01000193];

/** Sums a hash of each line, so that outputs of gigabytes can be compared, with their rows in any order. */
export class Digest {
  lines = 0;
  size = 0;
  #start = '';
  #hash = FNV_OFFSET;
  #sum = 0;

  add(bytes) {
    if (this.size === 0) this.#start = bytes.toString('latin1', 0, 32);
    this.size += bytes.length;
    let [hash, sum, lines] = [this.#hash, this.#sum, this.lines];
    for (let at = 0; at < bytes.length; at++) {
      hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
      if (bytes[at] !== NEWLINE) continue;
      sum = (sum + (hash ^ (hash >>> 15))) | 0;
      hash = FNV_OFFSET;
      lines++;
    }
    [this.#hash, this.#sum, this.lines] = [hash, sum, lines];
    return this;
  }

  /** A count stands for itself. */
  get answer() {
    if (this.lines === 1 && /^\d+\n$/.test(this.#start)) return this.#start.trim();
    return `${this.lines} lines of ${this.size} bytes, summing to ${this.#sum >>> 0}`;
  }
}
