// The controllers, actions and targets that views name.
import { expect, test } from 'vitest';
import { findingsAfter, lockfile } from '../support/ruby-in-memory.js';

const FOLDER = 'app/javascript/controllers';
const MENU = `${FOLDER}/user_menu_controller.js`;
const controller = (body) =>
  `import { Controller } from "@hotwired/stimulus"\nexport default class extends Controller {\n${body}\n}`;
const APP = { ...lockfile(), [MENU]: controller('static targets = ["list"]\nopen() {}\nclose = () => {}') };
const view = (text, handler = 'erb') => ({ [`app/views/a/show.html.${handler}`]: text });
const index = (code) => ({ [`${FOLDER}/index.js`]: `import Menu from "./user_menu_controller"\n${code}` });

test.each([
  ['erb', '<a data-action="click->user-menu#open keyup.esc@window->user-menu#shut:prevent">'],
  ['erb', '<a data-action="<%= "x" if y %> user-menu#shut">'],
  ['erb', '<%= link_to "x", "/", data: { turbo: false, action: "user-menu#shut" } %>'],
  ['haml', '%a{ data: { action: "user-menu#shut" } }'],
  ['haml', '%a{ "data-action" => "user-menu#shut" }'],
  ['slim', 'a data-action="user-menu#shut"'],
  ['erb', '<a title="a > b" DATA-ACTION=user-menu#shut>'],
  ['erb', '<a <% if a > b %>data-action="user-menu#shut"<% end %>>'],
  ['erb', "<%= raw \"<a data-action='user-menu#shut' href='#{url}'>\" %>"],
  ['erb', '<%= tag.a data: { title: t(:a, b: { c: { d: 1 } }), action: "user-menu#shut" } %>'],
  ['haml', '%a(data-action="user-menu#shut")'],
  ['haml', '<a data-action="user-menu#shut" href="#{url("a")}">'],
])('an action in %s: %s', (handler, text) => {
  expect(findingsAfter(APP, view(text, handler))).toEqual([
    `stimulus show.html.${handler}:1 The Stimulus controller user-menu has no method \`shut\``,
  ]);
});

test.each([
  ['<a data-controller="user_menu">', 'user_menu is not defined (did you mean `user-menu`?)'],
  ['<a data-user-menu-target="lists">', 'user-menu has no target `lists` (did you mean `list`?)'],
  ['<%= tag.a data: { user_menu_target: :item } %>', 'user-menu has no target `item`'],
])('%s is likely wrong', (text, reason) => {
  expect(findingsAfter(APP, view(text))).toEqual([`? stimulus show.html.erb:1 The Stimulus controller ${reason}`]);
});

test.each([
  ['<a data-action="user-menu#close" data-bs-target="dialog">', {}],
  ['<a data-controller="<%= name %>-list" data-action="user-menu#on<%= name %>">', {}],
  ['<%# <a data-controller="old"> %><!-- <a data-action="user-menu#shut"> -->', {}],
  ['<!--\n<%= tag.a data: { action: "user-menu#shut" } %>\n-->', {}],
  ['<p>Write data-action="user-menu#shut"</p><a title=\'data-controller="old"\'>', {}],
  ['<script>el.outerHTML = `data-controller="old"`</script>', {}],
  ['<%= tag.a data: { url: url_for(controller: "orders") } %>', {}],
  ['<a data-action="user-menu#enter">', { [MENU]: controller('connect() { useTransition(this) }') }],
  ['<a data-action="nav#open">', index('application.register("nav", Menu)')],
  ['<a data-controller="tabs">', index('for (const name of names) application.register(name, Menu)')],
  [
    '<a data-action="admin--nav#open" data-admin--nav-target="list">',
    {
      [`${FOLDER}/admin/nav_controller.js`]:
        'import Menu from "../user_menu_controller"\nexport default class extends Menu {}',
    },
  ],
])('%s may work', (text, files) => expect(findingsAfter({ ...APP, ...files }, view(text))).toEqual([]));

test.each([
  ['<a data-controller="user-menu">', null, 'stimulus show.html.erb:1 The Stimulus controller user-menu is gone'],
  ['<a data-action="nav#open">', controller(''), 'stimulus show.html.erb:1 The Stimulus action nav#open is gone'],
  [
    '<a data-user-menu-target="list">',
    controller(''),
    '? stimulus show.html.erb:1 The Stimulus target user-menu.list is gone',
  ],
])('%s loses what it names', (text, source, finding) => {
  const registered = source ? index('application.register("nav", Menu)') : {};
  expect(findingsAfter({ ...APP, ...registered, ...view(text) }, { [MENU]: source })).toEqual([finding]);
});

test.each([
  ['haml', '-#\n  %a{ data: { action: "user-menu#shut" } }'],
  ['haml', '/\n\n  %a{ data: { action: "user-menu#shut" } }'],
  ['slim', '/ old\n  a data-action="user-menu#shut"'],
])('a comment in %s names nothing: %j', (handler, text) => expect(findingsAfter(APP, view(text, handler))).toEqual([]));
