// The public shape of a plan. Like that of a finding, it needs none of Node's types.

import type { Finding } from '../fields.js';

export interface PlanStep {
  /**
   * `refresh` resolves a package again within the ranges that ask for it. `upgrade` changes the range of a direct
   * dependency. `override` gives an indirect dependency one version.
   */
  kind: 'refresh' | 'upgrade' | 'override';
  name: string;
  /** The locked versions that it replaces. It is empty if only another step brings the package in. */
  from: string[];
  /** The versions that it locks, or for an `upgrade` the new range. */
  to: string[];
  /** For an `upgrade`, the workspace's folder or the catalog. For an `override`, the package that it is made for. */
  where: string | null;
  /** An upgrade that the caret of the locked version does not admit, or an override outside the range that is asked for. */
  isBreaking: boolean;
}

/** Steps that are taken together. */
export interface PlanStage {
  steps: PlanStep[];
  /** Each is a program and its arguments. They are run in order, in the plan's `folder`. */
  commands: string[][];
  removes: Finding[];
}

export interface RemainingFinding extends Finding {
  reason: 'no-fix' | 'too-young' | 'held' | 'bundled' | 'unknown' | 'reinstall' | 'no-commands';
  /** The reason as a sentence. */
  detail: string;
}

/** What to do about the findings of one file. */
export interface Plan {
  file: string;
  folder: string;
  /** `yarn` is Yarn 2 or later. It is null for a file that no package manager wrote. */
  manager: 'npm' | 'pnpm' | 'yarn-classic' | 'yarn' | 'bun' | 'deno' | null;
  /** It has no breaking step. */
  compatible: PlanStage;
  /** It comes after `compatible`, and has the breaking steps with any others that they need. */
  breaking: PlanStage;
  /** The findings that neither stage removes. */
  remaining: RemainingFinding[];
  /** False if a step takes a release that is not in the registry data, so that its dependencies are not known. */
  isForeseen: boolean;
  /** Whether the search stopped at one of its bounds, so that a smaller or a fuller plan may exist. */
  isCutShort: boolean;
}
