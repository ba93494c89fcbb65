// Lets a unit test import src/ directly, by doing for Vitest what scripts/build.js does for the bundle.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { define, root } from '../../scripts/bundle-options.js';
import { prismWithLargeStack } from '../../scripts/prism-wasm.js';

/** Stands in for dist/. It holds only the Ruby parser, and the installed packages resolve from it. */
const DIST = join(root, 'node_modules/.cache/kaskd-unit');
const LAZY_REQUIRE = /\brequire\(('\.\.?\/[^']+\.js')\)(?=\s+as\s+typeof\s+import)/g;

function writeRubyParser() {
  const draft = join(DIST, `prism.${process.pid}`);
  mkdirSync(DIST, { recursive: true });
  writeFileSync(draft, prismWithLargeStack());
  renameSync(draft, join(DIST, 'prism.wasm'));
}

/** Node cannot `require` TypeScript, so each lazily loaded module becomes an import. Line numbers stay as they are. */
function requiresAsImports(source) {
  const paths = [];
  const code = source.replace(LAZY_REQUIRE, (_, path) => `lazyModule${paths.push(path) - 1}`);
  const imports = paths.map((path, index) => `import * as lazyModule${index} from ${path};`);
  return paths.length > 0 ? { code: [code, ...imports].join('\n'), map: null } : undefined;
}

export const sourcePlugin = {
  name: 'kaskd-source',
  enforce: 'pre',
  config() {
    writeRubyParser();
    return { define: { ...define, KASKD_DIST: JSON.stringify(DIST) } };
  },
  transform: (source, id) => (id.endsWith('.ts') ? requiresAsImports(source) : undefined),
};
