import { Bundle } from './bundle'

void new Bundle().run(process.argv.slice(2))
