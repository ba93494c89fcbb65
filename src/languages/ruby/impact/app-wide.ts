// The parts of a Rails app that every request passes through, though no code names them.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { baseNameOf } from '../../../graph/paths.js';
import { upgradeIn, type Versioned } from '../../upgrades.js';
import { rubyFactsIn } from '../facts.js';

const matching = (pattern: RegExp) => (text: string) => pattern.exec(text)?.[1];

const VERSION_FILES: Record<string, Versioned[]> = {
  'Gemfile.lock': [
    ['Rails', matching(/^ {4}railties \((.*)\)/m)],
    ['Rails', matching(/^ {4}rails \((.*)\)/m)],
    ['Ruby', matching(/^RUBY VERSION\s+ruby (.*)/m)],
  ],
  '.ruby-version': [['Ruby', (text) => text]],
  '.tool-versions': [['Ruby', matching(/^ruby (.*)/m)]],
};

const APP_WIDE_PATHS: [path: RegExp, reason: string][] = [
  [/(^|\/)config\/initializers\/.*\.rb$/s, 'an initializer'],
  [
    /(^|\/)config\/(application|boot|environment|environments\/(?!test\.|development\.)\w+)\.rb$/,
    'an environment file',
  ],
  [/(^|\/)config\.ru$/, "the app's Rack stack"],
];

function isMiddleware(file: string, { graph }: Sides): boolean {
  const methods = rubyFactsIn(graph, file)?.members.filter(({ singleton }) => !singleton) ?? [];
  if (!methods.some(({ name }) => name === 'call')) return false;
  const isInStack = graph.dependents(file).some(({ from }) => /(^|\/)config(\/(?!routes)|\.ru$)/.test(from));
  const takes = (method: string) => methods.find(({ name }) => name === method)?.parameters?.required;
  if (/(^|\/)middlewares?\/|_middleware\.rb$/.test(file) && !file.includes('app/services/'))
    return isInStack || takes('call') === 1;
  return isInStack && takes('call') === 1 && takes('initialize') === 1;
}

function isMainLayout(file: string, { graph }: Sides): boolean {
  const name = /(?:^|\/)app\/views\/layouts\/(\w+)\.(html\.)?\w+$/.exec(file)?.[1];
  const isUsedByBaseController = () =>
    graph.dependents(file).some(({ from }) => from.endsWith('/application_controller.rb'));
  return name === 'application' || (name !== undefined && !name.startsWith('_') && isUsedByBaseController());
}

export function rubyAppWide({ file }: Change, sides: Sides): string | undefined {
  const versions = Object.hasOwn(VERSION_FILES, baseNameOf(file)) && VERSION_FILES[baseNameOf(file)];
  if (versions) return upgradeIn(file, versions, sides);
  if (sides.graph.node(file)?.language !== 'ruby') return undefined;
  const [, reason] = APP_WIDE_PATHS.find(([path]) => path.test(file)) ?? [];
  return (
    reason ?? (isMainLayout(file, sides) ? 'the main layout' : isMiddleware(file, sides) ? 'middleware' : undefined)
  );
}
