// The public shape of a finding. It imports nothing, so that its types need none of Node's.

/** One advisory on one version in one file. */
export interface Finding {
  file: string;
  id: string;
  severity: 'critical' | 'high' | 'moderate' | 'low' | null;
  name: string;
  version: string;
  /** Null if the files cannot tell. */
  scope: 'prod' | 'dev' | null;
  /** A shortest chain of that scope, from the project's or a workspace's name. Empty if the file records none. */
  path: string[];
  fix: string | null;
  action: 'update' | 'held' | 'no-fix' | 'unknown' | 'reinstall';
  /** For `held`: each holder with its range, as in `mkdirp@0.5.1 (0.0.8)`. */
  heldBy: string[];
  /** For `held`, with registry data: the releases of direct dependencies that are free of it, as `name@version`. */
  upgrade: string[];
  title: string | null;
  aliases: string[];
  line: number | null;
}
