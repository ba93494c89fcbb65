import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { displayPath } from '../../config/find.js';
import { DEFAULT_MAP, gateOf } from '../../engine/gate.js';
import { codeOf, KaskdError, messageOf } from '../../runtime/errors.js';
import { draftMap } from '../../gate/draft.js';
import type { GatePayload } from '../../gate/payload.js';
import { count, printable } from '../../report/escape.js';
import { renderGate } from '../../report/gate.js';
import { gateMarkdown } from '../../report/markdown.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, projectFor, projectOptions, styleOf } from '../context.js';
import { withListeners } from '../listeners.js';
import { STDOUT, write, writeJson } from '../output.js';

async function init(input: Invocation): Promise<number> {
  const project = projectFor(input);
  const map = await analyseShowingProgress(project, { kind: 'targets', targets: [] }, 'code', ({ after }) =>
    draftMap(after),
  );
  if (!map) throw new KaskdError('No folder here holds Ruby or JS/TS source, so there is no service to put in a map.');
  const path = resolve(input.text('map') ?? join(project.root, DEFAULT_MAP));
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${JSON.stringify(map, null, 2)}\n`, { flag: 'wx' });
  } catch (error) {
    const cause = codeOf(error) === 'EEXIST' ? 'exists already' : `cannot be written (${messageOf(error)})`;
    throw new KaskdError(`${displayPath(path)} ${cause}. Name another file with --map.`);
  }
  const services = count(new Set(map.path_rules.map(({ service }) => service)).size, 'service');
  if (input.format === 'json') writeJson({ file: displayPath(path), ...map });
  else
    write(
      STDOUT,
      `kaskd  Drafted ${printable(displayPath(path))}, with ${services}. Review its weights and thresholds.\n`,
    );
  return 0;
}

function writeGitHubOutputs(gate: GatePayload): void {
  const texts = {
    GITHUB_OUTPUT: `decision=${gate.decision}\nscore=${gate.blast_radius_score}\n`,
    GITHUB_STEP_SUMMARY: `\n${gateMarkdown(gate)}`,
  };
  for (const [name, text] of Object.entries(texts)) {
    try {
      if (process.env[name]) appendFileSync(process.env[name], text);
    } catch (error) {
      throw new KaskdError(`The file in ${name} cannot be written: ${messageOf(error)}`);
    }
  }
}

export const gate: Command = {
  formats: ['markdown'],
  options: {
    base: { value: 'REF', help: 'What is deployed now. The map, policy and config are read from it' },
    head: { value: 'REF', help: 'What is to be deployed (default: HEAD)' },
    exact: { help: 'The head takes the place of the base, so commits that only the base has are rolled back' },
    env: { value: 'NAME', help: "One of the environments in the map's thresholds" },
    strategy: { value: 'NAME', help: "Use this rollout strategy's thresholds" },
    map: { value: 'FILE', help: `The service map (default: ${DEFAULT_MAP})` },
    policy: { value: 'FILE', help: 'Let opa decide, with this Rego policy' },
    'exit-zero': { help: 'Exit 0 when approval is needed too. Errors still exit 2' },
    init: { help: 'Draft a map from the packs and workspaces' },
  },
  async run(input) {
    if (input.flag('init')) return init(input);
    const [base, head = 'HEAD', env, strategy, map, policy] = ['base', 'head', 'env', 'strategy', 'map', 'policy'].map(
      input.text,
    );
    if (!base || !env)
      throw new KaskdError('The gate needs --base and --env: kaskd gate --base origin/main --env prod');
    const options = { ...projectOptions(input), base, head, env, strategy, map, policy, exact: input.flag('exact') };
    const result = await withListeners((listeners) => gateOf({ ...options, ...listeners }));
    writeGitHubOutputs(result);
    if (input.format === 'json') writeJson(result);
    else write(STDOUT, input.format === 'markdown' ? gateMarkdown(result) : renderGate(result, styleOf(STDOUT)));
    return result.decision === 'auto-deploy' || input.flag('exit-zero') ? 0 : 1;
  },
};
