import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { GENERATED_FILES } from '../../scripts/generated/files'
import { ROOT } from '../../scripts/lib/programs.js'

test.each(Object.keys(GENERATED_FILES))('%s is what "npm run generate" writes', (path) => {
  expect(readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n')).toBe(GENERATED_FILES[path])
})
