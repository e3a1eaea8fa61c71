import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { withLock } from './lock.js'
import { ROOT, run, SetupError } from './programs.js'

/**
 * @typedef {object} BuildStep
 * @property {string} name
 * @property {string[]} after Steps whose outputs this one reads.
 * @property {string[]} inputs Files and folders; a change in any makes the step stale.
 * @property {string[]} outputs
 * @property {string[]} command A Node script and its arguments.
 */

/** @type {BuildStep[]} */
export const BUILD_STEPS = [
  {
    name: 'kernels',
    after: [],
    inputs: ['kernels', 'scripts/kernels.js'],
    outputs: ['src/shared/dsp/compiled'],
    command: ['scripts/kernels.js'],
  },
  {
    name: 'cli-bundle',
    after: ['kernels'],
    inputs: ['src/shared', 'src/main', 'vite.cli.config.ts'],
    outputs: ['out/cli/main.cjs'],
    command: [
      'node_modules/vite/bin/vite.js',
      'build',
      '--config',
      'vite.cli.config.ts',
      '--logLevel',
      'warn',
    ],
  },
  {
    name: 'cli',
    after: ['cli-bundle'],
    inputs: ['resources/MIT_KEMAR_normal_pinna.sofa'],
    outputs: ['out/cli/bundled-set.bin'],
    command: ['out/cli/finish-build.cjs'],
  },
  {
    name: 'portaudio',
    after: [],
    inputs: ['scripts/portaudio.js'],
    outputs: ['out/portaudio'],
    command: ['scripts/portaudio.js'],
  },
  {
    name: 'studio',
    after: ['kernels', 'portaudio'],
    inputs: ['src', 'electron.vite.config.ts', 'docs', 'resources/README.md', 'scripts/lib/help-pages.js'],
    outputs: ['out/main/index.js', 'out/preload/index.cjs', 'out/renderer/index.html'],
    command: ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'],
  },
  {
    name: 'notices',
    after: ['cli', 'studio'],
    inputs: [
      'scripts/notices.js',
      'resources/README.md',
      'out/cli/licences.json',
      'out/main/licences.json',
      'out/renderer/licences.json',
    ],
    outputs: ['out/NOTICES.md'],
    command: ['scripts/notices.js'],
  },
]

const COMMON_INPUTS = [
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
  'scripts/lib/build-steps.js',
]

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!existsSync(path)) return []
  if (!statSync(path).isDirectory()) return [path]
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)))
}

/**
 * @param {string[]} inputs
 * @returns {string}
 */
function fingerprint(inputs) {
  const hash = createHash('sha256')
  for (const file of inputs.flatMap((input) => filesUnder(join(ROOT, input))))
    hash.update(`${file}\0`).update(readFileSync(file))
  return hash.digest('hex')
}

/**
 * @param {string} name
 * @returns {BuildStep}
 */
function stepNamed(name) {
  const step = BUILD_STEPS.find((candidate) => candidate.name === name)
  if (step) return step
  throw new SetupError(
    `There is no build step "${name}": choose from ${BUILD_STEPS.map((known) => known.name).join(', ')}.`,
  )
}

/**
 * @param {string} name
 * @returns {string}
 */
function stampPath(name) {
  return join(ROOT, 'out', `.${name}.stamp`)
}

/**
 * Makes the next build repeat a step, for when something else writes over its outputs.
 * @param {string} name
 * @returns {void}
 */
export function markStale(name) {
  rmSync(stampPath(name), { force: true })
}

/**
 * Runs those of the named steps that are stale. Safe to call from several processes at once.
 * @param {string[]} names
 * @returns {Promise<void>}
 */
export async function build(names) {
  for (const step of names.map(stepNamed)) {
    await build(step.after)
    await withLock(join(ROOT, 'out', `.${step.name}.lock`), () => {
      const stamp = stampPath(step.name)
      const earlierOutputs = step.after.flatMap((name) => stepNamed(name).outputs)
      const wanted = fingerprint([...COMMON_INPUTS, ...step.inputs, ...earlierOutputs])
      const complete = existsSync(stamp) && step.outputs.every((output) => existsSync(join(ROOT, output)))
      if (complete && readFileSync(stamp, 'utf8') === wanted) return
      console.error(`Building: ${step.name}`)
      markStale(step.name)
      // Vitest sets NODE_ENV to "test", which would bundle Vue's development build.
      const env = { ...process.env, NODE_ENV: 'production' }
      if (run(process.execPath, step.command, { env }) !== 0)
        throw new SetupError(`The build step "${step.name}" failed.`)
      writeFileSync(stamp, wanted)
    })
  }
}
