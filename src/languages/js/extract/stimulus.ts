// Reads a Stimulus controller's methods and targets, and the calls that register controllers.
import type { ControllerClass, Registration, StimulusFacts } from '../../stimulus.js';
import { dottedName, eachNode, keyOf, stringOf, uncast, type MaybeNode, type Node, type NodeOf } from './syntax.js';
import type { JsFacts } from '../facts.js';

const OF_STIMULUS = /["'/]stimulus["'.-]|\bStimulus\b|[_-]controller(\.[jt]s)?["']|\bapplication\.register\(/;

export const mayUseStimulus = (source: string): boolean => OF_STIMULUS.test(source);

type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

const bindingOf = (node: MaybeNode, { bindings }: JsFacts) =>
  bindings.find(([local]) => local === dottedName(node))?.[1];

function defaultClassOf(body: Node[]): Node | undefined {
  const exported = body.find((each) => each.type === 'ExportDefaultDeclaration')?.declaration;
  if (exported?.type !== 'Identifier') return exported;
  return body
    .map((each) => (each.type === 'ExportNamedDeclaration' ? (each.declaration ?? each) : each))
    .find((each) => each.type === 'ClassDeclaration' && each.id?.name === exported.name);
}

/** `static targets = ["menu"]`. Undefined for a getter, or for a list that is computed. */
function targetsIn(member: Node): string[] | undefined {
  const list = member.type === 'PropertyDefinition' && member.value ? uncast(member.value) : undefined;
  const names = list?.type === 'ArrayExpression' ? list.elements.map(stringOf) : [undefined];
  return names.every((name) => name !== undefined) ? names : undefined;
}

/** These are given `this`, and add nothing to it. */
const LEAVES_ALONE = /^(bind|call|apply|log|debug)$/;

function readClass(node: ClassNode, nodes: Node[], facts: JsFacts): ControllerClass | undefined {
  const parent = bindingOf(node.superClass, facts);
  const specifier = parent && facts.imports[parent.from]?.specifier;
  const isDirect = parent?.name === 'Controller' && /^(@hotwired\/)?stimulus$/.test(specifier ?? '');
  if (!isDirect && parent?.name !== 'default') return undefined;
  const controller: ControllerClass = { members: [], targets: [], base: isDirect ? undefined : parent?.from };
  const addMember = (name: string | undefined) =>
    name === undefined ? (controller.mayHaveOtherMembers = true) : controller.members.push(name);

  for (const member of node.body.body) {
    if (!('key' in member)) continue;
    const name = keyOf(member.key, member.computed);
    const targets = member.static && name === 'targets' ? targetsIn(member) : [];
    if (targets) controller.targets.push(...targets);
    if (!targets || member.decorators?.length) controller.mayHaveOtherTargets = true;
    if (!member.static) addMember(name);
  }
  eachNode(node, (each) => {
    if (each.type === 'AssignmentExpression' && each.left.type === 'MemberExpression') {
      if (each.left.object.type === 'ThisExpression') addMember(keyOf(each.left.property, each.left.computed));
    } else if (each.type === 'CallExpression' && each.arguments.some(({ type }) => type === 'ThisExpression')) {
      const method = each.callee.type === 'MemberExpression' ? keyOf(each.callee.property) : undefined;
      if (!LEAVES_ALONE.test(method ?? '')) addMember(undefined);
    } else if (each.type === 'MemberExpression' && keyOf(each.property) === 'targets')
      // `this.targets.find("menu")` needs no declaration.
      controller.mayHaveOtherTargets = true;
  });
  const isPatched = nodes.some(
    (each) => each.type === 'MemberExpression' && dottedName(each.object) === node.id?.name && node.id,
  );
  if (isPatched || node.decorators?.length) controller.mayHaveOtherMembers = controller.mayHaveOtherTargets = true;
  return { ...controller, members: [...new Set(controller.members)] };
}

function registrationsIn(nodes: Node[], facts: JsFacts): Registration[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return [];
    const [first, second] = node.arguments;
    const method = keyOf(node.callee.property);
    // `load` takes a list of definitions, which need not be named after their files.
    if (method === 'load' && first?.type === 'ArrayExpression') return {};
    if (method !== 'register' || !second) return [];
    const binding = bindingOf(second, facts);
    return { identifier: stringOf(first), from: binding?.name === 'default' ? binding.from : undefined };
  });
}

export function stimulusIn(body: Node[], nodes: Node[], facts: JsFacts): StimulusFacts {
  const exported = defaultClassOf(body);
  const isClass = exported?.type === 'ClassDeclaration' || exported?.type === 'ClassExpression';
  const registrations = registrationsIn(nodes, facts);
  return {
    controller: isClass ? readClass(exported, nodes, facts) : undefined,
    registrations: registrations.length > 0 ? registrations : undefined,
  };
}
