#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's loader of ES modules would delay every command.
const { existsSync } = require('node:fs')
const { join } = require('node:path')

const start = join(__dirname, '..', 'out', 'cli', 'start.cjs')
if (existsSync(start)) {
  require(start)
} else {
  console.error('Auricle has not been built yet: run "npm run build" in its folder.')
  process.exitCode = 1
}
