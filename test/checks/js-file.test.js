import { expect, test } from 'vitest';
import { broken } from '../support/js-findings.js';

test('a script, a page and a style sheet that name removed files', () => {
  const files = {
    'package.json': '{ "scripts": { "seed": "tsx seed.ts" } }',
    'index.html': '<p>a &amp; b</p>\n<script type="module" src="/main.ts?a&amp;b"></script>',
    'app.css': 'body { background: url(paper.svg) }',
    'seed.ts': '1;',
    'main.ts': '2;',
    'paper.svg': '<svg/>',
  };
  expect(broken(files, { 'seed.ts': null, 'main.ts': null, 'paper.svg': null })).toEqual([
    'index.html:2 main.ts is gone',
    'app.css:1 paper.svg is gone',
    'package.json:1 seed.ts is gone',
  ]);
});

test('a module that moves away from the file that it reads', () => {
  const source = "fs.readFileSync(path.join(__dirname, 'mail.txt'));\n";
  expect(broken({ 'src/a.js': source, 'src/mail.txt': 'Hi' }, { 'src/a.js': null, 'lib/a.js': source })).toEqual([
    'lib/a.js:1 mail.txt no longer leads to src/mail.txt (likely)',
  ]);
});
