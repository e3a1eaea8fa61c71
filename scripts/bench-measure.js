// npm run bench:measure [PLAN…]
import { measure } from './lib/measure.js'
import { script, SetupError } from './lib/programs.js'

const PLANS = ['3', '7', '11', '14']

await script(() => {
  const args = process.argv.slice(2)
  const unknown = args.find((plan) => !PLANS.includes(plan))
  if (unknown) throw new SetupError(`There is no plan "${unknown}": choose from ${PLANS.join(', ')}.`)
  return measure('study', ['measure'], args.length > 0 ? args : ['11'])
})
