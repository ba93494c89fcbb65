// Drafts a service map from a repository's packs, gems and workspaces, and the edges between them.
import { groupBy } from '../graph/collections.js';
import { baseNameOf, folderOf, foldersAbove } from '../graph/paths.js';
import type { Graph } from '../graph/types.js';
import { isCode, serviceEdges } from './drift.js';
import type { ServiceMap } from './map.js';
import { withDependents } from './score.js';

const MANIFEST = /(^|\/)(package\.(json|yml)|[^/]+\.gemspec)$/;
const NOT_DEPLOYED = /(^|\/)(\.[^/]+|examples?|(dev-)?docs?|templates?|benchmarks?|scripts?|public)\//;
const INFRA = ['.github/workflows/', 'ci/', 'deploy/', 'helm/', 'infra/', 'k8s/', 'terraform/'];

const TIERS = {
  core: { tier: 'core', weight: 5 },
  shared: { tier: 'shared', weight: 3 },
  leaf: { tier: 'leaf', weight: 2 },
};

/**
 * One rule for each package. Every matching rule adds its weight, so rules must not overlap: a package that contains
 * other packages gets a rule for each of its own subfolders instead. At the root, each such folder is a service.
 */
function draftRules(graph: Graph): { prefix: string; service: string }[] {
  const code = graph.files().filter((file) => isCode(graph, file) && !NOT_DEPLOYED.test(file));
  const manifests = new Set(
    graph
      .files()
      .filter((file) => MANIFEST.test(file))
      .map(folderOf),
  );
  const byPackage = groupBy(code, (file) => foldersAbove(file).find((folder) => manifests.has(folder)) ?? '');
  const packages = [...byPackage.keys()];
  const holdsOthers = (folder: string) => folder === '' || packages.some((other) => other.startsWith(`${folder}/`));
  const prefixOf = (file: string, home: string) =>
    foldersAbove(file).findLast((folder) => folder.length >= home.length && !holdsOthers(folder));

  const owners = new Map<string, string>();
  for (const [home, files] of byPackage) {
    for (const folder of files.flatMap((file) => prefixOf(file, home) ?? [])) owners.set(folder, home || folder);
  }
  const homes = groupBy(new Set(owners.values()), baseNameOf);
  return Array.from(owners, ([folder, home]) => ({
    prefix: `${folder}/`,
    service: homes.get(baseNameOf(home))!.length === 1 ? baseNameOf(home) : home,
  }));
}

/** Undefined when no folder holds code. */
export function draftMap(graph: Graph): (Partial<ServiceMap> & Pick<ServiceMap, 'path_rules'>) | undefined {
  const rules = draftRules(graph);
  if (rules.length === 0) return undefined;
  const services = [...new Set(rules.map(({ service }) => service))].toSorted();
  const edges = groupBy(serviceEdges(graph, rules), ({ from }) => from);
  const dependency_edges = Object.fromEntries(
    services.map((service) => [service, (edges.get(service) ?? []).map(({ to }) => to)]),
  );
  const tierOf = (service: string) => {
    const dependents = withDependents([service], dependency_edges).size - 1;
    return dependents === 0 ? TIERS.leaf : dependents >= 3 ? TIERS.core : TIERS.shared;
  };
  const isFree = (prefix: string) => rules.every((rule) => !rule.prefix.startsWith(prefix));
  const infra = INFRA.filter((prefix) => isFree(prefix) && graph.files().some((file) => file.startsWith(prefix)));
  return {
    path_rules: [
      ...rules.map((rule) => ({ ...rule, ...tierOf(rule.service) })),
      ...infra.map((prefix) => ({ prefix, service: 'shared-infra', ...TIERS.core })),
    ],
    dependency_edges,
    thresholds: { prod: 8, staging: 12, dev: 20 },
    gated_envs: ['prod'],
    require_review: ['shared-infra'],
  };
}
