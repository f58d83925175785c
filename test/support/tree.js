import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from './process.js';

export const link = (target) => ({ link: target });

/** Gives a function that writes files, given as text, bytes, JSON or links, into a new folder. */
export function treeWriter() {
  const folder = temporaryFolder();
  let count = 0;
  return (files) => {
    const name = `tree-${count++}`;
    mkdirSync(join(folder.path, name));
    for (const [file, content] of Object.entries(files)) {
      const path = join(folder.path, name, file);
      const isRaw = typeof content === 'string' || content instanceof Uint8Array;
      mkdirSync(dirname(path), { recursive: true });
      if (!isRaw && content.link) symlinkSync(content.link, path);
      else folder.write(join(name, file), isRaw ? content : JSON.stringify(content));
    }
    return join(folder.path, name);
  };
}
