import { MAX_FILE_BYTES, type Blob } from '../git/blobs.js';
import type { Facts } from '../graph/types.js';
import { decodeText } from '../text/decode.js';
import { lineFinder } from '../text/lines.js';
import { ALL_LANGUAGES } from './index.js';
import type { Dialect, Reading } from './language.js';
import { isStackOverflow, ParserFault, TooDeep } from './limits.js';
import type { SettingsFacts } from './settings.js';

export const MISSING = 'its content is not available (a partial clone, or an unreadable file)';
const PARSER_FAILED = 'the parser failed on it';

/** Whether a problem may be gone on the next run, so that the cache must not keep it. */
export const mayPass = ({ problem }: Facts): boolean => problem === MISSING || problem === PARSER_FAILED;

function extractSource(source: string, dialect: Dialect, detail: Reading['detail']): Facts {
  const language = ALL_LANGUAGES.find(({ dialects }) => dialects.includes(dialect))!;
  if (detail === 'sites') return language.extractSites!(source, dialect);
  const facts = language.extract(source, dialect);
  const marker = source.includes('<<<<<<< ') ? /^<{7} .*\n[^]*?^={7}\n[^]*?^>{7} /m.exec(source) : null;
  if (!marker || !facts.problem) return facts;
  return { ...facts, problem: `merge conflict markers at line ${lineFinder(source)(marker.index)}` };
}

/** What cannot be read gives facts that hold only a `problem`. A parser that fails to load is an error. */
export function extractFacts(blob: Blob, dialect: Dialect, detail?: Reading['detail']): Facts {
  if (blob === 'missing') return { problem: MISSING };
  if (blob === 'too large') return { problem: `larger than ${MAX_FILE_BYTES / 2 ** 20} MiB` };
  const text = decodeText(blob);
  if (dialect === 'settings') return { text } as SettingsFacts;
  if (text.slice(0, 512).includes('\0')) return { problem: 'not a text file' };
  try {
    return extractSource(text, dialect, detail);
  } catch (error) {
    if (error instanceof TooDeep || isStackOverflow(error)) return { problem: new TooDeep().message };
    if (error instanceof ParserFault) return { problem: PARSER_FAILED };
    throw error;
  }
}
