// npm test [-- VITEST ARGUMENTS]
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build, BUILD_STEPS } from './lib/build-steps.js'
import { prepareTests } from './lib/prepare.js'
import { runNode, script } from './lib/programs.js'

await script(async () => {
  await prepareTests()
  await build(BUILD_STEPS.map((step) => step.name))

  const folder = mkdtempSync(join(tmpdir(), 'auricle-'))
  const skipLog = join(folder, 'skipped.txt')
  const code = await runNode(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
    env: { ...process.env, AURICLE_SKIP_LOG: skipLog },
  })
  if (existsSync(skipLog))
    console.log([...new Set(readFileSync(skipLog, 'utf8').trim().split('\n'))].sort().join('\n'))
  rmSync(folder, { recursive: true })
  return code
})
