// The README's commands and output, and the docs' examples, are run as they are written.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds } from './support/hooks.js';
import { at, fixtureRepo, PROJECT } from './support/repo.js';

const project = at(PROJECT);
const blocks = (page, language) =>
  Array.from(project.read(page).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g')), ([, text]) => text);

/** The Rails fixture, with this checkout as its kaskd. test/packaged.test.js covers the real installs. */
function app() {
  const repo = fixtureRepo('rails-app');
  mkdirSync(join(repo.dir, 'node_modules'));
  symlinkSync(PROJECT, join(repo.dir, 'node_modules/kaskd'));
  return repo.write({ '.git/info/exclude': 'node_modules' });
}

test("the README's commands work, and its output is real", () => {
  const repo = app().commit({ 'package.json': { devDependencies: { kaskd: 'git+https://git.example/kaskd.git#1' } } });
  repo.write({ 'node_modules/.bin/kaskd': '' });
  const edit = (file, from, to) => ({ [file]: repo.read(file).replace(from, to) });
  repo.git('switch', '-qc', 'topic');
  repo.commit(edit('packs/billing/app/services/billing/tax_service.rb', '0.20r', '0.21r'));
  const commands = blocks('README.md', 'sh')
    .join('')
    .match(/(?<=^npx kaskd )[^#\n]+/gm);
  expect(commands).toHaveLength(7);
  for (const command of commands) succeeds(repo.kaskd(command.trim().split(' ')));
  expect(repo.read('report.html')).toContain('26 services affected');

  const [slip, blocked] = blocks('README.md', 'text').map((text) => text.slice(text.indexOf('\n') + 1));
  repo.write(edit('packs/reporting/app/services/reporting/csv_export_service.rb', 'rows.map', 'rwos.map'));
  expect(repo.run('git', ['commit', '-qam', 'Tidy the export']).stderr).toBe(slip);
  repo.write(edit('packs/pricing/app/services/pricing/rounding_service.rb', 'half: :even', 'half: :up'));
  expect(repo.run('git', ['commit', '-qam', 'Round halves up']).stderr).toBe(blocked);
});

test.each([...blocks('docs/library.md', 'js').entries()])(
  'library example %i prints what its comments say',
  (_, code) => {
    const { stdout } = succeeds(app().run(process.execPath, ['--input-type=module', '-e', code]));
    expect(stdout.trimEnd().split('\n')).toEqual(code.match(/(?<=; \/\/ ).*/g));
  },
);

test('the example of kaskd/blast prints a count', () => {
  const [code] = blocks('docs/charter.md', 'js');
  const repo = app().write({ 'a.js': '', 'b.js': "import './a.js';" });
  expect(succeeds(repo.run(process.execPath, ['--input-type=module', '-e', code])).stdout).toBe('1\n');
});

test('every link between the pages leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(PROJECT, 'docs'), { recursive: true })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const links = pages.flatMap((page) =>
    (project.read(page).match(/(?<=\]\()(?!http|#)[^)#]+/g) ?? []).map((target) => join(dirname(page), target)),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((link) => !existsSync(join(PROJECT, link)))).toEqual([]);
});
