// Facts by blob id: from memory, else from the store, else by parsing.
import type { BlobSource } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { mayPass } from '../languages/extract.js';
import { extractAll, extractBatch, type Job, type Receiver } from './extract.js';
import { openFactStore } from './fact-store.js';

export type Progress = (done: number, total: number) => void;

export interface FactCache {
  get(job: Job): Facts;
  /** For what is large and mostly read once, such as a file's sites. It adds nothing to what stays in memory. */
  getAll(jobs: Job[]): Facts[];
  /** Parses in bulk what `get` would otherwise parse one file at a time. */
  prepare(jobs: Job[], progress?: Progress): Promise<void>;
  /** Stores what was parsed. `liveJobs` names the facts worth keeping when space is short. */
  close(liveJobs: () => Job[]): void;
}

const keyOf = ({ oid, dialect, detail, since = '' }: Job) => `${oid}.${dialect}${detail ? `.${detail}${since}` : ''}`;

const reusableKeyOf = (oid: string, { dialect }: Job) => `${oid}.${dialect}.reusable`;

export function openFactCache(blobs: BlobSource, folder: string | undefined): FactCache {
  const store = folder === undefined ? undefined : openFactStore(folder);
  const memory = new Map<string, Facts>();

  const receive: Receiver = (job, parsed, json) => {
    const { reusable, ...facts } = parsed ?? (JSON.parse(json!) as Facts);
    memory.set(keyOf(job), facts);
    if (reusable) store?.put(reusableKeyOf(job.oid, job), reusable);
    if (!mayPass(facts)) store?.put(keyOf(job), json && !reusable ? json : JSON.stringify(facts));
  };

  /** The earlier blob is read only if something was kept of it. */
  function withReusable({ since, ...job }: Job): Job {
    const reusable = since && store?.get(reusableKeyOf(since, job));
    return reusable ? { ...job, since, reusable } : job;
  }

  function get(job: Job): Facts {
    const key = keyOf(job);
    if (!memory.has(key)) {
      const json = store?.get(key);
      if (json === undefined) receive(job, extractBatch(blobs, [job])[0]);
      else memory.set(key, JSON.parse(json) as Facts);
    }
    return memory.get(key)!;
  }

  function unknownAmong(jobs: Job[]): Job[] {
    const byKey = new Map(jobs.map((job) => [keyOf(job), job]));
    return [...byKey].filter(([key]) => !memory.has(key) && !store?.has(key)).map(([, job]) => job);
  }

  return {
    get,
    getAll(jobs) {
      const passing = jobs.map(keyOf).filter((key) => !memory.has(key));
      const unknown = unknownAmong(jobs);
      if (unknown.length > 0) extractBatch(blobs, unknown).forEach((facts, at) => receive(unknown[at]!, facts));
      const all = jobs.map(get);
      for (const key of passing) memory.delete(key);
      return all;
    },
    async prepare(jobs, progress) {
      const unknown = unknownAmong(jobs).map(withReusable);
      let done = 0;
      await extractAll(blobs, unknown, (...result) => {
        receive(...result);
        progress?.(++done, unknown.length);
      });
    },
    close(liveJobs) {
      store?.close(() => liveJobs().map(keyOf));
    },
  };
}
