import { spawnSync } from 'node:child_process';
import type * as Oxc from 'oxc-parser';
import { wrap } from 'oxc-parser/src-js/wrap.js';
import { lazy } from '../../../graph/collections.js';
import { pathOfInstalled, requireInstalled } from '../../../runtime/installed.js';
import { MAX_NESTING, ParserFault, TooDeep, TRIAL_STACK_MB } from '../../limits.js';
import { depthEstimate } from './depth.js';

export type ParserLanguage = NonNullable<Oxc.ParserOptions['lang']>;

const wholePackage = lazy(() => requireInstalled<typeof Oxc>('oxc-parser'));

/**
 * The package is an ES module that loads much else, so its native part is tried first under its usual name. Where
 * that fails, the package knows how to find it.
 */
const parser = lazy((): typeof Oxc.parseSync => {
  const abi = ({ linux: '-gnu', win32: '-msvc' } as Record<string, string>)[process.platform] ?? '';
  try {
    const native = requireInstalled<typeof Oxc>(
      `@oxc-parser/binding-${process.platform}-${process.arch}${abi}`,
      'oxc-parser',
    );
    return (...args) => wrap(native.parseSync(...args));
  } catch {
    return wholePackage().parseSync;
  }
});

const optionsFor = (lang: ParserLanguage): Oxc.ParserOptions => ({ lang, astType: 'ts', preserveParens: false });

const TRIAL = `const [parser, options] = process.argv.slice(1);
const workerData = [parser, require('fs').readFileSync(0, 'utf8'), JSON.parse(options)];
const parse = "const [p, ...rest] = require('worker_threads').workerData; require(p).parseSync('module', ...rest);";
new (require('worker_threads').Worker)(parse, { eval: true, workerData, resourceLimits: { stackSizeMb: ${TRIAL_STACK_MB} } });`;

/** How a process ends when it runs out of stack. Windows has an exit code for it. */
const OVERFLOWS = new Set<unknown>(['SIGSEGV', 'SIGBUS', 'SIGILL', 0xc00000fd]);

/**
 * The native parser recurses, and running out of stack there kills the process. So a source that may be very deep is
 * parsed in a process of its own first, on a stack that is smaller than that of any thread which parses it afterwards.
 */
function tryParsing(source: string, lang: ParserLanguage): void {
  const args = ['-e', TRIAL, pathOfInstalled('oxc-parser'), JSON.stringify(optionsFor(lang))];
  const { status, signal } = spawnSync(process.execPath, args, {
    input: source,
    stdio: ['pipe', 'ignore', 'ignore'],
    timeout: 20_000,
  });
  if (status !== 0) throw OVERFLOWS.has(signal ?? status) ? new TooDeep() : new ParserFault();
}

/**
 * Reading the tree straight from the parser's memory is three times as fast, but takes as long to load as this much
 * source.
 */
const RAW_TRANSFER_FROM = 240_000;
let parsedLength = 0;
let hasRawTransfer = true;

function parseRaw(source: string, lang: ParserLanguage): Oxc.ParseResult | undefined {
  try {
    return wholePackage().parseSync('module', source, { ...optionsFor(lang), rawTransfer: true } as Oxc.ParserOptions);
  } catch {
    // It reserves gigabytes of address space, which a system may refuse.
    hasRawTransfer = false;
    return undefined;
  }
}

/** The parse result for a file with no code, such as a style sheet. It saves loading the parser. */
const NO_CODE = { program: { body: [] }, module: { staticImports: [], staticExports: [] }, comments: [], errors: [] };

export function parseJs(source: string, lang: ParserLanguage): Oxc.ParseResult {
  if (source === '') return NO_CODE as unknown as Oxc.ParseResult;
  // A run of spaces, such as an emptied function, adds neither depth nor nodes.
  const dense = source.replace(/ {2,}/g, ' ');
  if (dense.length > 2 * MAX_NESTING && depthEstimate(dense) > 2 * MAX_NESTING) tryParsing(source, lang);
  parsedLength += dense.length;
  const raw = hasRawTransfer && parsedLength > RAW_TRANSFER_FROM ? parseRaw(source, lang) : undefined;
  return raw ?? parser()('module', source, optionsFor(lang));
}
