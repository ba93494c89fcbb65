// Whether a call's arguments fit a method's parameters, by the rules of Ruby 3.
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

/** Why the arguments do not fit, as the end of a sentence about the method; undefined if they may. */
export function misfit({ count, keywords, isOpen }: Arguments, parameters: Parameters): string | undefined {
  const { required = 0, requiredKeywords = [], keywordRest } = parameters;
  // To a method without keywords they are one more argument, a hash. An empty `**options` is none.
  const asHash = takesKeywords(parameters) ? 0 : 1;
  const [least, most] = [
    count + (keywords.length > 0 ? asHash : 0),
    count + (keywords.length > 0 || isOpen ? asHash : 0),
  ];
  if (most < required) return `now needs ${counted(required)}`;
  if (least > mostOf(parameters)) {
    if (count <= mostOf(parameters)) return `no longer takes ${spelled(keywords)}`;
    return `now takes ${mostOf(parameters) > required ? 'at most ' : ''}${counted(mostOf(parameters))}`;
  }
  if (asHash) return undefined;
  const missing = isOpen ? [] : requiredKeywords.filter((key) => !keywords.includes(key));
  const unknown = keywordRest ? [] : keywords.filter((key) => !keywordsOf(parameters).includes(key));
  if (unknown.length > 0) return `no longer takes ${spelled(unknown)}`;
  return missing.length > 0 ? `now needs ${spelled(missing)}` : undefined;
}
