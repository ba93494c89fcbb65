// Whether a call's arguments fit a method's parameters, by the rules of Ruby 3.
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Arguments, Parameters } from '../facts.js';

const keywordsOf = ({ requiredKeywords = [], optionalKeywords = [] }: Parameters) => [
  ...requiredKeywords,
  ...optionalKeywords,
];

const mostOf = ({ required = 0, optional = 0, rest }: Parameters) => (rest ? Infinity : required + optional);

const takesKeywords = (parameters: Parameters) => parameters.keywordRest || keywordsOf(parameters).length > 0;

/** Whether every call that fitted `old` fits `now`. Unknown parameters take anything. */
export function acceptsAllOf(now: Parameters | undefined, old: Parameters | undefined): boolean {
  if (!now || !old) return !now;
  const keepsKeywords =
    now.keywordRest || (!old.keywordRest && keywordsOf(old).every((key) => keywordsOf(now).includes(key)));
  const stopsTakingHash = takesKeywords(now) && !takesKeywords(old) && mostOf(old) > 0;
  return (
    (now.required ?? 0) <= (old.required ?? 0) &&
    mostOf(now) >= mostOf(old) &&
    !!keepsKeywords &&
    !stopsTakingHash &&
    (now.requiredKeywords ?? []).every((key) => old.requiredKeywords?.includes(key))
  );
}

const spelled = (keys: string[]) => keys.map((key) => `${key}:`).join(', ');
const counted = (amount: number) => (amount === 0 ? 'no arguments' : `${amount} argument${amount === 1 ? '' : 's'}`);

/** What a method takes: `1 argument`, `at most 2 arguments and zone:`, or `only keywords (a:, b:)`. */
function whatItTakes(parameters: Parameters): string {
  const [most, keywords] = [mostOf(parameters), spelled(keywordsOf(parameters))];
  if (most === 0 && takesKeywords(parameters)) return keywords ? `only keywords (${keywords})` : 'only keywords';
  return `${most > (parameters.required ?? 0) ? 'at most ' : ''}${counted(most)}${keywords && ` and ${keywords}`}`;
}

/** Why arguments do not fit a method. The verb is about the method: it `needs` 2 arguments, or `refuses` `zone:`. */
export interface Misfit {
  verb: 'needs' | 'takes' | 'refuses';
  what: string;
}

/** Undefined if the arguments may fit. */
export function misfit({ count, keywords, isOpen }: Arguments, parameters: Parameters): Misfit | undefined {
  const { required = 0, requiredKeywords = [], keywordRest } = parameters;
  // To a method without keywords they are one more argument, a hash. An empty `**options` is none.
  const asHash = takesKeywords(parameters) ? 0 : 1;
  const [least, most] = [
    count + (keywords.length > 0 ? asHash : 0),
    count + (keywords.length > 0 || isOpen ? asHash : 0),
  ];
  if (most < required) return { verb: 'needs', what: counted(required) };
  if (count > mostOf(parameters)) return { verb: 'takes', what: whatItTakes(parameters) };
  if (least > mostOf(parameters)) return { verb: 'refuses', what: spelled(keywords) };
  if (asHash) return undefined;
  const missing = isOpen ? [] : requiredKeywords.filter((key) => !keywords.includes(key));
  const unknown = keywordRest ? [] : keywords.filter((key) => !keywordsOf(parameters).includes(key));
  if (unknown.length > 0) return { verb: 'refuses', what: spelled(unknown) };
  return missing.length > 0 ? { verb: 'needs', what: spelled(missing) } : undefined;
}

/** The end of a sentence about a method that has changed. */
export const sinceChange = ({ verb, what }: Misfit): string =>
  `${verb === 'refuses' ? 'no longer takes' : `now ${verb}`} ${what}`;

/** The end of a sentence about a method that a new call does not fit. */
export function forNewCall({ verb, what }: Misfit, { count, keywords }: Arguments, parameters: Parameters): string {
  const given = count === 0 && keywords.length > 0 ? 'only keywords' : count;
  if (verb !== 'refuses')
    return what.endsWith(':') && verb === 'needs' ? `needs ${what}` : `${verb} ${what}, but is given ${given}`;
  const known = keywordsOf(parameters);
  const near = nearlyIdentical(what.slice(0, -1), known);
  return `does not take ${what} (${near ? `did you mean ${near}:?` : `it takes ${whatItTakes(parameters)}`})`;
}
