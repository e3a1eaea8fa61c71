// npm run setup: obtains everything that the tests and the benchmarks need, and runs none of them.
import { prepareEverything } from './lib/prepare.js'
import { script } from './lib/programs.js'

await script(async () => {
  await prepareEverything()
  return 0
})
