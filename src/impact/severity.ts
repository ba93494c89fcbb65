export const SEVERITIES = ['low', 'medium', 'high', 'critical'] as const;
export type Severity = (typeof SEVERITIES)[number];
export type Scope = 'LOCAL' | 'CROSS_CUTTING';
export type Action = 'pass' | 'warn' | 'block' | 'overridden';

/** The count at which each severity starts. */
export interface Thresholds {
  medium: number;
  high: number;
  critical: number;
}

export type CheckAction = 'warn' | 'block' | 'off';

/** What to do about the findings of each check, by its id. */
export type CheckActions = Record<string, CheckAction | undefined>;

export const actionFor = (check: string, checks: CheckActions, fallback: CheckAction): CheckAction =>
  checks[check] ?? fallback;

export interface Actions {
  warnAt: Severity | 'never';
  blockAt: Severity | 'never';
  /** What to do about the findings of a check that has no action of its own. */
  broken: CheckAction;
}

export function severityOf(count: number, thresholds: Thresholds): Severity {
  return SEVERITIES.findLast((level) => level === 'low' || count >= thresholds[level]) ?? 'low';
}

export const reaches = (severity: Severity, level: Severity | 'never'): boolean =>
  level !== 'never' && SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(level);

export const scopeOf = (severity: Severity): Scope => (reaches(severity, 'high') ? 'CROSS_CUTTING' : 'LOCAL');

export function actionOf(severity: Severity, { warnAt, blockAt }: Actions): Action {
  if (reaches(severity, blockAt)) return 'block';
  return reaches(severity, warnAt) ? 'warn' : 'pass';
}

/** The count from which a level applies; undefined for `never`. */
export function countFor(level: Severity | 'never', thresholds: Thresholds): number | undefined {
  if (level === 'never') return undefined;
  return level === 'low' ? 0 : thresholds[level];
}
