#!/usr/bin/env node
// Node ends with 1 after a crash, and to git that is a block. This file also has to parse in a Node that is too old.
var args = process.argv.slice(2);

function crash(error) {
  var isHook = /^pre-(commit|merge-commit|push)$/.test(args[0]);
  var cause = String((error && error.message) || error).split('\n')[0];
  require('fs').writeSync(2, 'kaskd: ' + cause + (isHook ? '\nkaskd: The change was not checked.\n' : '\n'));
  process.exit(isHook ? 0 : 2);
}

process.on('uncaughtException', crash);
if (!process.getBuiltinModule) crash('Node ' + process.version + ' is too old. kaskd needs 20.19 or later.');
require('../dist/start.cjs').start(args);
