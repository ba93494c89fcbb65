// Methods that are called by name alone, from code that names no module: view helpers, and tests' support code.
import type { GraphNode } from '../../../graph/types.js';
import type { RubyFacts } from '../facts.js';
import { isTemplate, isViewHelper } from '../files.js';

export function declaredHelpers({ file, role, runnable }: GraphNode, { members, definitions }: RubyFacts): string[] {
  const isSupport = role === 'test' && !runnable;
  if (!isSupport && !isViewHelper(file)) return [];
  // A class without a superclass is assumed to reopen the test case, so every test has its methods.
  const isShared = (owner: number) => !definitions[owner]?.superclass;
  const methods = members.filter(({ kind, singleton, owner }) => kind === 'method' && !singleton && isShared(owner));
  return methods.map(({ name }) => `${isSupport ? 'support' : 'helper'}:${name}`);
}

export function wantedHelpers({ file, role }: GraphNode, { members }: RubyFacts): string[] {
  const own = new Set(members.map(({ name }) => name));
  const called = members.flatMap(({ namesOnSelf, namesOnOthers }) => {
    if (role === 'test' || isTemplate(file) || isViewHelper(file)) return namesOnSelf;
    return namesOnSelf.includes('helpers') || namesOnSelf.includes('view_context') ? namesOnOthers : [];
  });
  const names = [...new Set(called)].filter((name) => !own.has(name) && !/^[A-Z]/.test(name));
  return names.map((name) => `${role === 'test' ? 'support' : 'helper'}:${name}`);
}
