// Bundled libraries that most runs do not need. `require` puts off their set-up until the first use.
export const yaml = () => require('js-yaml') as typeof import('js-yaml');
export const jsonc = () => require('jsonc-parser') as typeof import('jsonc-parser');
export const colours = () => require('kleur/colors') as typeof import('kleur/colors');
export const picomatch = () => require('picomatch/posix.js') as typeof import('picomatch');
