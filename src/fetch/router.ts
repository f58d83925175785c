// Which registry one project gets each package from, and whether that may be asked.

import { relative } from 'node:path';
import type { SettingsFile } from '../managers/registries.js';
import { getOrAdd } from '../npm/groups.js';
import { decodePercents } from '../npm/purl.js';
import { folderOf, parseHttpUrl, scopeOf, toHttpUrl } from './address.js';
import { type Configuration, parseRegistry } from './configuration.js';
import { expandKey, expandSetting } from './npmrc.js';

export interface Route {
  /** Undefined if the user has not named the registry, so that the package is asked for nowhere. */
  readonly registry: URL | undefined;
  /** For messages. It is never a path or a variable's value, since those may be secrets. */
  readonly origin: string;
  /** The file that says so. */
  readonly source: string;
  /** Whether this is where the user gets public packages. */
  readonly isDefault: boolean;
}

/** A package in a lockfile. */
export interface Locked {
  readonly name: string;
  readonly address: string | undefined;
  readonly lockfile: string;
}

const PUBLIC = /^https?:\/\/registry\.(?:npmjs\.(?:org|com)|yarnpkg\.com)(?::443|:80)?\//i;

const isPublic = (url: URL | undefined): boolean => url !== undefined && PUBLIC.test(folderOf(url));

export const isSameRoute = (a: Route, b: Route): boolean =>
  a.registry && b.registry
    ? folderOf(a.registry) === folderOf(b.registry)
    : a.registry === b.registry && a.origin === b.origin;

/** Undefined unless it is the address of another registry than npm's public one. */
export function parseOtherAddress(address = ''): URL | undefined {
  // Yarn Berry records an unusual address as a parameter of the version.
  const archive = /[:&]__archiveUrl=([^&]*)/.exec(address)?.[1];
  const text = archive ? decodePercents(archive) : address;
  return PUBLIC.test(text) ? undefined : toHttpUrl(text);
}

/** The registry that an address is in, if it has the usual shape. Bun may record just the registry. */
function findRegistry({ origin, pathname }: URL, name: string): URL | undefined {
  const path = pathname.replace(/%2f/gi, '/').replaceAll('%40', '@');
  const end = Math.max(path.lastIndexOf(`/${name}/-/`), path.indexOf(`/${name}/download/`));
  return end >= 0 || path.endsWith('/')
    ? new URL(origin + (end >= 0 ? path.slice(0, end + 1) : path))
    : undefined;
}

export class Router {
  readonly #configuration: Configuration;
  /** The project's own, unless it is the current one. They say where it asks, and have no say in where we do. */
  readonly #scanned: readonly SettingsFile[];
  readonly #files: readonly SettingsFile[];
  readonly #hasOwnDefault: boolean;
  /** npm sends whatever has no registry of its own to that of the scope which the setting `scope` names. */
  readonly #defaultKeys: string[] = ['registry'];
  readonly #bySetting = new Map<string, Route>();
  readonly #byName = new Map<string, Route[]>();
  /** For a name that is not locked: where the lockfile gets others of its scope, if no setting says that. */
  readonly #byScope = new Map<string, Route>();

  constructor(
    configuration: Configuration,
    files: readonly SettingsFile[],
    manager: string | undefined,
    locked: readonly Locked[],
  ) {
    this.#configuration = configuration;
    this.#scanned = files.filter((file) => !configuration.has(file));
    this.#files = [...this.#scanned, ...configuration.listFiles(manager, files)];
    this.#hasOwnDefault = files.some(({ settings }) =>
      settings.some(([key, text]) => key === 'registry' && !isPublic(parseRegistry(text))),
    );
    const [scope] = (manager ?? 'npm') === 'npm' ? this.#listSettings('scope') : [];
    if (scope) this.#defaultKeys.unshift(expandKey(`${scope.text.replace(/^@?/, '@')}:registry`));
    for (const each of locked) {
      const route = this.#routeLocked(each);
      const routes = getOrAdd(this.#byName, each.name, () => []);
      if (route && !routes.some((other) => isSameRoute(other, route))) routes.push(route);
      if (route && !this.#hasScopeSetting(each.name)) this.#byScope.set(scopeOf(each.name), route);
    }
  }

  /** Two routers with the same signature give the same routes. */
  get signature(): string {
    const locked = [...this.#byName].filter(
      ([name, routes]) => routes.length > 0 || this.#byScope.has(scopeOf(name)),
    );
    const settings = this.#files
      .map(({ settings }) => settings.filter(([key]) => key.endsWith('registry')))
      .filter(({ length }) => length > 0);
    return JSON.stringify([this.#scanned.map(({ name }) => name), settings, this.#defaultKeys, locked]);
  }

  #listSettings(key: string): { file: SettingsFile; text: string }[] {
    return this.#files.flatMap((file) => {
      const text = file.settings.find(([each]) => expandKey(each) === key)?.[1];
      return text ? [{ file, text }] : [];
    });
  }

  #hasScopeSetting(name: string): boolean {
    return this.#listSettings(`${scopeOf(name)}:registry`).length > 0;
  }

  #makeRoute(registry: URL | undefined, source: string, origin = registry?.origin ?? ''): Route {
    const usual = this.#configuration.findDefault(['registry']);
    return {
      registry,
      origin,
      source,
      isDefault: registry !== undefined && folderOf(registry) === folderOf(usual),
    };
  }

  /** For a registry that a scanned file or a lockfile names. A variable there could carry a secret into a request. */
  #admit(name: string, url: URL | undefined, file: string, isPlain = true): Route {
    const hasCredentials = url !== undefined && isPlain && this.#configuration.hasCredentials(url, name);
    const registry =
      url && (this.#configuration.findNamed(url) ?? (hasCredentials ? new URL(folderOf(url)) : undefined));
    const origin = (registry ?? (isPlain ? url : undefined))?.origin ?? 'another registry';
    return this.#makeRoute(registry, relative('', file), origin);
  }

  /** The scope's setting beats the default one. Where files disagree, another registry beats npm's public one. */
  #findBySetting(name: string): Route {
    const keys = [`${scopeOf(name)}:registry`, ...this.#defaultKeys];
    const key = keys.find((each) => this.#listSettings(each).length > 0) ?? 'registry';
    const setting = this.#listSettings(key).find(({ text }) => !isPublic(parseRegistry(text)));
    if (setting === undefined)
      return this.#makeRoute(this.#configuration.findDefault(keys), "npm's configuration");
    const { file, text } = setting;
    return this.#scanned.includes(file)
      ? this.#admit(name, parseRegistry(text), file.name, !text.includes('${'))
      : this.#makeRoute(parseHttpUrl(expandSetting(key, text), `the registry for ${name}`), file.name);
  }

  #routeBySetting(name: string): Route {
    return getOrAdd(this.#bySetting, scopeOf(name), () => this.#findBySetting(name));
  }

  /** Undefined if the address tells no more than the settings do. */
  #routeLocked({ name, address, lockfile }: Locked): Route | undefined {
    const url = parseOtherAddress(address);
    if (url === undefined) return undefined;
    const registry = findRegistry(url, name);
    const route = this.#admit(name, registry ?? new URL(url.origin), lockfile);
    const usual = this.#routeBySetting(name);
    // Some registries keep their tarballs under another path than the one that the project's settings name.
    const isChosen = this.#hasOwnDefault || !usual.isDefault;
    const isElsewhereOnHost =
      usual.origin === url.origin &&
      (registry === undefined || (isChosen && !this.#configuration.findNamed(registry)));
    return isElsewhereOnHost || isSameRoute(route, usual) ? undefined : route;
  }

  /** Whether the project says something of this name or its scope, rather than of all packages. */
  claims(name: string): boolean {
    const isScoped =
      scopeOf(name) !== '' && (this.#byScope.has(scopeOf(name)) || this.#hasScopeSetting(name));
    return isScoped || Boolean(this.#byName.get(name)?.length);
  }

  /** One, unless the project's lockfiles have the name from several registries. */
  route(name: string): Route[] {
    const locked = this.#byName.get(name);
    if (locked?.length) return locked;
    return [(locked ? undefined : this.#byScope.get(scopeOf(name))) ?? this.#routeBySetting(name)];
  }
}
