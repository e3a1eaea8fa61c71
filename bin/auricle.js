#!/usr/bin/env node
import { existsSync } from 'node:fs'

const main = new URL('../out/cli/main.js', import.meta.url)
if (existsSync(main)) {
  await import(main.href)
} else {
  console.error('Auricle has not been built yet: run "npm run build" in its folder.')
  process.exitCode = 1
}
