// The deployment decision for a range of commits.
import { join, resolve } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import { missingEdges } from '../gate/drift.js';
import { mapWarnings, parseMap, thresholdsFor } from '../gate/map.js';
import { opaRuling } from '../gate/opa.js';
import type { GatePayload, PolicyInput } from '../gate/payload.js';
import { builtInRuling, decide, exceptionsInForce } from '../gate/policy.js';
import { scoreOf } from '../gate/score.js';
import { givenConfig, nearestConfig, trustedFile } from '../gate/trusted-files.js';
import { changesBetween } from '../git/change-sets.js';
import { openRange, type Range } from '../git/range.js';
import { findRepository } from '../git/repository.js';
import { pathsOf } from '../graph/change.js';
import { lackOfContent, missingContentOf } from './missing-content.js';
import { projectAt, realFolder, requireRepository, type ProjectOptions } from './project.js';
import { analyse, type Analysis } from './selection.js';
import { judge } from './verdict.js';

export const DEFAULT_MAP = 'ci/service-map.json';
const DIVERGED = 'The base has commits that the head lacks. If the head is deployed without a merge, add --exact.';

export interface GateOptions extends ProjectOptions {
  base: string;
  head: string;
  env: string;
  strategy?: string;
  map?: string;
  policy?: string;
  exact?: boolean;
}

function rangeFor(start: string, { base, head, exact }: GateOptions): Promise<Range> {
  const repository = findRepository(start);
  if (!repository) throw new KaskdError(`${start} is not in a git repository. The gate compares two commits.`);
  return openRange(repository, base, head, exact);
}

export async function gateOf(options: GateOptions): Promise<GatePayload> {
  const { env, strategy, configFile } = options;
  const start = realFolder(options.root ?? '.');
  const range = await rangeFor(start, options);
  const config = await (configFile === undefined
    ? nearestConfig(range, start)
    : givenConfig(range, resolve(configFile)));
  const project = projectAt(start, range.repository, config.found, options);

  const mapPath = options.map === undefined ? join(project.root, DEFAULT_MAP) : resolve(options.map);
  const mapFile = await trustedFile(
    range,
    mapPath,
    'service map',
    'Name it with --map, or draft one: kaskd gate --init',
  );
  const map = parseMap(mapFile.text, mapFile.label);
  const thresholds = thresholdsFor(map, env, strategy);
  const policy =
    options.policy === undefined
      ? undefined
      : await trustedFile(range, resolve(options.policy), 'policy', 'Check the path after --policy.');

  const changeSet = changesBetween(requireRepository(project), range.from, range.head);
  const changed = [...new Set(changeSet.changes.flatMap(pathsOf))].toSorted();
  async function codeOf(analysis: Analysis): Promise<PolicyInput['code']> {
    const verdict = await judge(analysis, project.config.prePush);
    // Otherwise the decision rests on the changed paths alone.
    if ((policy || map.review_hazards) && missingContentOf(analysis)) throw lackOfContent();
    return { schemaVersion: 1, ...verdict };
  }
  const input = await analyse(
    project,
    { kind: 'given', changeSet },
    'code',
    async (analysis): Promise<PolicyInput> => ({
      base_sha: range.base,
      merge_base_sha: range.mergeBase,
      head_sha: range.head,
      undone_commits: range.from === range.base ? range.behind : 0,
      target_env: env,
      strategy: strategy ?? null,
      changed_files: changed,
      ...scoreOf(changed, map),
      thresholds,
      // If the change itself adds the map, that map cannot exempt production from the gate.
      gated_envs: mapFile.isFromChange ? [...new Set([...map.gated_envs, 'prod'])] : map.gated_envs,
      require_review: map.require_review,
      review_hazards: map.review_hazards,
      exceptions: exceptionsInForce(map, env, new Date()),
      edited_gate_files: [...mapFile.edited, ...(policy?.edited ?? []), ...config.edited].toSorted(),
      missing_edges: missingEdges(analysis.after, map),
      code: await codeOf(analysis),
    }),
  );
  const ruling = policy ? opaRuling(input, policy) : builtInRuling(input);
  const diverged = range.from === range.base ? [] : [DIVERGED];
  return decide(input, { ...ruling, notices: [...ruling.notices, ...diverged, ...mapWarnings(map)] });
}
