// Renders the result of `check`, `audit`, `blast` or `graph`, and sends it to stdout, a file or a browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { KaskdError, messageOf } from '../runtime/errors.js';
import type { Page, Picture } from '../impact/picture.js';
import { renderDot, renderMermaid } from '../report/diagram.js';
import { printable, shellWord } from '../report/escape.js';
import { renderHtml } from '../report/html.js';
import { styleFor, type Style } from '../report/style.js';
import type { Invocation, Option } from './command.js';
import { kaskdCommand, styleOf } from './context.js';
import { launcher } from '../install/launcher.js';
import { jsonText, STDERR, STDOUT, write } from './output.js';

export const PICTURE_FORMATS = ['html', 'mermaid', 'dot'];

export const DELIVERY_OPTIONS: Record<string, Option> = {
  output: { value: 'FILE', short: 'o', help: 'Save the result there. A name in .html implies --format html' },
  open: { help: 'Open the HTML report in a browser' },
};

export function formatOf(input: Invocation): string {
  const wantsPage = input.flag('open') || (!input.text('format') && /\.html?$/.test(input.text('output') ?? ''));
  if (wantsPage && (input.text('format') ?? 'html') !== 'html') throw new KaskdError('--open needs --format html.');
  return wantsPage ? 'html' : input.format;
}

/** The command that runs the tests of a page. A page is sent on, so it does not name this machine's copy of kaskd. */
export function testsCommand(input: Invocation, selection: string[]): string {
  const command = kaskdCommand(input, 'tests', ...selection, '--run');
  return launcher().some(isAbsolute) ? command.replace(launcher().map(shellWord).join(' '), 'kaskd') : command;
}

/** The formats of one result. Only the requested one is computed. */
export interface Views {
  json(): object;
  text(style: Style): string;
  markdown?(): string;
  sarif?(): string;
  picture?(): Picture;
  page?(): Page;
}

export function render(input: Invocation, { json, text, markdown, sarif, picture, page }: Views): string {
  const asset = (name: string) => readFileSync(join(KASKD_DIST, 'page', name), 'utf8');
  const assets = () => ({ markup: asset('body.html'), script: asset('main.js'), styles: asset('styles.css') });
  const renderers: Record<string, (() => string) | undefined> = {
    text: () => text(input.text('output') ? styleFor(false) : styleOf(STDOUT)),
    json: () => jsonText(json()),
    markdown,
    sarif,
    mermaid: picture && (() => renderMermaid(picture())),
    dot: picture && (() => renderDot(picture())),
    html: page && (() => renderHtml(page(), assets())),
  };
  const renderer = renderers[formatOf(input)];
  if (!renderer) throw new KaskdError(`This command has no ${formatOf(input)} format.`);
  return renderer();
}

async function openInBrowser(path: string): Promise<void> {
  const program =
    process.env.BROWSER ||
    (({ darwin: 'open', win32: 'explorer' } as Record<string, string>)[process.platform] ?? 'xdg-open');
  const child = spawn(program, [path], { stdio: 'ignore', detached: true });
  child.unref();
  await once(child, 'spawn').catch(() =>
    write(STDERR, `kaskd  ${printable(program)} could not be started. Open the file yourself.\n`),
  );
}

export async function deliver(input: Invocation, text: string): Promise<void> {
  const path =
    input.text('output') ?? (input.flag('open') ? join(mkdtempSync(join(tmpdir(), 'kaskd-')), 'report.html') : '-');
  if (path === '-') return write(STDOUT, text);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new KaskdError(`${path} cannot be written: ${messageOf(error)}`);
  }
  write(STDERR, `kaskd  Saved ${printable(path)}\n`);
  if (input.flag('open')) await openInBrowser(resolve(path));
}
