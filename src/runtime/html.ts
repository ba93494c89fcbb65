// A `require` of the package itself would bring all of it into the bundle.
export { Tokenizer } from 'htmlparser2';
