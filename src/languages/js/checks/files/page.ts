// The scripts, style sheets and images that an HTML page loads.
import { htmlTokenizer } from '../../../../runtime/on-demand.js';
import { lineFinder } from '../../../../text/lines.js';
import type { NamedFile } from './named-file.js';
import { fileAtUrl } from './urls.js';

const LOADS = /^((script|img|source|video|audio) src|link href|video poster)$/;

const skip = () => {};

export function filesInPage(text: string, page: string): NamedFile[] {
  const lineAt = lineFinder(text);
  const files: NamedFile[] = [];
  let [tag, attribute, hasBase] = ['', '', false];
  const tokenizer = new (htmlTokenizer())(
    { decodeEntities: false },
    {
      onopentagname: (start, end) => void (tag = text.slice(start, end).toLowerCase()),
      onattribname: (start, end) => void (attribute = text.slice(start, end).toLowerCase()),
      onattribdata(start, end) {
        const url = text.slice(start, end);
        if (tag === 'base' && attribute === 'href') hasBase = !/^\.?\/$/.test(url);
        if (LOADS.test(`${tag} ${attribute}`)) files.push(...fileAtUrl(url, lineAt(start), page));
      },
      onattribentity: skip,
      onattribend: skip,
      oncdata: skip,
      onclosetag: skip,
      oncomment: skip,
      ondeclaration: skip,
      onend: skip,
      onopentagend: skip,
      onprocessinginstruction: skip,
      onselfclosingtag: skip,
      ontext: skip,
      ontextentity: skip,
    },
  );
  tokenizer.write(text);
  tokenizer.end();
  // A page that loads no module may be a template, which is served from another folder.
  const isEntry = /<script[^>]*\stype=["']?module/.test(text);
  const inTemplate = (file: NamedFile): NamedFile => ({ ...file, hasOtherBases: true, ifNew: file.ifNew && 'likely' });
  return hasBase ? [] : isEntry ? files : files.map(inTemplate);
}
