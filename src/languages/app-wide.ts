// The changes that touch every request, in all languages.
import type { Sides } from '../graph/both-sides.js';
import type { Change } from '../graph/change.js';
import type { AppWide } from '../graph/findings.js';
import { ALL_LANGUAGES } from './index.js';

export function appWideAmong(changes: Change[], sides: Sides): AppWide[] {
  return changes.flatMap((change) => {
    const reason = ALL_LANGUAGES.map((language) => language.impact.appWide(change, sides)).find(Boolean);
    return reason ? { file: change.file, reason } : [];
  });
}
