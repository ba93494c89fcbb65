// What a reference means in one snapshot, according to a language's model.
import type { Certainty } from '../graph/findings.js';

export type Resolution<Definition> =
  /** The repository defines it. `likely`: this rests on a guess, such as a class inferred from a variable's name. */
  | { status: 'found'; definition: Definition; certainty: Certainty }
  /** Nothing defines it. `likely`: code that kaskd cannot follow could define it, but there is no sign of that. */
  | { status: 'missing'; certainty: Certainty }
  /** A library, `method_missing` or a computed name may define it. */
  | { status: 'unknown' };

export const UNKNOWN = { status: 'unknown' } as const;

export const found = <D>(definition: D, certainty: Certainty = 'certain'): Resolution<D> => ({
  status: 'found',
  definition,
  certainty,
});

export const missing = (certainty: Certainty = 'certain') => ({ status: 'missing', certainty }) as const;

export const definitionIn = <D>(resolution: Resolution<D> | undefined): D | undefined =>
  resolution?.status === 'found' ? resolution.definition : undefined;
