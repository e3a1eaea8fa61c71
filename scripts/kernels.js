// Compiles each kernels/NAME.ts into src/shared/dsp/compiled/NAME.ts, which holds its bytes and its types.
// Prettier rejects decorators on functions, so a kernel inlines a call with `inline.always(call())`.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ROOT, script, SetupError } from './lib/programs.js'

const SOURCES = join(ROOT, 'kernels')
const COMPILED = join(ROOT, 'src/shared/dsp/compiled')
const CACHE = join(ROOT, 'node_modules/.cache/auricle-kernels')
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=']

/**
 * The text of a source and of all that it imports.
 * @param {string} path
 * @param {Set<string>} seen
 * @returns {string}
 */
function textWithImports(path, seen = new Set()) {
  if (seen.has(path)) return ''
  seen.add(path)
  const text = readFileSync(path, 'utf8')
  const imports = [...text.matchAll(/from '(\.[^']+)'/g)].map(([, name]) => join(dirname(path), `${name}.ts`))
  return text + imports.map((imported) => textWithImports(imported, seen)).join('')
}

/**
 * Leaves an unchanged file alone, and never shows another process half of one.
 * @param {string} path
 * @param {Buffer} content
 * @returns {void}
 */
function update(path, content) {
  if (existsSync(path) && readFileSync(path).equals(content)) return
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(`${path}.${process.pid}`, content)
  for (let tries = 1; ; tries++) {
    try {
      return renameSync(`${path}.${process.pid}`, path)
    } catch (error) {
      // On Windows a virus scanner holds a new file for a moment.
      if (process.platform !== 'win32' || tries === 20) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)
    }
  }
}

/**
 * @param {string} path
 * @returns {Promise<Buffer>}
 */
async function compile(path) {
  const key = createHash('sha256')
    .update(readFileSync(join(ROOT, 'node_modules/assemblyscript/package.json')))
    .update(FLAGS.join(' ') + textWithImports(path))
  const cached = join(CACHE, `${key.digest('hex')}.wasm`)
  if (existsSync(cached)) return readFileSync(cached)
  const asc = await import('assemblyscript/asc')
  const { error } = await asc.main([path, '--outFile', 'kernel.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => update(cached, Buffer.from(bytes)),
  })
  if (error) throw new SetupError(`${path} does not compile.`)
  return readFileSync(cached)
}

/**
 * @param {string} name
 * @returns {Promise<string>}
 */
async function moduleText(name) {
  const path = join(SOURCES, name)
  const functions = [...readFileSync(path, 'utf8').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)]
  const members = functions.map(([, called, parameters, result]) => {
    const typed = [...parameters.matchAll(/(\w+): \w+/g)].map(([, parameter]) => `${parameter}: number`)
    return `  ${called}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'}`
  })
  return `// Generated from kernels/${name} by scripts/kernels.js.
import { defineKernel } from '../kernel'

export interface Exports {
${members.join('\n')}
}

export const instantiate = defineKernel<Exports>(() => [${(await compile(path)).join(',')}])
`
}

await script(async () => {
  const names = readdirSync(SOURCES).filter((name) => name.endsWith('.ts'))
  for (const name of names) update(join(COMPILED, name), Buffer.from(await moduleText(name)))
  for (const name of readdirSync(COMPILED))
    if (name.endsWith('.ts') && !names.includes(name)) rmSync(join(COMPILED, name), { force: true })
  return 0
})
