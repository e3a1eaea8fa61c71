// npm run bench [NAME…]
import { measure } from './lib/measure.js'
import { script } from './lib/programs.js'

await script(() => measure('bench', process.argv.slice(2), []))
