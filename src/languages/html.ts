// Reads the attributes and comments of HTML.
import { htmlTokenizer } from '../runtime/on-demand.js';

export interface Attribute {
  /** In lower case, as is `name`. */
  tag: string;
  name: string;
  /** As it is written: entities are not decoded. */
  value: string;
  /** The offset of the value. */
  start: number;
}

const skip = () => {};

export function readHtml(text: string): { attributes: Attribute[]; comments: [start: number, end: number][] } {
  const attributes: Attribute[] = [];
  const comments: [number, number][] = [];
  let [tag, name] = ['', ''];
  const tokenizer = new (htmlTokenizer())(
    { decodeEntities: false },
    {
      onopentagname: (start, end) => void (tag = text.slice(start, end).toLowerCase()),
      onattribname: (start, end) => void (name = text.slice(start, end).toLowerCase()),
      onattribdata: (start, end) => void attributes.push({ tag, name, value: text.slice(start, end), start }),
      oncomment: (start, end) => void comments.push([start, end]),
      onattribentity: skip,
      onattribend: skip,
      oncdata: skip,
      onclosetag: skip,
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
  return { attributes, comments };
}
