const MAGIC =
  /^#\s*(?:-\*-.*)?(frozen[-_]string[-_]literal|(?:en)?coding|shareable_constant_value|warn_indent|typed)\s*:\s*([\w-]+)/i;
const DIRECTIVE = /^#(!|\s*(rubocop\s*:|standard:|reek:|:\w+:|:\s|steep:|pack_public:|vim:|-\*-|--$|\+\+$))/;

/** The magic comments at the top of a file, normalised to `name:value` in lower case. */
export function magicComments(lines: string[]): string[] {
  const firstCode = lines.findIndex((line) => !/^\s*(#|$)/.test(line));
  const matches = lines.slice(0, firstCode === -1 ? undefined : firstCode).map((line) => MAGIC.exec(line.trim()));
  return matches.flatMap((match) => (match ? `${match[1]}:${match[2]}`.toLowerCase() : []));
}

/** The prose in the comment right above a line, without magic comments, directives, YARD tags and schema dumps. */
export function descriptionAbove(lines: string[], line: number): string | undefined {
  let start = line - 1;
  while (lines[start - 1]?.trimStart().startsWith('#')) start--;
  const prose: string[] = [];
  let inTag = false;
  for (const comment of lines.slice(start, line - 1).map((each) => each.trim())) {
    if (comment.includes('== Schema Information')) break;
    // A tag goes on for as long as the lines below it are indented.
    inTag = /^#+\s*@/.test(comment) || (inTag && /^#(\s{2,}|$)/.test(comment));
    if (!inTag && !MAGIC.test(comment) && !DIRECTIVE.test(comment)) prose.push(comment.replace(/^#+/, ''));
  }
  return prose.join(' ').replace(/\s+/g, ' ').trim() || undefined;
}

/** `title:, size: 1`, from a template's `locals: (title:, size: 1)` comment. */
export const localsCommentIn = (source: string): string | undefined =>
  /#\s+locals:\s+\(([^]*?)\)\s*(?:-?%>|$)/m.exec(source)?.[1];
