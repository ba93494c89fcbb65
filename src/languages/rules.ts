/** One row of a table that decides something. A row's comment shows source to which it applies. */
export interface Rule<Case, Outcome> {
  name: string;
  when(subject: Case): boolean;
  gives(subject: Case): Outcome;
}

export const always = (): boolean => true;

/** What the first row that applies gives. A table ends with a row that applies `always`. */
export function decide<Case, Outcome>(rules: readonly Rule<Case, Outcome>[], subject: Case): Outcome {
  const rule = rules.find((each) => each.when(subject));
  if (!rule) throw new Error('No rule applies. A table must end with a row that always does.');
  return rule.gives(subject);
}
