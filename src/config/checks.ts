// The `checks` key of the config.
import { ALL_IDS, isCheckId } from '../graph/findings.js';
import { didYouMean } from '../text/suggest.js';
import type { Config } from './types.js';

/** An unknown id is no error, so that a team can share a config while some of its members have an older release. */
export const unknownCheckNotes = ({ checks }: Config): string[] =>
  Object.keys(checks)
    .filter((id) => !isCheckId(id))
    .map((id) => {
      const advice = didYouMean(id, ALL_IDS) || ` This release of kaskd knows: ${ALL_IDS.join(', ')}.`;
      return `The config's "checks.${id}" names no known check, and has no effect.${advice}`;
    });
