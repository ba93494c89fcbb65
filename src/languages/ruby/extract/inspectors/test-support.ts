// Factories, shared examples and fixture files. Tests refer to them by a name that another file declares.
import { argumentsOf, constantPath, literal, literals, option } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** `factory :admin, parent: :user, class: 'Person'`, and Fabrication's `Fabricator(:admin, from: :user)`. */
export const factoryDefinitions: Inspector = {
  methods: ['factory', 'Fabricator'],
  inspect(call, place, walk) {
    const name = literal(argumentsOf(call)[0]);
    if (name === undefined || call.receiver) return;
    for (const alias of [name, ...literals(option(call, 'aliases'))]) walk.declare(`factory:${alias}`);
    const parent = literal(option(call, 'parent') ?? option(call, 'from'));
    const model = literal(option(call, 'class') ?? option(call, 'class_name'));
    if (parent !== undefined) walk.refer(place, 'factory', parent, call);
    walk.refer(place, 'factory', model ?? parent ?? name, call, { form: 'model' });
  },
};

const STRATEGIES = ['create', 'build', 'build_stubbed', 'attributes_for'];

export const factoryUses: Inspector = {
  methods: [
    ...STRATEGIES.flatMap((name) => [name, `${name}_list`, `${name}_pair`]),
    'association',
    'Fabricate',
    'times',
  ],
  inspect(call, place, walk) {
    if (call.receiver && !/^(::)?(Factory(Bot|Girl)|Fabricate)$/.test(constantPath(call.receiver) ?? '')) return;
    const [name] = [...literals(option(call, 'factory')), ...argumentsOf(call).flatMap((node) => literal(node) ?? [])];
    if (name !== undefined) walk.refer(place, 'factory', name, call);
  },
};

export const sharedExamples: Inspector = {
  methods: [
    'shared_examples',
    'shared_examples_for',
    'shared_context',
    'it_behaves_like',
    'it_should_behave_like',
    'include_examples',
    'include_context',
  ],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    const name = literal(first) ?? constantPath(first);
    if (name === undefined) return;
    if (call.name.startsWith('shared_')) walk.declare(`shared:${name}`);
    else walk.refer(place, 'shared-example', name, call);
  },
};

export const fixtureFiles: Inspector = {
  methods: ['file_fixture', 'fixture_file_upload', 'file_fixture_upload'],
  inspect(call, place, walk) {
    const name = literal(argumentsOf(call)[0]);
    if (name !== undefined) walk.refer(place, 'fixture', name, call);
  },
};

export const examples: Inspector = {
  methods: ['describe', 'test', 'it'],
  inspect(call, _, walk) {
    if (call.block) walk.declareTests();
  },
};

/** A block that configures RSpec applies to every spec. */
export const suiteSetUp: Inspector = {
  methods: ['configure'],
  inspect(call, _, walk) {
    if (constantPath(call.receiver)?.endsWith('RSpec')) walk.declare('suite set-up');
  },
};
