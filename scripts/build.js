// Bundles src/ into dist/. `--quick` leaves out the type declarations.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toJsonSchema } from '@valibot/to-json-schema';
import { build } from 'esbuild';
import { define, root, shared } from './bundle-options.js';
import { prismWithLargeStack } from './prism-wasm.js';

const bundledPackages = new Set();

async function bundle(options) {
  const { metafile } = await build({ ...options, metafile: true });
  for (const input of Object.keys(metafile.inputs))
    bundledPackages.add(/.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
}

/** The licences of the bundled packages travel with their code. */
function licences() {
  const folders = [...bundledPackages].filter(Boolean).toSorted();
  const licenceIn = (folder) => {
    const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name} (${license})\n\n${file ? readFileSync(join(root, folder, file), 'utf8') : ''}`;
  };
  return folders.map(licenceIn).join('\n\n');
}

// The command is CommonJS because Node starts it sooner than an ES module.
const command = { ...shared, format: 'cjs', define: { ...define, KASKD_DIST: '__dirname' } };
await bundle({
  ...command,
  entryPoints: { start: 'src/cli/start.ts', cli: 'src/cli/main.ts', worker: 'src/cache/worker.ts' },
  outExtension: { '.js': '.cjs' },
});

await bundle({ ...command, entryPoints: { recorder: 'src/recorder/preload.ts' }, outExtension: { '.js': '.cjs' } });

await bundle({ ...command, entryPoints: { mcp: 'src/mcp/server.ts' }, outExtension: { '.js': '.cjs' }, minify: true });

// The same command again, for src/cli/start.ts to run as a script: small, ASCII, and with no `import()`.
await bundle({
  ...command,
  entryPoints: { hook: 'src/cli/main.ts' },
  minify: true,
  supported: { 'dynamic-import': false },
  banner: { js: '(function (module, require, __dirname) {' },
  footer: { js: '})' },
});

await bundle({
  ...shared,
  entryPoints: { index: 'src/index.ts', blast: 'src/blast/index.ts', 'config-schema': 'src/config/schema.ts' },
  format: 'esm',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  define,
  banner: {
    js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);
const KASKD_DIST = require('path').dirname(require('url').fileURLToPath(import.meta.url)).replace(/[\\\\/]chunks$/, '');`,
  },
});

await bundle({
  absWorkingDir: root,
  entryPoints: ['src/page/main.ts', 'src/page/styles.css', 'src/page/body.html'],
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  banner: { js: '/*! Includes D3, copyright Mike Bostock, under the ISC licence. */' },
  outdir: 'dist/page',
  logLevel: 'warning',
});

const { configSchema } = await import(pathToFileURL(join(root, 'dist/config-schema.js')));
writeFileSync(join(root, 'dist/prism.wasm'), prismWithLargeStack());
writeFileSync(join(root, 'dist/licences.txt'), licences());
writeFileSync(join(root, 'dist/schema.json'), `${JSON.stringify(toJsonSchema(configSchema()), null, 2)}\n`);

if (!process.argv.includes('--quick')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });
}
