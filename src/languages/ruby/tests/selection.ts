// The Ruby edits that no test can notice.
import { attempt } from '../../../runtime/errors.js';
import type { SelectionRules } from '../../language.js';
import type { RubyFacts } from '../facts.js';
import { rubyDialectOf } from '../files.js';

const comparer = () => require('../extract/edit-scope.js') as typeof import('../extract/edit-scope.js');

const hashesOf = ({ members }: RubyFacts) => members.map(({ hash }) => hash).join();

export const rubySelection: SelectionRules<RubyFacts> = {
  scopeOfEdit(old, now, { textsOf }) {
    // A template's text is its output. Nearly every other edit is told from its facts, with no further parse.
    if (rubyDialectOf(now.file) !== 'ruby' || hashesOf(old.facts) !== hashesOf(now.facts)) return 'any';
    const [before, after] = textsOf([old, now]);
    return (before && after && attempt(() => comparer().scopeOfRubyEdit(before, after))) || 'any';
  },
};
