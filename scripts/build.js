// npm run build [-- --if-stale] [STEP…]. Needs neither Electron's binary nor a compiler.
import { parseArgs } from 'node:util'
import { build, BUILD_STEPS, markStale } from './lib/build-steps.js'
import { ensureNpmPackages } from './lib/npm-packages.js'
import { script } from './lib/programs.js'

await script(async () => {
  const { values, positionals } = parseArgs({
    options: { 'if-stale': { type: 'boolean' } },
    allowPositionals: true,
  })
  const names = positionals.length > 0 ? positionals : BUILD_STEPS.map((step) => step.name)
  ensureNpmPackages()
  if (!values['if-stale']) names.forEach(markStale)
  await build(names)
  return 0
})
