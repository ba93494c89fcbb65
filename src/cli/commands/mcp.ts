import { join } from 'node:path';
import type { Command } from '../command.js';
import { projectFor, projectOptions } from '../context.js';

export const mcp: Command = {
  async run(input) {
    // A config may log long after it has loaded, and stdout is the protocol's.
    globalThis.console = new console.Console(process.stderr);
    const options = projectOptions(input);
    // Paths in requests are relative to the project's folder, wherever the client started the server.
    const { root, configFile } = projectFor(input);
    process.chdir(root);
    const { serve } = require(join(KASKD_DIST, 'mcp.cjs')) as typeof import('../../mcp/server.js');
    serve({ root, configFile: options.configFile && configFile });
    return 0;
  },
};
