// Constants that scripts/build.js writes into the bundles.

declare const KASKD_VERSION: string;
/** A digest of the sources. Cache entries of another build are never read. */
declare const KASKD_BUILD: string;
/** The absolute path of the installed package's `dist` folder. */
declare const KASKD_DIST: string;
/** The lowest address of the stack in dist/prism.wasm. */
declare const KASKD_PRISM_STACK_END: number;
