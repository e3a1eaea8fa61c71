// npm test [-- VITEST ARGUMENTS]
import { build, BUILD_STEPS } from './lib/build-steps.js'
import { prepareTests } from './lib/prepare.js'
import { runNode, script } from './lib/programs.js'
import { withSkipLog } from './lib/skip-log.js'

await script(async () => {
  await prepareTests()
  await build(BUILD_STEPS.map((step) => step.name))
  return withSkipLog((skipLog) =>
    runNode(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], {
      env: { ...process.env, AURICLE_SKIP_LOG: skipLog },
    }),
  )
})
