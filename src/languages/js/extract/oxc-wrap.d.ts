declare module 'oxc-parser/src-js/wrap.js' {
  /** Turns what the native parser returns, in which the tree is JSON text, into what the package returns. */
  export function wrap<Result>(result: Result): Result;
}
