// npm's settings, from where npm reads them.

import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { MANIFEST, Manifests } from '../projects/manifests.js';
import { compilePatterns, listPatterns, normalisePath } from '../projects/workspaces.js';
import { codeOf, inFile, quoted } from '../source/errors.js';

const VARIABLE = /(?<!\\)\$\{([^${}?]+)(\?)?\}/g;

const expand = (text: string, onUnset: (name: string) => string): string =>
  text.replace(
    VARIABLE,
    (_, name: string, isOptional) => process.env[name] ?? (isOptional ? '' : onUnset(name)),
  );

const toPath = (text: string): string => resolve(text.replace(/^~(?=[\\/])/, homedir()));

function* listAbove(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* listAbove(dirname(folder));
}

/** The project that the current folder is in. A workspace has the settings of its root. */
async function findCurrentProject(): Promise<string> {
  const isProject = (folder: string): boolean =>
    [MANIFEST, 'node_modules'].some((name) => existsSync(join(folder, name)));
  const [own = process.cwd(), ...outer] = [...listAbove(process.cwd())].filter(isProject);
  for (const root of outer) {
    const isWorkspace = await compilePatterns(
      listPatterns((await new Manifests(root).read(MANIFEST))?.workspaces),
    );
    if (isWorkspace(normalisePath(relative(root, own)))) return root;
  }
  return own;
}

export class Npmrc {
  readonly #values = new Map<string, string>();

  /** What was set earlier is stronger. */
  #set(key: string, value: unknown): void {
    const name = expand(key, () => '');
    if (!this.#values.has(name) && value !== null) this.#values.set(name, [value].flat().join('\n'));
  }

  async #readFile(path: string): Promise<void> {
    const { parse } = (await import('ini')).default;
    try {
      for (const [key, value] of Object.entries(parse(readFileSync(path, 'utf8')))) this.#set(key, value);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'ENOTDIR') throw inFile(path, error);
    }
  }

  /** From the flag, the environment, and the files of the current project, the user and the machine. */
  static async read(registry: string | undefined): Promise<Npmrc> {
    const npmrc = new Npmrc();
    if (registry !== undefined) npmrc.#set('registry', registry);
    // Of two spellings of one variable, npm takes the later.
    for (const [variable, value] of Object.entries(process.env).reverse()) {
      const key = /^npm_config_(.+)/i.exec(variable)?.[1];
      if (key && value)
        npmrc.#set(key.startsWith('//') ? key : key.replace(/(?!^)_/g, '-').toLowerCase(), value);
    }
    await npmrc.#readFile(join(await findCurrentProject(), '.npmrc'));
    await npmrc.#readFile(npmrc.getPath('userconfig') ?? join(homedir(), '.npmrc'));
    const ofNode = resolve(process.execPath, process.platform === 'win32' ? '..' : '../..');
    const prefix = npmrc.getPath('prefix') ?? process.env.PREFIX ?? ofNode;
    await npmrc.#readFile(npmrc.getPath('globalconfig') ?? join(prefix, 'etc', 'npmrc'));
    return npmrc;
  }

  /** Throws if the value needs a variable that is not set. npm would send the variable's name as a token. */
  get(key: string): string | undefined {
    const refuse = (name: string): never => {
      throw new Error(`npm's setting ${quoted(key)} needs the variable ${name}, which is not set`);
    };
    return expand(this.#values.get(key) ?? '', refuse) || undefined;
  }

  getPath(key: string): string | undefined {
    const text = this.get(key);
    return text && toPath(text);
  }

  getNumber(key: string, usual: number): number {
    const value = Number(this.get(key) ?? usual);
    if (!(value >= 0)) throw new Error(`npm's setting ${key} is not a number`);
    return value;
  }
}
