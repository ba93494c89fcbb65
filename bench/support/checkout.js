// A scratch copy of a checkout, so that a benchmark can edit and commit without touching the original.
import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { git, run, scratchFolder } from './command.js';

/** The copy borrows the original's objects and its node_modules. */
export function scratchCheckout(root) {
  const copy = scratchFolder();
  const objects = git(root, 'rev-parse', '--path-format=absolute', '--git-path', 'objects');
  git(copy, 'init', '-q', '-b', 'main');
  git(copy, 'config', 'user.name', 'Bench');
  git(copy, 'config', 'user.email', 'bench@example.com');
  writeFileSync(join(copy, '.git/objects/info/alternates'), objects);
  writeFileSync(join(copy, '.git/info/exclude'), 'node_modules\n');
  git(copy, 'update-ref', 'HEAD', git(root, 'rev-parse', 'HEAD'));
  git(copy, 'read-tree', 'HEAD');
  // This fails for the blobs that a partial clone lacks, and checks out the others.
  run('git', ['checkout-index', '-a', '-u'], { cwd: copy });
  for (const manifest of git(copy, 'ls-files', 'package.json', '*/package.json').split('\n')) {
    const modules = join(dirname(manifest), 'node_modules');
    if (existsSync(join(root, modules)) && !existsSync(join(copy, modules)))
      symlinkSync(join(root, modules), join(copy, modules));
  }
  return copy;
}
