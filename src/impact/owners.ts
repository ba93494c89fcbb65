// Who owns files, by GitHub's or GitLab's rules for CODEOWNERS. Both differ from .gitignore, and from each other. The
// npm packages for it either read the disk or match as .gitignore does.
import { compareText, groupBy } from '../graph/collections.js';

export interface Owner {
  owner: string;
  count: number;
}

/** The first of these that exists is read. GitHub looks at the first three, and GitLab at the last three. */
export const OWNER_FILES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS', '.gitlab/CODEOWNERS'];

export interface OwnersFile {
  path: string;
  text: string;
}

interface Rule {
  matcher: RegExp;
  owners: string[];
}

/** Each section gives a file its own owners. A GitHub file is one section, without exclusions. */
interface Section {
  rules: Rule[];
  exclusions: RegExp[];
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

const sourceOf = (part: string) => WILDCARDS[part] ?? part.slice(-1).replace(/\W/, '\\$&');

/** A backslash keeps a space in the word. */
const wordsOf = (line: string): string[] => line.match(/(\\.|\S)+/g) ?? [];

const EMAIL = /^[^@\s]+@[^@\s]+\.\w+$/;
const GITHUB_OWNER = /^@[\w-]+(\/[\w.-]+)?$/;
/** GitHub has no negation, no ranges and no `\#`. */
const GITHUB_INVALID_PATTERN = /^!|^\\#|(?<!\\)[[\]]|\*{3}/;

/** `docs` matches a folder and all below it, but `docs/*` only the files directly in it. */
function gitHubMatcher(pattern: string): RegExp {
  if (pattern === '/') return /^/;
  const body = pattern.replace(/^\/|\/$/g, '').replace(/(\*\*\/)+/g, '**/');
  const start = pattern.slice(0, -1).includes('/') ? '^' : '(?:^|/)';
  const end = pattern.endsWith('/') ? '/' : pattern.endsWith('/*') ? '$' : '(?:$|/)';
  return new RegExp(start + body.replace(/\*\*\/|\*\*$|\\?[^]/g, sourceOf) + end, 's');
}

/** A line with an invalid pattern or owner is skipped as a whole. */
function gitHubSection(lines: string[]): Section {
  const rules = lines.flatMap((line) => {
    const [pattern, ...owners] = wordsOf(line.replace(/(^|\s)#.*/, ''));
    if (!pattern || GITHUB_INVALID_PATTERN.test(pattern)) return [];
    const isValid = owners.every((owner) => GITHUB_OWNER.test(owner) || EMAIL.test(owner));
    return isValid ? { matcher: gitHubMatcher(pattern), owners } : [];
  });
  return { rules, exclusions: [] };
}

/** `[Name]`, `^[Optional]` or `[Name][2]`, and then the section's default owners. */
const GITLAB_HEADING = /^\^?\[([^\]]+)\](?:\[[^\]]*\])?(\s.*)?$/;
const GITLAB_ROLE = /\s@@(developer|maintainer|owner)s?\b/i;

/** Users, groups at any depth, roles and e-mail addresses. GitLab ignores any other word. */
const gitLabOwners = (words: string[]) =>
  words.map((word) => word.replace(/,$/, '')).filter((word) => /^@@?\w[\w./-]*$/.test(word) || EMAIL.test(word));

/** `[a-c]` or `[!a-c]`. A range that runs backwards matches nothing. */
function rangeSource(part: string): string {
  const [, negation, body = ''] = /^\[([!^])?(.*)\]$/s.exec(part) ?? [];
  const members = body.replace(/(.)(?:-(.))?/gs, (_, from: string, to: string = from) =>
    from <= to ? `${sourceOf(`\\${from}`)}-${sourceOf(`\\${to}`)}` : '',
  );
  return `(?!/)[${negation ? '^' : ''}${members}]`;
}

/** As Ruby's `File.fnmatch`. Without a leading `/` it matches at any depth, and only a trailing `/` names a folder. */
function gitLabMatcher(pattern: string): RegExp {
  const body = pattern.replace(/^\//, '').replace(/(\*\*\/)+/g, '**/');
  const source = body.replace(/(?<=^|\/)\*\*\/|\*+|\[[^\]]+\]|\\?[^]/g, (part) => {
    if (/^\[./s.test(part)) return rangeSource(part);
    return sourceOf(/^\*+$/.test(part) ? '*' : part);
  });
  return new RegExp((pattern.startsWith('/') ? '^' : '(?:^|/)') + source + (pattern.endsWith('/') ? '' : '$'), 's');
}

/** Sections of one name are combined, whatever its case. */
function gitLabSections(lines: string[]): Section[] {
  let section: Section = { rules: [], exclusions: [] };
  let defaults: string[] = [];
  const sections = new Map([['', section]]);
  for (const line of lines) {
    const [, name, rest = ''] = GITLAB_HEADING.exec(line) ?? [];
    const [pattern, ...words] = wordsOf(line);
    if (name) {
      section = sections.get(name.toLowerCase()) ?? { rules: [], exclusions: [] };
      sections.set(name.toLowerCase(), section);
      defaults = gitLabOwners(wordsOf(rest));
    } else if (pattern?.startsWith('!')) section.exclusions.push(gitLabMatcher(pattern.slice(1)));
    else if (pattern && !/^(#|\^?\[)/.test(pattern))
      section.rules.push({
        matcher: gitLabMatcher(pattern),
        owners: words.length > 0 ? gitLabOwners(words) : defaults,
      });
  }
  return [...sections.values()];
}

/** In the places that both read, a file is GitLab's if it has a section or a role. */
function sectionsOf({ path, text }: OwnersFile): Section[] {
  const lines = text.split('\n').map((line) => line.trim());
  const isGitLabSyntax = (line: string) =>
    GITLAB_HEADING.test(line) || (!line.startsWith('#') && GITLAB_ROLE.test(line));
  const isGitLab = path.startsWith('.gitlab/') || (!path.startsWith('.github/') && lines.some(isGitLabSyntax));
  return isGitLab ? gitLabSections(lines) : [gitHubSection(lines)];
}

/** The last pattern that matches a file decides, also when it names no one. */
function ownersIn({ rules, exclusions }: Section, file: string): string[] {
  if (exclusions.some((matcher) => matcher.test(file))) return [];
  return rules.findLast(({ matcher }) => matcher.test(file))?.owners ?? [];
}

/** Most first. */
export function ownersOf(files: string[], codeowners: OwnersFile): Owner[] {
  const sections = sectionsOf(codeowners);
  const all = files.flatMap((file) => [...new Set(sections.flatMap((section) => ownersIn(section, file)))]);
  const counted = Array.from(
    groupBy(all, (owner) => owner),
    ([owner, { length }]) => ({ owner, count: length }),
  );
  return counted.toSorted((a, b) => b.count - a.count || compareText(a.owner, b.owner));
}
