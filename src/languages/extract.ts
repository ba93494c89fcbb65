import { MAX_FILE_BYTES, type Blob } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { decodeText } from '../text/decode.js';
import { lineFinder } from '../text/lines.js';
import { ALL_LANGUAGES } from './index.js';
import type { Dialect, Earlier, Reading } from './language.js';
import { isStackOverflow, ParserFault, TooDeep } from './limits.js';
import type { SettingsFacts } from './settings.js';

export const MISSING = 'its content is not available (a partial clone, or an unreadable file)';
const PARSER_FAILED = 'the parser failed on it';

/** Whether a problem may be gone on the next run, so that the cache must not keep it. */
export const mayPass = ({ problem }: Facts): boolean => problem === MISSING || problem === PARSER_FAILED;

const languageOf = (dialect: Dialect) => ALL_LANGUAGES.find(({ parser }) => parser.dialects.includes(dialect))!;

function extractSource(source: string, dialect: Dialect, earlier?: Earlier): Facts {
  const facts = languageOf(dialect).parser.extract(source, dialect, earlier);
  const marker = source.includes('<<<<<<< ') ? /^<{7} .*\n[^]*?^={7}\n[^]*?^>{7} /m.exec(source) : null;
  if (!marker || !facts.problem) return facts;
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

export const extractFacts = (blob: Blob, dialect: Dialect, earlier?: Earlier): Facts =>
  withText(blob, (text) => {
    if (dialect === 'settings') return { text } as SettingsFacts;
    return text.slice(0, 512).includes('\0') ? { problem: 'not a text file' } : extractSource(text, dialect, earlier);
  });

export function readAs({ oid, dialect, detail, since, reusable }: Reading, blobOf: (oid: string) => Blob): Facts {
  if (!detail) {
    const old = reusable ? blobOf(since!) : 'missing';
    return extractFacts(
      blobOf(oid),
      dialect,
      typeof old === 'string' ? undefined : { source: decodeText(old), reusable: reusable! },
    );
  }
  const language = languageOf(dialect);
  return withText(blobOf(oid), (text) =>
    detail === 'sites'
      ? language.parser.extractSites(text, dialect)
      : withText(blobOf(since!), (old) => language.parser.describeEdit(old, text, dialect)),
  );
}
