// The scripts, style sheets and images that an HTML page loads.
import { readHtml } from '../../../html.js';
import { lineFinder } from '../../../../text/lines.js';
import type { NamedFile } from './named-file.js';
import { fileAtUrl } from './urls.js';

const LOADS = /^((script|img|source|video|audio) src|link href|video poster)$/;

export function filesInPage(text: string, page: string): NamedFile[] {
  const lineAt = lineFinder(text);
  const { attributes } = readHtml(text);
  const hasBase = attributes.some(
    ({ tag, name, value }) => tag === 'base' && name === 'href' && !/^\.?\/$/.test(value),
  );
  const files = attributes.flatMap(({ tag, name, value, start }) =>
    LOADS.test(`${tag} ${name}`) ? fileAtUrl(value, lineAt(start), page) : [],
  );
  // A page that loads no module may be a template, which is served from another folder.
  const isEntry = attributes.some(({ tag, name, value }) => tag === 'script' && name === 'type' && value === 'module');
  const inTemplate = (file: NamedFile): NamedFile => ({ ...file, hasOtherBases: true, ifNew: file.ifNew && 'likely' });
  return hasBase ? [] : isEntry ? files : files.map(inTemplate);
}
