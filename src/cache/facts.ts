// Facts by blob id: from memory, else from the store, else by parsing.
import type { BlobSource } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { hasTemporaryProblem } from '../languages/extract.js';
import type { ParseRequest } from '../languages/language.js';
import { storeParserState, withParserState } from '../languages/partial-parse.js';
import { extractAll, extractBatch } from './extract.js';
import { openFactStore } from './fact-store.js';

export type Progress = (done: number, total: number) => void;

export interface FactCache {
  get(request: ParseRequest): Facts;
  /** For facts that are large and used once, such as a file's call sites. They do not stay in memory. */
  getAll(requests: ParseRequest[]): Facts[];
  /** Parses in bulk what `get` would otherwise parse one file at a time. */
  prepare(requests: ParseRequest[], progress?: Progress): Promise<void>;
  /** The same on this thread, for a caller that cannot wait. */
  prepareNow(requests: ParseRequest[]): void;
  /** Stores what was parsed. `liveRequests` names the facts worth keeping when space is short. */
  close(liveRequests: () => ParseRequest[]): void;
}

const BATCH_SIZE = 200;
/** The call sites of this many files at once are not stored. In an audit they would fill the memory, and then the cache. */
const MANY_DETAILS = 50;

const keyOf = ({ oid, dialect, detail, previousOid = '' }: ParseRequest) =>
  `${oid}.${dialect}${detail ? `.${detail}${previousOid}` : ''}`;

export function openFactCache(blobs: BlobSource, folder: string | undefined): FactCache {
  const store = folder === undefined ? undefined : openFactStore(folder);
  const memory = new Map<string, Facts>();

  const receive = (request: ParseRequest, parsed: Facts | string): Facts => {
    const json = typeof parsed === 'string' ? parsed : undefined;
    const extracted = typeof parsed === 'string' ? (JSON.parse(parsed) as Facts) : parsed;
    const facts = storeParserState(extracted, request, store);
    memory.set(keyOf(request), facts);
    if (!hasTemporaryProblem(facts))
      store?.put(keyOf(request), json && facts === extracted ? json : JSON.stringify(facts));
    return facts;
  };

  function get(request: ParseRequest): Facts {
    const key = keyOf(request);
    const known = memory.get(key);
    if (known) return known;
    const json = store?.get(key);
    if (json === undefined) return receive(request, extractBatch(blobs, [request])[0]!);
    const facts = JSON.parse(json) as Facts;
    memory.set(key, facts);
    return facts;
  }

  const parse = (requests: ParseRequest[]) =>
    extractBatch(blobs, requests).forEach((facts, at) => receive(requests[at]!, facts));

  function unknownAmong(requests: ParseRequest[]): ParseRequest[] {
    const byKey = new Map(requests.map((request) => [keyOf(request), request]));
    return [...byKey].filter(([key]) => !memory.has(key) && !store?.has(key)).map(([, request]) => request);
  }

  return {
    get,
    getAll(requests) {
      const temporary = requests.map(keyOf).filter((key) => !memory.has(key));
      const unknown = unknownAmong(requests);
      if (unknown.length >= MANY_DETAILS && unknown.every(({ detail }) => detail))
        extractBatch(blobs, unknown).forEach((facts, at) => memory.set(keyOf(unknown[at]!), facts));
      else if (unknown.length > 0) parse(unknown);
      const all = requests.map(get);
      for (const key of temporary) memory.delete(key);
      return all;
    },
    async prepare(requests, progress) {
      const unknown = unknownAmong(requests).map((request) => withParserState(request, store));
      let done = 0;
      await extractAll(blobs, unknown, (...result) => {
        receive(...result);
        progress?.(++done, unknown.length);
      });
    },
    prepareNow(requests) {
      const unknown = unknownAmong(requests);
      while (unknown.length > 0) parse(unknown.splice(0, BATCH_SIZE));
    },
    close(liveRequests) {
      store?.close(() => liveRequests().map(keyOf));
    },
  };
}
