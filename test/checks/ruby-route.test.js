// Ruby's `route` check.
import { expect, test } from 'vitest';
import { findingsOf, routes, ruby } from '../support/ruby-findings.js';

const found = findingsOf('route');

test('a URL helper', () => {
  const view = ['edit_bill_path(1)', 'bill_path(1)', 'preview_bill_url(1)'].map((code) => `<%= ${code} %>\n`).join('');
  const files = {
    ...routes('resources(:bills) { get :preview, on: :member }'),
    'app/views/bills/index.html.erb': view,
  };
  expect(found(files, routes('resources :bills, only: %i[index show]'))).toEqual([
    'index.html.erb:1 edit_bill_path is gone',
    'index.html.erb:3 preview_bill_url is gone',
  ]);
});

test("a route's controller", () => {
  const controller = 'app/controllers/bills_controller.rb';
  const files = { ...routes("get 'bills', to: 'bills#index'"), [controller]: ruby('class BillsController') };
  expect(found(files, { [controller]: null })).toEqual(['routes.rb:2 BillsController is gone']);
});

test('routes move to where they cannot be read', () => {
  const files = { ...routes('resources :bills'), 'app/views/a/b.html.erb': '<%= bills_path %>' };
  expect(found(files, routes('Shop.kinds.each { |name| resources name }'))).toEqual([]);
});
