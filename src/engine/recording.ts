// A project's test map.
import { join, resolve } from 'node:path';
import { displayPath } from '../config/find.js';
import { perObject } from '../graph/collections.js';
import type { Recording } from '../impact/recorded-tests.js';
import { readMap } from '../recording/store.js';
import { openMap } from '../recording/test-map.js';
import type { Project } from './project.js';

/** Undefined outside a repository, unless the config names one. */
export function mapPathOf({ config, root, repository }: Project): string | undefined {
  if (config.testMap !== undefined) return resolve(root, config.testMap);
  return (
    repository &&
    join(repository.commonDir, 'kaskd', repository.prefix && `projects/${repository.prefix}`, 'test-map.json')
  );
}

export const recordingOf = perObject((project: Project): { recording?: Recording; fault?: string } => {
  const path = mapPathOf(project);
  if (path === undefined) return {};
  const map = readMap(path);
  if (map && !('fault' in map)) return { recording: openMap(map) };
  const cause = map?.fault ?? (project.config.testMap === undefined ? undefined : 'there is no such file');
  return {
    fault: cause && `The test map ${displayPath(path)} is not used: ${cause}. "kaskd record" makes a new one.`,
  };
});
