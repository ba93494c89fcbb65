// A registry chooses one of several classes at run time, so most of its users never get any given one.
import { folderOf } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { memberAt, type Member, type Reference } from '../facts.js';
import type { RubyFile } from '../model/source-files.js';

const MIN_PLUGINS = 3;

/** The class, or a new instance, is handed on and not used here. */
const isHandedOn = ({ kind, chain = [], valueUse }: Reference) =>
  kind === 'prefix' || (kind === 'constant' && valueUse !== 'checked' && chain.every((name) => name === 'new'));

/**
 * Whether a member has a file's class as one of several alike: in one folder, or with one superclass.
 *
 *     GATEWAYS = { card: Gateways::Card, bank: Gateways::Bank, cash: Gateways::Cash }
 */
export function isRegistryOf(file: string, member: Member, user: RubyFile, graph: Graph): boolean {
  const edges = graph.edges(user.file).filter(({ use }) => {
    const reference = use === undefined ? undefined : user.facts.references[use];
    return reference && memberAt(user.facts, reference) === member && isHandedOn(reference);
  });
  const listed = new Set(edges.map(({ to }) => to));
  if (listed.size < MIN_PLUGINS || !listed.has(file)) return false;
  const parentOf = (each: string) => graph.edges(each).find(({ kind }) => kind === 'inherit')?.to ?? folderOf(each);
  return [...listed].filter((each) => parentOf(each) === parentOf(file)).length >= MIN_PLUGINS;
}
