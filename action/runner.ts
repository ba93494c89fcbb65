// Talks to GitHub's runner, through workflow commands on stdout and the files named in its variables.
import { appendFileSync } from 'node:fs';
import { printable } from '../src/report/escape.js';

/** A variable that the runner or action.yml always sets. */
export function variable(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error(`${name} is not set.`);
  return value;
}

/** `annotate('error', 'Tax is gone', { file: 'a,b.rb' })` prints `::error file=a%2Cb.rb::Tax is gone`. */
export function annotate(
  level: 'error' | 'warning' | 'notice',
  message: string,
  properties: Record<string, string | number> = {},
  secondLine = '',
): void {
  const pairs = Object.entries({ title: 'kaskd', ...properties }).map(
    ([name, value]) => `${name}=${String(value).replace(/[%:,\p{Cc}]/gu, encodeURIComponent)}`,
  );
  const lines = (secondLine ? [message, secondLine] : [message]).map((line) => printable(line).replaceAll('%', '%25'));
  console.log(`::${level} ${pairs.join(',')}::${lines.join('%0A')}`);
}

export function setOutputs(outputs: Record<string, string | number>): void {
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
  appendFileSync(variable('GITHUB_OUTPUT'), lines.join(''));
}

export const addToSummary = (markdown: string): void => appendFileSync(variable('GITHUB_STEP_SUMMARY'), markdown);
