// The answer that each language's model gives to "what does this reference mean in this snapshot?".
import type { Certainty } from '../graph/findings.js';

export type Resolution<Definition> =
  /** The repository defines it. `likely`: part of the way there is a guess, such as a class told by a variable's name. */
  | { status: 'found'; definition: Definition; certainty: Certainty }
  /** Nothing can answer it. `likely`: something that kaskd cannot follow might, though nothing suggests that it does. */
  | { status: 'missing'; certainty: Certainty }
  /** A library, `method_missing` or a computed name may answer it. */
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
