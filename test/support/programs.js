// Generated projects for property tests. Each has a Rails app and a TypeScript app of the same shape, and a change.
import * as fc from 'fast-check';

const [MODELS, MIXINS, SERVICES] = [4, 2, 7];
const METHODS = 'gross_rate late_fee net_total due_amount tax_share unit_price base_cost'.split(' ');
export const NAMES = 'alder birch cedar elm fir hazel larch maple oak pine rowan teak willow'.split(' ');

const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
const method = fc.constantFrom(...METHODS);
/** A class defines some of the methods, and each may call another on `self` or on the class's association. */
const methods = fc.uniqueArray(fc.record({ name: method, calls: maybe(method), onPeer: fc.boolean() }), {
  selector: ({ name }) => name,
  minLength: 2,
  maxLength: 2,
});
const model = fc.nat(MODELS - 1);
const edit = fc.record({
  owner: fc.nat(MODELS + MIXINS - 1),
  position: fc.nat(1),
  kind: fc.constantFrom('body', 'rename', 'parameter'),
});
const plan = fc.record({
  models: list(fc.record({ methods, parent: maybe(model), mixin: maybe(fc.nat(MIXINS - 1)), peer: model }), MODELS),
  mixins: list(fc.record({ methods }), MIXINS),
  services: list(
    fc.record({
      model,
      method: fc.nat(5),
      onPeer: fc.boolean(),
      throughBarrel: fc.boolean(),
      service: maybe(fc.nat(SERVICES - 1)),
    }),
    SERVICES,
  ),
  edits: fc.uniqueArray(edit, { selector: ({ owner }) => owner, minLength: 1, maxLength: 3 }),
  /** A barrel or a model that gains a top-level statement, which changes the whole file. */
  wholeFile: maybe(fc.nat(MODELS + 1)),
  otherNames: fc.shuffledSubarray(NAMES, { minLength: NAMES.length }),
});

export const samplePlans = (seed, numRuns) => fc.sample(fc.noBias(plan), { seed, numRuns });

const constant = (name) => name[0].toUpperCase() + name.slice(1);

function edited(definitions, change) {
  return definitions.map((each, position) => {
    const kind = position === change?.position ? change.kind : undefined;
    const name = kind === 'rename' ? `${each.name}_v2` : each.name;
    return { ...each, name, value: kind === 'body' ? 2 : 1, hasParameter: kind === 'parameter' };
  });
}

/** Puts names in the place of numbers, and applies the edits. A class extends only an earlier one. */
function resolve({ models, mixins, services }, names, edits) {
  const methodsOf = (each, owner) =>
    edited(
      each.methods,
      edits.find((change) => change.owner === owner),
    );
  /** The methods that a model has, before the edits. A service calls one of them. */
  const namesIn = (id) => {
    const { methods: own, parent, mixin } = models[id];
    const declared = [...own, ...(mixins[mixin]?.methods ?? [])].map(({ name }) => name);
    return parent < id ? [...declared, ...namesIn(parent)] : declared;
  };
  const calledBy = (service) => {
    const all = namesIn(service.onPeer ? models[service.model].peer : service.model);
    return all[service.method % all.length];
  };
  return {
    models: models.map((each, id) => ({
      name: names[id],
      parent: each.parent < id ? names[each.parent] : undefined,
      mixin: names[MODELS + each.mixin],
      peer: names[each.peer],
      methods: methodsOf(each, id),
    })),
    mixins: mixins.map((each, id) => ({ name: names[MODELS + id], methods: methodsOf(each, MODELS + id) })),
    services: services.map((each, id) => ({
      ...each,
      name: names[MODELS + MIXINS + id],
      model: names[each.model],
      method: calledBy(each),
      peer: each.onPeer ? names[models[each.model].peer] : undefined,
      service: each.service === id ? undefined : names[MODELS + MIXINS + each.service],
    })),
  };
}

function rubyFiles({ models, mixins, services }) {
  const definitions = (each) =>
    each.methods.map(({ name, value, hasParameter, calls, onPeer }) => {
      const call = calls ? ` + ${onPeer && each.peer ? `${each.peer}.` : ''}${calls}` : '';
      return `def ${name}${hasParameter ? '(amount)' : ''} = ${value}${call}`;
    });
  const source = (...lines) => `${lines.flat().filter(Boolean).join('\n')}\nend\n`;
  const [first] = models;
  return [
    ['app/models/application_record.rb', source('class ApplicationRecord < ActiveRecord::Base')],
    ...models.map((each) => [
      `app/models/${each.name}.rb`,
      source(
        `class ${constant(each.name)} < ${constant(each.parent ?? 'ApplicationRecord')}`,
        each.mixin && `include ${constant(each.mixin)}`,
        `belongs_to :${each.peer}`,
        definitions(each),
      ),
    ]),
    ...mixins.map((each) => [
      `app/models/concerns/${each.name}.rb`,
      source(`module ${constant(each.name)}`, definitions(each)),
    ]),
    ...services.map((each) => [
      `app/services/${each.name}.rb`,
      source(
        `class ${constant(each.name)}`,
        'def self.call(id)',
        `${constant(each.model)}.find(id)${each.peer ? `.${each.peer}` : ''}.${each.method}`,
        each.service && `${constant(each.service)}.call(id)`,
        'end',
      ),
    ]),
    // A commit does not parse these, and a push does.
    [
      'spec/support/patches.rb',
      source(
        `class ${constant(first.name)}`,
        METHODS.map((name) => `def ${name} = 0`),
      ),
    ],
    [
      'spec/support/fake.rb',
      source(
        `class Fake < ${constant(first.name)}`,
        METHODS.map((name) => `def ${name} = 0`),
      ),
    ],
    ['spec/app_spec.rb', source("describe 'app' do", `it { ${constant(services[0].name)}.call(Fake.new) }`)],
  ];
}

function typeScriptFiles({ models, mixins, services }) {
  const importOf = (name, from) => `import { ${constant(name)} } from '${from}';`;
  const source = (...lines) => `${lines.flat().filter(Boolean).join('\n')}\n`;
  const classFile = (each) => {
    // TypeScript has no mixins, so a class without a parent extends its mixin.
    const parent = each.parent ?? each.mixin;
    const imports = new Set([parent, each.peer].filter((name) => name && name !== each.name));
    const members = each.methods.map(({ name, value, hasParameter, calls, onPeer }) => {
      const call = calls ? ` + this.${onPeer && each.peer ? `${each.peer}.` : ''}${calls}()` : '';
      return `${name}(${hasParameter ? 'amount: number' : ''}) { return ${value}${call}; }`;
    });
    const header = `export class ${constant(each.name)}${parent ? ` extends ${constant(parent)}` : ''} {`;
    const field = each.peer && `declare ${each.peer}: ${constant(each.peer)};`;
    const lines = [...imports].map((name) => importOf(name, `./${name}`));
    return [`src/models/${each.name}.ts`, source(lines, header, field, members, '}')];
  };
  const [first] = models;
  return [
    ...[...models, ...mixins].map(classFile),
    ['src/models/index.ts', source(models.map(({ name }) => `export * from './${name}';`))],
    ['src/index.ts', source("export * from '../test/fake';", "export * from './models';")],
    ...services.map((each) => [
      `src/${each.name}.ts`,
      source(
        importOf(each.model, each.throughBarrel ? './index' : `./models/${each.model}`),
        each.service && importOf(each.service, `./${each.service}`),
        `export function ${constant(each.name)}() {`,
        `new ${constant(each.model)}()${each.peer ? `.${each.peer}` : ''}.${each.method}();`,
        each.service && `${constant(each.service)}();`,
        '}',
      ),
    ]),
    [
      'test/fake.ts',
      source(
        importOf(first.name, `../src/models/${first.name}`),
        `export class Fake extends ${constant(first.name)} {`,
        METHODS.map((name) => `${name}() { return 0; }`),
        '}',
      ),
    ],
    ['test/app.test.ts', source(importOf('fake', './fake'), "test('app', () => new Fake());")],
  ];
}

/** The files of a plan, and the files that its edits change. */
export function projectOf(sampled, names = NAMES) {
  const [before, after] = [[], sampled.edits].map((edits) => {
    const program = resolve(sampled, names, edits);
    return [...rubyFiles(program), ...typeScriptFiles(program)];
  });
  const files = Object.fromEntries(before);
  const edits = Object.fromEntries(after.filter(([file, source]) => source !== files[file]));
  const wholeFile = ['index', 'models/index', ...names.map((name) => `models/${name}`)][sampled.wholeFile];
  for (const [file, source] of after)
    if ([`src/${wholeFile}.ts`, `app/${wholeFile}.rb`].includes(file)) edits[file] = `${source}print(1)\n`;
  return { files, edits };
}

/** Classes that nothing uses, with methods of the same names as everything else. */
export const UNRELATED = {
  'app/models/stranger.rb': `class Stranger < ApplicationRecord\n${METHODS.map((name) => `def ${name} = 0\n`).join('')}end\n`,
  'src/models/stranger.ts': `export class Stranger {\n${METHODS.map((name) => `${name}() { return 0; }\n`).join('')}}\n`,
};
