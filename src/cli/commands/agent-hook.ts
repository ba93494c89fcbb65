import { relative, resolve } from 'node:path';
import { feedbackFor } from '../../agents/feedback.js';
import { readEvent } from '../../agents/protocols.js';
import { realFolder, toPosix } from '../../engine/project.js';
import { findRepository } from '../../git/repository.js';
import type { Command } from '../command.js';
import { projectFor } from '../context.js';
import { STDOUT, write } from '../output.js';
import { readStdin } from '../stdin.js';

const STDIN_TIMEOUT_MS = 5000;

export const agentHook: Command = {
  async run(input) {
    const event = readEvent(await readStdin(STDIN_TIMEOUT_MS));
    if (!event) return 0;
    const folder = realFolder(event.folder ?? '.');
    const repository = findRepository(folder);
    if (!repository) return 0;
    // The agent may be in any folder or linked work tree, while the settings that name these paths are shared.
    process.chdir((input.text('root') ?? input.text('config')) ? repository.top : folder);
    const project = projectFor(input);
    const text = await feedbackFor(event, project, (file) => toPosix(relative(folder, resolve(project.root, file))));
    if (text) write(STDOUT, `${JSON.stringify(event.answer(text))}\n`);
    return 0;
  },
};
