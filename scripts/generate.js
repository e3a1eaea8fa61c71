// npm run generate: rewrites the options in docs/command-line.md and the library's stage types from the code.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runnerImport } from 'vite'
import { build } from './lib/build-steps.js'
import { ROOT } from './lib/programs.js'

await build(['kernels'])
const { module } = await runnerImport(join(ROOT, 'scripts/generated/files.ts'), { root: ROOT })
for (const [path, text] of Object.entries(module.GENERATED_FILES)) writeFileSync(join(ROOT, path), text)
