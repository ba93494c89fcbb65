// What a module or a settings file tells the linking of the others.
import type { Offers } from '../../../graph/snapshot.js';
import type { Facts, GraphNode } from '../../../graph/types.js';
import type { ConventionFacts } from '../conventions.js';
import { isResolutionSettings, isToolConfig } from '../files.js';
import { pageOffers } from '../tests/visits.js';
import { exportOffers } from './auto-imports.js';
import { configOffers } from './configs.js';
import { dataConfigOffers, isDataConfig } from './data-configs.js';
import { isImportMap } from './importmap.js';
import { methodOffers } from './method-calls.js';
import { platformOffers } from './platforms.js';
import { packageOffers } from './workspaces.js';

export function moduleOffers(node: GraphNode, facts: ConventionFacts | undefined): Offers {
  const { file, role } = node;
  const ofSource = role === 'source' ? [...pageOffers(file), ...(facts ? exportOffers(file, facts) : [])] : [];
  return new Map([
    ...methodOffers(node, facts),
    ...ofSource,
    ...platformOffers(file),
    ...(isToolConfig(file) ? configOffers(file, facts?.settings) : []),
  ]);
}

export function assetOffers(file: string, read: () => Facts | undefined): Offers | undefined {
  return isDataConfig(file)
    ? new Map([...(packageOffers(file, read) ?? []), ...dataConfigOffers(file, read)])
    : undefined;
}

export const decidesResolution = (file: string): boolean =>
  isResolutionSettings(file) || isDataConfig(file) || isToolConfig(file) || isImportMap(file);
