// `vi.mock` or `jest.mock` of a file that is not there. Under Vitest the test may still pass, and run the real module.
import type { Import, JsFacts } from '../facts.js';
import type { JsCheck } from './context.js';
import { breakOf, importersToCheck, vacatedPaths } from './import.js';
import { missingFileOf } from './missing-file.js';
import { forEachNewImport } from './new-imports.js';

/** A factory may stand in for a module that the test imports, and that only a build makes. */
function mocksIn(_file: string, facts: JsFacts | undefined): Import[] {
  const imports = facts?.imports ?? [];
  const isImported = (specifier: string) =>
    imports.some((each) => each.kind !== 'mock' && each.specifier === specifier);
  const isVirtual = (specifier: string) => imports.some((each) => each.virtual && each.specifier === specifier);
  return imports.filter(
    ({ kind, computed, specifier, loadsNothing }) =>
      kind === 'mock' && !computed && !isVirtual(specifier) && !(loadsNothing && isImported(specifier)),
  );
}

export const mockCheck: JsCheck<Import> = {
  id: 'mock',
  candidates: (context) => importersToCheck(context, mocksIn),
  uses: ({ file, facts }) => mocksIn(file, facts),
  judge(mock, { file }, context) {
    const finding = breakOf(mock, file, context);
    // If the module is deleted and has not moved, such a mock is only left over.
    const isDeleted = finding && vacatedPaths(context).get(finding.symbol)?.status === 'deleted';
    return isDeleted && mock.loadsNothing ? { ...finding, certainty: 'likely' } : finding;
  },
  ...forEachNewImport((specifier, file, side, context) => {
    const fault = missingFileOf(specifier, file, side, context);
    const mocks = mocksIn(file, side.model.factsOf(file)).filter((each) => each.specifier === specifier);
    return fault && mocks.every(({ loadsNothing }) => loadsNothing) ? { ...fault, certainty: 'likely' } : fault;
  }, mocksIn),
};
