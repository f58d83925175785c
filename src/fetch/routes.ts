// The one registry that each name is asked of, and the names that are asked of none.

import { addToGroup } from '../npm/groups.js';
import { counted, printable } from '../source/errors.js';
import { scopeOf } from './address.js';
import { isSameRoute, type Route, type Router } from './router.js';

const MAX_NAMED = 5;

/** As in `2 packages (ink, pen)`. */
export function listPackages(names: readonly string[]): string {
  const more = names.length > MAX_NAMED ? ', …' : '';
  return `${counted(names.length, 'package')} (${names.toSorted().slice(0, MAX_NAMED).join(', ')}${more})`;
}

function describeUnnamed({ origin, source }: Route, names: readonly string[]): string {
  const scopes = [...new Set(names.map(scopeOf))];
  const settings = scopes.includes('')
    ? 'registry=URL'
    : scopes
        .slice(0, MAX_NAMED)
        .map((scope) => `${scope}:registry=URL`)
        .join(' and ');
  return `${source}: this project gets ${listPackages(names)} from ${origin}, which your configuration does not name, so no registry was asked for them; if you trust that registry, set ${settings} in your own .npmrc, with its full address for URL`;
}

export class Routes {
  /** For each name, the different routes that projects have for it. */
  readonly #routes = new Map<string, Route[]>();

  add(name: string, router: Router): void {
    for (const route of router.route(name))
      if (!this.#routes.get(name)?.some((other) => isSameRoute(other, route)))
        addToGroup(this.#routes, name, route);
  }

  /** Undefined if projects disagree. An index has one package of each name, and they may mean different ones. */
  find(name: string): Route | undefined {
    const routes = this.#routes.get(name);
    return routes?.length === 1 ? routes[0] : undefined;
  }

  /** Why some names cannot be asked for, and what to do. Any of these fails the run. */
  listRefusals(): string[] {
    const unnamed = new Map<string, [name: string, route: Route][]>();
    const disputed = new Map<string, string[]>();
    for (const [name, routes] of this.#routes) {
      const refused = routes.filter(({ registry }) => registry === undefined);
      for (const route of refused) addToGroup(unnamed, `${route.source} ${route.origin}`, [name, route]);
      if (refused.length === 0 && routes.length > 1)
        addToGroup(
          disputed,
          routes.map(({ origin, source }) => `from ${origin} by ${source}`).join(', and '),
          name,
        );
    }
    return [
      ...[...unnamed.values()].map((group) =>
        describeUnnamed(
          group[0][1],
          group.map(([name]) => name),
        ),
      ),
      ...[...disputed].map(
        ([where, names]) =>
          `${listPackages(names)} would come ${where}; an index holds one package of each name, so fetch these projects separately`,
      ),
    ].map(printable);
  }
}
