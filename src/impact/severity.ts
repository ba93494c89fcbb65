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

export interface Actions {
  warnAt: Severity | 'never';
  blockAt: Severity | 'never';
  /** What to do about broken references. */
  broken: 'warn' | 'block' | 'off';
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
