// What `check` reports as broken after a staged edit of a JS project.
import { createRepo } from './repo.js';

const lineOf = ({ file, line, symbol, reason, certainty }) =>
  `${file}:${line} ${symbol} ${reason}${certainty === 'likely' ? ' (likely)' : ''}`;
export const findings = (files, edit) => createRepo(files).stage(edit).json(['check', '--staged']).broken;
export const broken = (files, edit) => findings(files, edit).map(lineOf);
/** The files with a finding. A likely one ends in `?`. */
export const named = (files, edit) =>
  findings(files, edit)
    .map(({ file, certainty }) => (certainty === 'likely' ? `${file}?` : file))
    .toSorted();
