import { camelize } from '../../names.js';
import { filesOfFirst, type Resolver } from './resolver.js';

export const resolveFactory: Resolver = ({ reference: { name, form }, snapshot, reach }) =>
  reach(
    form === 'model'
      ? filesOfFirst([camelize(name.replace(/^::/, ''))], snapshot)
      : snapshot.filesDeclaring(`factory:${name}`),
  );

export const resolveSharedExample: Resolver = ({ reference, site, snapshot, reach }) => {
  const files = snapshot.filesDeclaring(`shared:${reference.name}`);
  // A group that a spec declares for itself hides the others.
  if (!files.includes(site.file)) reach(files);
};

export const resolveFixtureFile: Resolver = ({ reference, snapshot, reach }) =>
  reach(snapshot.filesDeclaring(`fixture file:${reference.name.split('/').at(-1)}`));
