import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { buildProgram } from '../../src/main/cli/program'
import { ROOT } from '../lib/programs.js'
import { libraryTypes } from './library-types'
import { withOptions } from './options'

const PAGE = 'docs/command-line.md'

async function generatedFiles(): Promise<Record<string, string>> {
  const files: Record<string, string> = {
    [PAGE]: withOptions(readFileSync(join(ROOT, PAGE), 'utf8'), await buildProgram()),
    'src/main/library/generated.d.ts': libraryTypes(),
  }
  for (const [path, text] of Object.entries(files)) {
    const filepath = join(ROOT, path)
    files[path] = await format(text, { ...(await resolveConfig(filepath)), filepath })
  }
  return files
}

/** What each should hold, by its path in the repository. Vite's runner can load the commands only during the import. */
export const GENERATED_FILES = await generatedFiles()
