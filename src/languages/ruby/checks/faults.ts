// What the search for broken calls works on, and what it finds.
import type { BrokenReference } from '../../../graph/findings.js';
import type { Classes } from './lineage.js';
import type { Method } from './lookup.js';

/** The classes on both sides of the change. */
export interface Versions {
  old: Classes;
  now: Classes;
}

export interface Fault extends Pick<BrokenReference, 'certainty'> {
  /** What answered before. */
  method: Method;
  /** Undefined when the method is gone. */
  reason?: string;
  /** The other files whose change may be the cause. */
  files?: string[];
}
