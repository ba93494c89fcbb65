import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { hasChromium, pageOpener } from './support/browser.js';
import { createRepo, hasProgram } from './support/repo.js';

const openPage = pageOpener();

/** `.ci/run` installs Mermaid where NODE_PATH finds it. */
function mermaidScript() {
  try {
    return createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js');
  } catch {
    return undefined;
  }
}

const ODD = ['a "b" \\.ts', 'end.ts', '<b>&amp;#1;|x].ts', '`é`.ts'];
const importers = (names) => Object.fromEntries(names.map((name) => [name, "import 'core';"]));
const CORE = { 'core.ts': '', '.kaskdrc.json': { aliases: { core: 'core.ts' } } };
const small = () => createRepo({ ...CORE, ...importers(ODD) });
const large = () =>
  createRepo({
    ...CORE,
    'a/package.json': {},
    'b/package.json': {},
    ...importers(Array.from({ length: 600 }, (_, n) => `${n < 200 ? 'a' : 'b'}/m${n}.ts`)),
  });

const CASES = [
  ['odd names stay text', small, ['blast', 'core.ts'], ['core.ts', ...ODD]],
  ['a large radius is folded by pack', large, ['check', 'core.ts'], ['core.ts', 'a (200)', 'b (400)']],
  ['so is a large graph', large, ['graph'], ['core.ts', 'a (200)', 'b (400)']],
];

test.skipIf(!hasProgram('dot', '-V')).each(CASES)('in Graphviz, %s', (_, project, args, labels) => {
  const repo = project();
  const { objects, edges } = JSON.parse(
    repo.run('dot', ['-Tjson'], { input: repo.kaskd([...args, '--format', 'dot']).stdout }).stdout,
  );
  expect(objects.map((node) => node._ldraw_.find(({ text }) => text).text).toSorted()).toEqual(labels.toSorted());
  expect(edges).toHaveLength(labels.length - 1);
});

test.skipIf(!hasChromium || !mermaidScript()).each(CASES)('in Mermaid, %s', async (_, project, args, labels) => {
  const page = await openPage('about:blank');
  await page.addScriptTag({ path: mermaidScript() });
  const render = async (text) => (document.body.innerHTML = (await globalThis.mermaid.render('diagram', text)).svg);
  await page.evaluate(render, project().kaskd([...args, '--format', 'mermaid']).stdout);
  expect((await page.locator('.node').allTextContents()).toSorted()).toEqual(labels.toSorted());
});
