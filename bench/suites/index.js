import { audit } from './audit.js';
import { calls } from './calls.js';
import { distinct } from './distinct.js';
import { dumps } from './dumps.js';
import { fetching } from './fetch.js';
import { growth } from './growth.js';
import { history } from './history.js';
import { indexes } from './indexes.js';
import { library } from './library.js';
import { npm } from './npm.js';
import { ranges } from './ranges.js';
import { sets } from './sets.js';

/** In the order of the table in docs/performance.md. */
export const SUITES = {
  ranges,
  dumps,
  indexes,
  distinct,
  growth,
  npm,
  audit,
  history,
  fetch: fetching,
  library,
  calls,
  sets,
};
