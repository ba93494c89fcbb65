// Parses for extract.ts: as a thread that takes batches from a queue, or as a process that reads one from stdin.
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { extractBatch, extractHere, takeBatches, type Queue, type WorkerMessage } from './extract.js';

if (parentPort) {
  const queue = workerData as Queue;
  for (const batch of takeBatches(queue)) {
    const facts = extractBatch(queue.blobs, queue.batches[batch]!).map((each) => JSON.stringify(each));
    parentPort.postMessage([batch, facts] satisfies WorkerMessage, []);
  }
} else {
  process.stdout.write(
    JSON.stringify(extractHere(...(deserialize(readFileSync(0)) as Parameters<typeof extractHere>))),
  );
}
