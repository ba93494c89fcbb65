// Reads and parses the blobs whose facts are not known yet, on several threads when there are many.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readBlobs, type BlobSource } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import type { ParseRequest } from '../languages/language.js';
import { readAs } from '../languages/extract.js';
import { NoAddressSpace, TRIAL_STACK_MB } from '../languages/limits.js';
import { KaskdError } from '../runtime/errors.js';
import { tookPath } from './paths-taken.js';

/** The requests of one run, in batches. Threads take the next batch by counting up `next`. */
export interface Queue {
  blobs: BlobSource;
  batches: ParseRequest[][];
  next: Int32Array;
}

/** What a worker posts for each batch: its position, and each request's facts as JSON. */
export type WorkerMessage = [batch: number, facts: string[]];

/** The facts come as JSON if a worker parsed them. */
type Receiver = (request: ParseRequest, facts: Facts | string) => void;

/** Each batch costs a git process, and small ones keep the threads evenly loaded. */
const batchSizeFor = (requests: number) => Math.min(250, Math.max(40, Math.ceil(requests / 10)));
/** A thread takes about as long to start and warm up as this many files take to parse. */
const FILES_PER_THREAD = 300;
const MAX_WORKERS = 3;

export function extractHere(blobs: BlobSource, requests: ParseRequest[]): Facts[] {
  for (const { dialect, detail = '' } of requests) tookPath(`parse ${dialect}${detail}`);
  const oids = [...new Set(requests.flatMap(({ oid, previousOid }) => (previousOid ? [oid, previousOid] : oid)))];
  const contents = new Map(readBlobs(blobs, oids).map((blob, at) => [oids[at], blob]));
  return requests.map((request) => readAs(request, (oid) => contents.get(oid) ?? 'missing'));
}

/** Node reserves 10 GB of addresses for WebAssembly, unless it starts with this flag. `ulimit -v` may allow fewer. */
function extractInChild(blobs: BlobSource, requests: ParseRequest[]): Facts[] {
  const input = process.getBuiltinModule('node:v8').serialize([blobs, requests]);
  const args = ['--disable-wasm-trap-handler', join(KASKD_DIST, 'worker.cjs')];
  const { status, stdout } = spawnSync(process.execPath, args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status === 0) return JSON.parse(stdout) as Facts[];
  throw new KaskdError('The Ruby parser cannot get the memory that it needs. Raise the limit of "ulimit -v".');
}

let lacksAddressSpace = false;

export function extractBatch(blobs: BlobSource, requests: ParseRequest[]): Facts[] {
  try {
    if (!lacksAddressSpace) return extractHere(blobs, requests);
  } catch (error) {
    if (!(error instanceof NoAddressSpace)) throw error;
    lacksAddressSpace = true;
  }
  return extractInChild(blobs, requests);
}

export function* takeBatches({ batches, next }: Queue): Generator<number> {
  for (let batch; (batch = Atomics.add(next, 0, 1)) < batches.length;) yield batch;
}

export async function extractAll(blobs: BlobSource, requests: ParseRequest[], receive: Receiver): Promise<void> {
  const size = requests.length < FILES_PER_THREAD ? FILES_PER_THREAD : batchSizeFor(requests.length);
  const batches = Array.from({ length: Math.ceil(requests.length / size) }, (_, batch) =>
    requests.slice(batch * size, (batch + 1) * size),
  );
  const open = new Set(batches.keys());
  const complete = (batch: number) => {
    extractBatch(blobs, batches[batch]!).forEach((facts, position) => receive(batches[batch]![position]!, facts));
    open.delete(batch);
  };
  if (requests.length < FILES_PER_THREAD) return open.forEach(complete);

  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const cores = process.getBuiltinModule('node:os').availableParallelism();
  const queue: Queue = { blobs, batches, next: new Int32Array(new SharedArrayBuffer(4)) };
  const workers = Array.from(
    { length: Math.min(cores - 1, MAX_WORKERS, Math.floor(requests.length / FILES_PER_THREAD)) },
    () => {
      const worker = new Worker(join(KASKD_DIST, 'worker.cjs'), {
        workerData: queue,
        execArgv: [],
        resourceLimits: { stackSizeMb: 2 * TRIAL_STACK_MB },
      });
      worker.on('message', ([batch, facts]: WorkerMessage) => {
        facts.forEach((json, position) => receive(batches[batch]![position]!, json));
        open.delete(batch);
      });
      // A failed worker's batch stays open, and is done on this thread below.
      return new Promise((resolve) => worker.on('error', () => {}).on('exit', resolve));
    },
  );
  for (const batch of takeBatches(queue)) {
    complete(batch);
    await new Promise(setImmediate);
  }
  await Promise.all(workers);
  open.forEach(complete);
}
