// How far an edit to a class body reaches, if it only changes which names its macros are called with.
import { WRITE, type MacroEdit, type Member } from '../facts.js';
import { withCallers } from '../marks/callers.js';
import { asLastStep, bodyOf, callbackMark, type Mark } from '../marks/marks.js';
import type { ClassInFile, RubyFile } from '../model/source-files.js';

/** These only change how the attributes that they name are read. */
const READING = /^(ignored_columns=|filter_attributes=|private_constant|public_constant)$/;

/** These also change how a record is validated or saved. */
const WRITING = new RegExp(
  `^(${[
    'encrypts|serialize|store|attr_readonly|has_secure_token|generates_token_for|validates_\\w+|broadcasts_\\w+',
    'attr_encrypted|enumerize|has_attached_file|has_encrypted|mount_uploaders?|translates|typed_store',
  ].join('|')})$`,
);

/** A macro that calls one of these may change all of its class. */
const WIDE =
  /^(default_scope|after_initialize|after_find|include|prepend|extend|(class|module|instance)_eval|\w+_action)$/;

/** The code that a macro of the project's runs in the class. Empty for a gem's macro. */
function codeOfMacro(macro: string, { own, inherited }: ClassInFile): Member[] {
  const methods = [...own, ...inherited()].filter((member) => member.kind === 'method' && !member.macro);
  const names = new Set([macro]);
  for (const name of names)
    for (const method of methods) if (method.name === name) for (const each of method.namesOnSelf) names.add(each);
  return methods.filter(({ name }) => names.has(name));
}

function marksOfEdit({ macro, name, isRepeated }: MacroEdit, type: ClassInFile): Mark[] | undefined {
  const owner = type.name;
  const accessors = [name, `${name}=`, `${name}?`].flatMap((each) =>
    (['method', 'class method'] as const).map((kind) =>
      asLastStep({ owner, kind, name: each, visibleTo: 'explicit callers' }),
    ),
  );
  if (READING.test(macro)) return accessors;
  const writing = [...accessors, callbackMark(WRITE, owner)];
  if (WRITING.test(macro)) return writing;

  const code = codeOfMacro(macro, type);
  const calls = [macro, ...code.flatMap(({ namesOnSelf }) => namesOnSelf)];
  // A macro that a class calls several times declares one thing each time.
  if (calls.some((each) => WIDE.test(each)) || (code.length === 0 && !isRepeated)) return undefined;
  if (type.isModel()) return writing;
  // A serializer's or a form's declarations are read by code that names none of them.
  return calls.includes('define_method') ? accessors : [asLastStep(bodyOf(owner))];
}

/** Undefined if one of the macros may change all of the class. */
export function marksOfMacroEdits(edits: MacroEdit[], owner: string, file: RubyFile): Mark[] | undefined {
  const marks = edits.map((edit) => marksOfEdit(edit, file.classNamed(owner)));
  return marks.every((each) => each !== undefined) ? withCallers(marks.flat(), file) : undefined;
}
