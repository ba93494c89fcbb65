// Turns a blob into facts, with the parser of its dialect.
import { MAX_FILE_BYTES, type Blob } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { decodeText } from '../text/decode.js';
import { lineFinder } from '../text/lines.js';
import { ALL_LANGUAGES } from './index.js';
import type { Dialect, ParseRequest } from './language.js';
import { isStackOverflow, ParserFault, TooDeep } from './limits.js';
import { previousVersionOf, type PreviousVersion } from './partial-parse.js';
import type { SettingsFacts } from './settings.js';

export const MISSING = 'its content is not available (a partial clone, or an unreadable file)';
const PARSER_FAILED = 'the parser failed on it';

/** Whether a problem may be gone on the next run, so that the cache must not keep it. */
export const hasTemporaryProblem = ({ problem }: Facts): boolean => problem === MISSING || problem === PARSER_FAILED;

function parserOf(dialect: Dialect) {
  const language = ALL_LANGUAGES.find(({ parser }) => parser.dialects.includes(dialect));
  if (!language) throw new Error(`No language has the dialect ${dialect}.`);
  return language.parser;
}

function extractSource(source: string, dialect: Dialect, previous?: PreviousVersion): Facts {
  const { extract, markup } = parserOf(dialect);
  const facts = extract(source, dialect, previous);
  const marker = source.includes('<<<<<<< ') ? /^<{7} .*\n[^]*?^={7}\n[^]*?^>{7} /m.exec(source) : null;
  // In code that parses, the markers are inside a string or a comment.
  if (!marker || !(facts.problem || markup.includes(dialect))) return facts;
  return { ...facts, problem: `merge conflict markers at line ${lineFinder(source)(marker.index)}` };
}

/** What cannot be read gives facts that hold only a `problem`. A parser that fails to load is an error. */
function withText(blob: Blob, work: (text: string) => Facts): Facts {
  if (blob === 'missing') return { problem: MISSING };
  if (blob === 'too large') return { problem: `larger than ${MAX_FILE_BYTES / 2 ** 20} MiB` };
  try {
    return work(decodeText(blob));
  } catch (error) {
    if (error instanceof TooDeep || isStackOverflow(error)) return { problem: new TooDeep().message };
    if (error instanceof ParserFault) return { problem: PARSER_FAILED };
    throw error;
  }
}

export const extractFacts = (blob: Blob, dialect: Dialect, previous?: PreviousVersion): Facts =>
  withText(blob, (text) => {
    if (dialect === 'settings') return { text } as SettingsFacts;
    return text.slice(0, 512).includes('\0') ? { problem: 'not a text file' } : extractSource(text, dialect, previous);
  });

export function readAs(request: ParseRequest, blobOf: (oid: string) => Blob): Facts {
  const { oid, dialect, detail, previousOid } = request;
  if (!detail) return extractFacts(blobOf(oid), dialect, previousVersionOf(request, blobOf));
  const { extractSites, describeEdit } = parserOf(dialect);
  return withText(blobOf(oid), (text) =>
    detail === 'sites'
      ? extractSites(text, dialect)
      : withText(previousOid ? blobOf(previousOid) : 'missing', (old) => describeEdit(old, text, dialect)),
  );
}
