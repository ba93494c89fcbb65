// The hazards of Ruby code. To add one, write its file beside this one and list it here.
import type { HazardCheck } from '../../language.js';
import { droppedColumn } from './dropped-column.js';
import { enumNumbers } from './enum-numbers.js';
import { jobArguments } from './job-arguments.js';
import { notNull } from './not-null.js';
import { queuedJob } from './queued-job.js';
import { schemaDrift } from './schema-drift.js';
import { storedClass } from './stored-class.js';

export const RUBY_HAZARDS: HazardCheck[] = [
  queuedJob,
  jobArguments,
  droppedColumn,
  notNull,
  schemaDrift,
  storedClass,
  enumNumbers,
];
