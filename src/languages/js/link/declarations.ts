// What a module or a settings file declares, for use when other files are linked.
import type { Declarations } from '../../../graph/snapshot.js';
import type { Facts, GraphNode } from '../../../graph/types.js';
import { controllerKey, CONTROLLERS, identifiersOf, REGISTRATIONS } from '../../stimulus.js';
import type { ConventionFacts } from '../conventions.js';
import { isResolutionSettings, isToolConfig } from '../files.js';
import { pageDeclarations } from './visits.js';
import { exportDeclarations } from './auto-imports.js';
import { configDeclarations } from './configs.js';
import { dataConfigDeclarations, isDataConfig } from './data-configs.js';
import { isImportMap } from './importmap.js';
import { methodDeclarations } from './method-edges.js';
import { platformDeclarations } from './platforms.js';
import { packageDeclarations } from './workspaces.js';

function stimulusDeclarations(file: string, facts: ConventionFacts | undefined): [string, unknown[]][] {
  const identifiers = identifiersOf(file);
  const keys = identifiers.map((identifier): [string, unknown[]] => [controllerKey(identifier), []]);
  if (facts?.controller && identifiers.length > 0) keys.push([CONTROLLERS, identifiers]);
  if (facts?.registrations) keys.push([REGISTRATIONS, facts.registrations]);
  return keys;
}

export function moduleDeclarations(node: GraphNode, facts: ConventionFacts | undefined): Declarations {
  const { file, role } = node;
  const ofSource =
    role === 'source' ? [...pageDeclarations(file), ...(facts ? exportDeclarations(file, facts) : [])] : [];
  return new Map([
    ...methodDeclarations(node, facts),
    ...ofSource,
    ...stimulusDeclarations(file, facts),
    ...platformDeclarations(file),
    ...(isToolConfig(file) ? configDeclarations(file, facts?.settings) : []),
  ]);
}

export function assetDeclarations(file: string, read: () => Facts | undefined): Declarations | undefined {
  return isDataConfig(file)
    ? new Map([...(packageDeclarations(file, read) ?? []), ...dataConfigDeclarations(file, read)])
    : undefined;
}

export const decidesResolution = (file: string): boolean =>
  isResolutionSettings(file) || isDataConfig(file) || isToolConfig(file) || isImportMap(file);
