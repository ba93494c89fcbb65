/**
 * How much of a file an edit touches, from the least to the most:
 * - `layout`: only formatting, and comments that no tool obeys.
 * - `typed bodies`: only the bodies of functions whose return type is written out, so no type changes.
 * - `bodies`: only the bodies of functions. An inferred return type may change.
 */
export type EditScope = 'layout' | 'typed bodies' | 'bodies' | 'any';
