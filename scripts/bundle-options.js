// What every bundle for Node is built with.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fasterPrism, leanCosmiconfig, leanHtmlparser } from './bundle-patches.js';
import { STACK_END } from './prism-wasm.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Identifies this build in the cache, so that changing an extractor needs no manual version bump. */
function buildId() {
  const hash = createHash('sha256').update(JSON.stringify(manifest));
  const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => /\.(ts|json)$/.test(file));
  for (const file of sources.toSorted()) hash.update(readFileSync(join(root, 'src', file)));
  for (const file of ['build.js', 'bundle-options.js', 'bundle-patches.js', 'prism-wasm.js'])
    hash.update(readFileSync(join(root, 'scripts', file)));
  return hash.digest('hex').slice(0, 12);
}

export const define = {
  KASKD_VERSION: JSON.stringify(manifest.version),
  KASKD_BUILD: JSON.stringify(buildId()),
  KASKD_PRISM_STACK_END: String(STACK_END),
};
export const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: ['ora', 'simple-git', 'husky', 'typescript'],
  outdir: 'dist',
  logLevel: 'warning',
  plugins: [fasterPrism, leanCosmiconfig, leanHtmlparser],
};
