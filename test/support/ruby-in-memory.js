// What an edit of a small Ruby project breaks, with no git and no process.
import { brokenBy } from '../../src/languages/broken.ts';
import { comparison } from './in-memory.js';

/** `constant quote.rb:3 Tax is gone`, with a `?` in front when it is only likely. */
export const findingsAfter = (files, edits) =>
  brokenBy(comparison(files, edits)).map(
    ({ check, file, line, symbol, reason, certainty }) =>
      `${certainty === 'likely' ? '? ' : ''}${check} ${file.split('/').at(-1)}:${line} ${symbol} ${reason}`,
  );

/** The lockfile of a Rails 7 app that has these gems too. */
export function lockfile(...gems) {
  const specs = ['railties', ...gems].map((gem) => `    ${gem} (7.2.0)\n`);
  return { 'Gemfile.lock': `GEM\n  specs:\n${specs.join('')}\nDEPENDENCIES\n  rails\n` };
}
