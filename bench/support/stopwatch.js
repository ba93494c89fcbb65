// Runs a command, and writes its milliseconds to descriptor 3. A large process is slow to start another, and would add
// the same time to the floor and to each case, which flatters their ratio.
import { spawnSync } from 'node:child_process';
import { writeSync } from 'node:fs';

const [program, ...args] = process.argv.slice(2);
const started = performance.now();
const { status } = spawnSync(program, args, { stdio: 'inherit' });
writeSync(3, String(performance.now() - started));
process.exitCode = status ?? 2;
