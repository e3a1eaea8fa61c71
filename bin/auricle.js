#!/usr/bin/env node
// Importing node:fs as a module would load its streams and promises too.
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
if (require('node:fs').existsSync(new URL('../out/cli/start.cjs', import.meta.url))) {
  require('../out/cli/start.cjs')
} else {
  console.error('Auricle has not been built yet: run "npm run build" in its folder.')
  process.exitCode = 1
}
