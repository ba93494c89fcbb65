// Small Rails projects, and what `check` reports as broken after a staged edit of one.
import { createRepo } from './repo.js';

export const TAX = 'app/services/tax.rb';
export const USER = 'app/models/user.rb';
export const JOB = 'app/jobs/bill_job.rb';
export const ruby = (header, ...lines) => `${header}\n${lines.join('\n')}\nend\n`;
export const tax = (...lines) => ({ [TAX]: ruby('class Tax', ...lines) });
export const user = (...lines) => ({ [USER]: ruby('class User < ActiveRecord::Base', ...lines) });
/** The first statement is on line 3. */
export const job = (...lines) => ({ [JOB]: ruby('class BillJob', 'def perform(user, thing)', ...lines, 'end') });
export const schema = (...columns) => ({
  'db/schema.rb': ruby(
    'ActiveRecord::Schema.define do',
    ruby('create_table "users" do |t|', ...columns.map((name) => `t.string "${name}"`)),
  ),
});
export const routes = (...lines) => ({ 'config/routes.rb': ruby('Rails.application.routes.draw do', ...lines) });

export const brokenBy = (files, edit) => createRepo(files).stage(edit).json(['check', '--staged']).broken;

/** `bill_job.rb:3 Tax.rate is gone`, with a `?` in front when it is only likely. */
const lineOf = ({ file, line, symbol, reason, certainty }) =>
  `${certainty === 'likely' ? '? ' : ''}${file.split('/').at(-1)}:${line} ${symbol} ${reason}`;

/** Gives a function that lists what an edit breaks. A finding of any other check has that check's id in front. */
export const findingsOf = (id) => (files, edit) =>
  brokenBy(files, edit).map((finding) => (finding.check === id ? '' : `[${finding.check}] `) + lineOf(finding));
