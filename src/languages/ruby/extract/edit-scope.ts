// Tells whether two versions of a Ruby file differ only in formatting and comments.
import type { EditScope } from '../../../graph/edit-scope.js';
import { parseRuby } from './prism.js';

/** Ruby reads some of these only on the first lines, and `shareable_constant_value` anywhere. */
const OBEYED = /^\s*#(!|.*(frozen[-_]string[-_]literal|coding\s*[:=]|shareable[-_]constant[-_]value|warn[-_]indent))/i;
/** Such a file may read its own text, or pass on a line number. */
const SEES_ITS_TEXT = /\b__LINE__\b|\b(read|readlines|foreach|open)[( ]\s*__FILE__/;

const isPosition = (field: string) => field === 'location' || field === 'nodeID' || field.endsWith('Loc');

function print(source: string): string | undefined {
  const { value, errors, dataLoc } = parseRuby(source);
  if (errors.length > 0 || SEES_ITS_TEXT.test(source)) return undefined;
  const comments = source.split('\n').flatMap((line, at) => (OBEYED.test(line) ? [[Math.min(at, 2), line]] : []));
  const data = dataLoc && Buffer.from(source).toString('utf8', dataLoc.startOffset);
  return JSON.stringify([value, comments, data], (field, each: unknown) =>
    isPosition(field) ? undefined : typeof each === 'bigint' || typeof each === 'number' ? String(each) : each,
  );
}

export function scopeOfRubyEdit(before: string, after: string): EditScope {
  const old = print(before);
  return old !== undefined && old === print(after) ? 'layout' : 'any';
}
