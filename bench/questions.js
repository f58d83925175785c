// What the whole processes are asked.

import { nameIn } from './copies.js';

export const RANGE = '^1.2.3';
/** Every copy depends on this directly. */
export const MUCH_USED = 'chalk@4.1.2';
/** Every copy leads to this, mostly through other packages. */
export const MUCH_REACHED = 'ms@2.1.3';
/** Only its own copy depends on this, so its answers are the same at any size. */
export const ONE_PACKAGE = nameIn(0, 'react');
export const A_DATE = '2021-06-01';
