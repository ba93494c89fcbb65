// The checks of Ruby code. To add one, write its file beside this one and list it here.
import type { BrokenReference } from '../../../graph/findings.js';
import { runChecks } from '../../check.js';
import type { Comparison } from '../../language.js';
import type { RubySites } from '../facts.js';
import { argumentsCheck } from './arguments.js';
import { associationCheck } from './association.js';
import { associationNameCheck } from './association-name.js';
import { autoloadCheck } from './autoload.js';
import { columnCheck } from './column.js';
import { constantCheck } from './constant.js';
import { enumCheck } from './enum.js';
import { gemCheck } from './gem.js';
import { methodCheck } from './method.js';
import { policyCheck } from './policy.js';
import { privateConstantCheck } from './private-constant.js';
import { requireCheck } from './require.js';
import { routeCheck } from './route.js';
import { contextOf, modelsOf, type RubyCheck, type Source } from './shared/context.js';
import { stimulusCheck } from './stimulus.js';
import { taskCheck } from './task.js';
import { templateCheck } from './template.js';
import { translationCheck } from './translation.js';
import { urlHelperCheck } from './url-helper.js';
import { urlSegmentCheck } from './url-segment.js';
import { validatorCheck } from './validator.js';
import { visibilityCheck } from './visibility.js';

/** Where two checks find the same fault on one line, the earlier one is reported. */
const CHECKS: RubyCheck[] = [
  constantCheck,
  privateConstantCheck,
  autoloadCheck,
  gemCheck,
  taskCheck,
  associationCheck,
  validatorCheck,
  templateCheck,
  translationCheck,

  requireCheck,
  routeCheck,
  urlHelperCheck,
  urlSegmentCheck,
  methodCheck,
  columnCheck,
  associationNameCheck,
  enumCheck,
  policyCheck,
  stimulusCheck,
  visibilityCheck,
  argumentsCheck,
];

/** Each batch may cost a git process, and its call sites are in memory together. */
const BATCH_SIZE = 60;

function* sourcesOf(files: string[], comparison: Comparison, side: 'before' | 'after'): Generator<Source> {
  const { [side]: graph, sitesOf } = comparison;
  const nodes = files
    .flatMap((file) => graph.node(file) ?? [])
    .filter(({ file, language, problem }) => language === 'ruby' && !problem && graph.facts(file));
  while (nodes.length > 0) {
    const batch = nodes.splice(0, BATCH_SIZE);
    const sites = sitesOf(batch);
    for (const [at, { file, role }] of batch.entries()) {
      const facts = sites[at];
      const models = modelsOf(comparison, role === 'test');
      if (facts && !facts.problem) yield { file, facts: facts as RubySites, ...models, model: models[side] };
    }
  }
}

export const brokenInRuby = (comparison: Comparison): BrokenReference[] =>
  runChecks(CHECKS, contextOf(comparison), comparison, (files, side) => sourcesOf(files, comparison, side));
