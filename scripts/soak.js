// npm run soak [SECONDS] [NAME…]
import { measure } from './lib/measure.js'
import { script, SetupError } from './lib/programs.js'

const SHORTEST_SECONDS = 10

await script(() => {
  const args = process.argv.slice(2)
  const seconds = Number.isFinite(Number(args[0])) ? Number(args.shift()) : 300
  if (seconds < SHORTEST_SECONDS) throw new SetupError(`A soak lasts at least ${SHORTEST_SECONDS} seconds.`)
  return measure('soak', args, [String(seconds)])
})
