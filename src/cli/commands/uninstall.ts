import { requireClone } from '../../install/clone.js';
import { uninstall as removeHooks } from '../../install/uninstall.js';
import type { Command } from '../command.js';
import { printOutcome } from '../install-outcome.js';

export const uninstall: Command = {
  async run(input) {
    const clone = await requireClone(input.text('root'));
    const outcome = await removeHooks(clone);
    printOutcome(clone, outcome, input.format, outcome.changes.length > 0 ? 'hooks removed' : 'nothing to remove');
    return 0;
  },
};
