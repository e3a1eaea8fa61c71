// npm run bench:fit [EVERY] [PART…]. With EVERY = 3, each third listener is taken.
import { measure } from './lib/measure.js'
import { script, SetupError } from './lib/programs.js'

const USUAL_PARTS = ['ari', 'limits', 'guessers', 'waits']
const PARTS = [...USUAL_PARTS, 'left-out']

await script(() => {
  const args = process.argv.slice(2)
  const every = /^[1-9]\d*$/.test(args[0] ?? '') ? String(args.shift()) : '1'
  const unknown = args.find((part) => !PARTS.includes(part))
  if (unknown) throw new SetupError(`There is no part "${unknown}": choose from ${PARTS.join(', ')}.`)
  return measure('study', ['fit'], [every, ...(args.length > 0 ? args : USUAL_PARTS)])
})
