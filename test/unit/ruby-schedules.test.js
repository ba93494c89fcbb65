// The tasks and jobs that schedules, shell commands and other tasks name.
import { expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const [TASKS, JOB] = ['lib/tasks/prices.rake', 'app/jobs/sweep_job.rb'];
const APP = {
  ...lockfile(),
  [TASKS]: 'task :warm\nnamespace(:prices) { task :sync }\nnamespace(:db) { task :backfill }',
  [JOB]: 'class SweepJob < ActiveJob::Base\ndef self.sweep = 1\ndef perform = 1\nend',
};
const whenever = (job) => ({ 'config/schedule.rb': `every 1.day do\n${job}\nend` });
const task = (code) => ({ 'lib/tasks/night.rake': `namespace :night do\n${code}\nend` });

test.each([
  [whenever('rake "prices:snyc[eu] DRY=1"'), 'task schedule.rb:2 The task prices:snyc is not defined'],
  [whenever('rake "reports:send"'), 'task schedule.rb:2 The task reports:send is not defined'],
  [whenever('runner "SweepJbo.perform_now"'), 'constant schedule.rb:2 SweepJbo is not defined'],
  [whenever('runner "SweepJob.swep"'), 'method schedule.rb:2 SweepJob has no class method `swep`'],
  [task('task(:run) { sh "bin/rails prices:snyc" }'), '? task night.rake:2 The task prices:snyc is not defined'],
  [task('Rake::Task["db:migrate"].enhance(["prices:snyc"])'), 'task night.rake:2 The task prices:snyc is not defined'],
  [{ 'config/recurring.yml': 'a:\n  command: SweepJob.swep' }, 'method recurring.yml:2 SweepJob has no class method'],
  [{ 'config/sidekiq-cron.yml': 'a:\n  class: SweepJbo' }, 'constant sidekiq-cron.yml:2 SweepJbo is not defined'],
  [{ 'config/schedule.yml': 'a: { cron: "0 1 * * *", class: SweepJbo }' }, 'constant schedule.yml:1 SweepJbo is not'],
  [{ 'config/schedule.yml': '- "class":\n    # nightly\n    SweepJbo' }, 'constant schedule.yml:3 SweepJbo is not'],
  [{ 'config/recurring.yml': 'a:\n  command: |\n    SweepJob.swep("a")' }, 'method recurring.yml:3 SweepJob has no'],
  [
    {
      'config/sidekiq.yml':
        '<% if x %>\na: &a\n  cron: <%= "1: 2" %> *\n  class: !ruby/class SweepJbo\n<% end %>\nb: *a',
    },
    'constant sidekiq.yml:4 SweepJbo is not',
  ],
])('new: %j', (edit, start) => {
  expect(findingsAfter(APP, edit).map((each) => each.slice(0, start.length))).toEqual([start]);
});

test.each([
  whenever('rake "db:seed"'),
  task('Rake::TestTask.new(:units)\ntask all: "night:units"'),
  { 'config/sidekiq.yml': 'NightlySweep:\n  every: 1d\n  class: SweepJob' },
  { 'config/sidekiq.yml': 'NightlySweep: { every: 1d, class: SweepJob }' },
  { 'config/schedule.yml': 'a:\n  description: |\n    class: SweepJbo\n  args:\n    class: SweepJbo' },
  { 'config/schedule.yml': 'a:\n  class: Sweep<%= kind %>\n  command: SweepJob.swe<%= p %>' },
])('may work: %j', (edit) => expect(findingsAfter(APP, edit)).toEqual([]));

test.each([
  [whenever('rake "prices:sync"'), TASKS, 'task schedule.rb:2 The task prices:sync is gone'],
  [whenever('rake "db:backfill"'), TASKS, 'task schedule.rb:2 The task db:backfill is gone'],
  [task('task run: :warm'), TASKS, 'task night.rake:2 The task warm is gone'],
  [whenever('runner "SweepJob.sweep"'), JOB, 'constant schedule.rb:2 SweepJob is gone'],
  [{ 'config/sidekiq.yml': 'SweepJob:\n  every: 1d' }, JOB, 'constant sidekiq.yml:1 SweepJob is gone'],
])('%j, after %s is removed', (user, file, finding) => {
  expect(findingsAfter({ ...APP, ...user }, { [file]: null })).toEqual([finding]);
});
