// Notes the project's files that a test reads as text or data.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { ownFile, pathOf } from './journal.js';

type Read = (...args: unknown[]) => unknown;

const READERS = /^(readFile|open|copyFile|cp)(Sync)?$|^createReadStream$/;
/** Node and the runners read each module that they load, its source map and its snapshots. */
const LOADER = /^node:|node_modules[\\/](@?jest|@?vite|source-map)/;

const RealError = Error;

/** The file whose code has called `callee`, passing over graceful-fs, which only hands calls on. */
function callerOf(callee: Read): string {
  const { prepareStackTrace, stackTraceLimit } = RealError;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(RealError, { prepareStackTrace: (_: Error, frames: unknown) => frames, stackTraceLimit: 5 });
  RealError.captureStackTrace(holder, callee);
  const files = holder.stack?.map((frame) => frame.getFileName() ?? '') ?? [];
  Object.assign(RealError, { prepareStackTrace, stackTraceLimit });
  return files.find((file) => !file.includes('graceful-fs')) ?? '';
}

export function watchReads(onRead: (file: string) => void): void {
  for (const owner of [fs, fs.promises] as unknown as Record<string, Read>[])
    for (const name of Object.keys(owner).filter((each) => READERS.test(each))) {
      const apply = (read: Read, self: unknown, args: unknown[]) => {
        const path = typeof args[0] === 'string' ? args[0] : (args[0] as URL | undefined)?.href;
        const file = typeof path === 'string' ? ownFile(resolve(pathOf(path))) : undefined;
        if (file !== undefined && !LOADER.test(callerOf(apply as Read))) onRead(file);
        return Reflect.apply(read, self, args);
      };
      owner[name] = new Proxy(owner[name]!, { apply });
    }
  syncBuiltinESMExports();
}
