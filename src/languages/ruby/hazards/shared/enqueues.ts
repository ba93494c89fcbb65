// The places where the deployed code puts a job into the queue.
import type { Comparison } from '../../../language.js';
import { rubyFactsIn, type CallSite, type RubySites, type SourceFile } from '../../facts.js';
import { modelOf } from '../../model/classes.js';
import { filesDefining } from '../../model/constants.js';
import { isObjectType, receiverOf, type ObjectType } from '../../model/types.js';
import { isOfApp } from './classes.js';

/** `perform_later` and its kin, the project's own such as `perform_after_commit` too. A schedule's entries read as such calls. */
const ENQUEUES = /^(perform_(?!now$|inline$|sync$)\w+|push_bulk)$/;

export interface Enqueue {
  source: SourceFile<RubySites>;
  site: CallSite;
  receiver: ObjectType;
}

export function enqueuesOf(job: string, { before, sitesOf }: Comparison): Enqueue[] {
  const { snapshot } = modelOf(before);
  const homes = filesDefining(job, snapshot);
  const enqueues = (file: string) => {
    const { references = [], members = [] } = rubyFactsIn(before, file) ?? {};
    return [
      ...references.flatMap(({ chain = [] }) => chain),
      ...members.flatMap(({ namesOnSelf }) => namesOnSelf),
    ].some((name) => ENQUEUES.test(name));
  };
  const users = new Set([...homes.flatMap((file) => before.dependents(file).map(({ from }) => from)), ...homes]);
  const files = [...users].filter((file) => isOfApp(file, before) && enqueues(file)).toSorted();
  const parsed = sitesOf(files.map((file) => before.nodeOf(file)));
  return files.flatMap((file, at) => {
    const source = { file, facts: parsed[at] as RubySites };
    return (source.facts.problem ? [] : source.facts.sites).flatMap((site) => {
      const receiver = ENQUEUES.test(site.name) ? receiverOf(source, site, snapshot) : undefined;
      return receiver && isObjectType(receiver) && receiver.name === job && !receiver.isGuess
        ? { source, site, receiver }
        : [];
    });
  });
}

export const placeOf = ({ source, site }: Enqueue): string => `${source.file}:${site.line}`;
