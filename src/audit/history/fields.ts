// The public shape of a row of `--history`. Like a finding's, it needs none of Node's types.

import type { Finding } from '../fields.js';

/** One commit that brought a covered version into a lockfile: the commit has it there, and none of its parents does. */
export interface HistoryFinding
  extends Pick<Finding, 'file' | 'id' | 'severity' | 'name' | 'version' | 'scope' | 'path'> {
  /** The commit's full id. */
  commit: string;
  /** Its commit time, in ISO 8601. */
  from: string;
  /** The commit time of the earliest descendant that no longer has the version. Null if there is none. */
  until: string | null;
  /** The branches that contain the commit and still have the version at their tips. */
  branches: string[];
}
