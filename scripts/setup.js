// npm run setup: obtains everything that the tests need, and runs none of them.
import { prepareTests } from './lib/prepare.js'
import { script } from './lib/programs.js'

await script(async () => {
  await prepareTests()
  return 0
})
