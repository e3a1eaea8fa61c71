/**
 * Loads the built command line with the bytecode that the build saved for it. Node can take bytecode only for a
 * script, so the bundle is CommonJS and its files are loaded here.
 */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import type * as Main from './main'

type Require = (name: string) => unknown
type Body = (exports: object, require: Require, module: object, filename: string, folder: string) => void

/** Bytecode serves only the Node that made it. Any other finds no file, and compiles the text. */
const BYTECODE_ENDING = `.${process.version}-${process.platform}-${process.arch}.bin`

const requireOutside = createRequire(import.meta.url)

export class Bundle {
  private readonly loaded = new Map<string, { script: Script; module: { exports: object } }>()

  constructor(private readonly folder = dirname(fileURLToPath(import.meta.url))) {}

  run(args: readonly string[]): Promise<void> {
    return (this.load('main.cjs') as typeof Main).main(args)
  }

  /** By the path to save it at. It holds every function that has run so far. */
  bytecode(): Map<string, Buffer> {
    return new Map(
      [...this.loaded].map(([path, { script }]) => [path + BYTECODE_ENDING, script.createCachedData()]),
    )
  }

  private load(name: string): object {
    const path = join(this.folder, name)
    const known = this.loaded.get(path)
    if (known) return known.module.exports
    const saved = path + BYTECODE_ENDING
    const script = new Script(
      `(function (exports, require, module, __filename, __dirname) {\n${readFileSync(path, 'utf8')}\n})`,
      { filename: path, lineOffset: -1, cachedData: existsSync(saved) ? readFileSync(saved) : undefined },
    )
    const module = { exports: {} }
    this.loaded.set(path, { script, module })
    const require: Require = (wanted) =>
      wanted.startsWith('./') ? this.load(wanted) : requireOutside(wanted)
    ;(script.runInThisContext() as Body)(module.exports, require, module, path, this.folder)
    return module.exports
  }
}
