// Bundled libraries that most runs do not need. `require` delays loading each until its first use.
export const yaml = () => require('js-yaml') as typeof import('js-yaml');
export const jsonc = () => require('jsonc-parser') as typeof import('jsonc-parser');
export const colours = () => require('kleur/colors') as typeof import('kleur/colors');
export const unbash = () => require('unbash') as typeof import('unbash');
export const picomatch = () => require('picomatch/posix.js') as typeof import('picomatch');
export const ignore = () => require('ignore') as typeof import('ignore');
export const cssTokenizer = () => require('@csstools/css-tokenizer') as typeof import('@csstools/css-tokenizer');
export const htmlTokenizer = () => (require('./html.js') as typeof import('./html.js')).Tokenizer;
