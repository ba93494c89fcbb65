// Adds the action's script to a built dist/. The ordinary build leaves it out, since it calls the network.
import { build } from 'esbuild';
import { define, shared } from '../scripts/bundle-options.js';

await build({
  ...shared,
  entryPoints: { action: 'action/main.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { ...define, KASKD_DIST: '__dirname' },
});
