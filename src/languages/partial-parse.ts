// Parsing only the edited part of a large file.
//
// A parser may return a `parserState` with a file's facts. The cache stores it apart, since few runs need it. When the
// file's next version is parsed, the parser gets that state back with the old source. This saves time and alters no
// fact.
import type { Blob } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { decodeText } from '../text/decode.js';

export interface PreviousVersion {
  source: string;
  parserState: string;
}

/** Facts as a parser returns them, or a request as a parser receives it. */
export type WithParserState<T> = T & { parserState?: string };

/** What this file needs of a `ParseRequest`, and of the cache's store. */
type Request = { oid: string; dialect: string; previousOid?: string };
type Store = { get(key: string): string | undefined; put(key: string, value: string): void };

const keyOf = (oid: string, dialect: string) => `${oid}.${dialect}.state`;

/** Stores the state that came with some facts, and returns the facts without it. */
export function storeParserState(parsed: WithParserState<Facts>, { oid, dialect }: Request, store?: Store): Facts {
  const { parserState, ...facts } = parsed;
  if (parserState === undefined) return parsed;
  store?.put(keyOf(oid, dialect), parserState);
  return facts;
}

/**
 * Adds the previous version's state to a request. If there is none, the request no longer asks for the previous blob.
 */
export function withParserState({ oid, dialect, previousOid }: Request, store?: Store): WithParserState<Request> {
  const parserState = previousOid && store?.get(keyOf(previousOid, dialect));
  return parserState ? { oid, dialect, previousOid, parserState } : { oid, dialect };
}

export function previousVersionOf(
  { previousOid, parserState }: WithParserState<Request>,
  blobOf: (oid: string) => Blob,
): PreviousVersion | undefined {
  if (!previousOid || !parserState) return undefined;
  const blob = blobOf(previousOid);
  return typeof blob === 'string' ? undefined : { source: decodeText(blob), parserState };
}
