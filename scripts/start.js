// npm start [-- FILE]
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { build } from './lib/build-steps.js'
import { ensureNpmPackages } from './lib/npm-packages.js'
import { prepareWindow } from './lib/prepare.js'
import { ROOT, runNode, script } from './lib/programs.js'

/** Where the user typed the command, which npm leaves for the checkout. */
const cwd = process.env.INIT_CWD ?? process.cwd()
const OUTPUT = 'demo-output'
const STACK = ['diffuse-field', 'bass', 'cues'].flatMap((stage) => ['--stage', stage])

/**
 * @param {string[]} args
 * @returns {Promise<number>}
 */
function auricle(args) {
  return runNode([join(ROOT, 'bin/auricle.js'), ...args], { cwd })
}

/**
 * The studio's job on the bundled set, with the stack of a new project.
 * @returns {Promise<number>}
 */
async function demonstrate() {
  const sofa = join(OUTPUT, 'personal.sofa')
  const wav = join(OUTPUT, 'binaural.wav')
  mkdirSync(join(cwd, OUTPUT), { recursive: true })
  for (const args of [
    ['personalize', ...STACK, '-o', sofa],
    ['render', '--demo', '--hrtf', sofa, '-o', wav],
    ['quality', ...STACK],
  ]) {
    console.log(`\n$ npx auricle ${args.join(' ')}`)
    const code = await auricle(args)
    if (code !== 0) return code
  }
  console.log(`\nThe personal set is ${sofa}. Play ${wav} on headphones, starting quietly.`)
  return 0
}

await script(async () => {
  const args = process.argv.slice(2)
  const window = await prepareWindow()
  if ('electron' in window) {
    await build(['cli', 'studio'])
    return auricle(['studio', ...args])
  }
  console.log(
    `${window.obstacle}, so the window cannot open. Doing the same job on the command line, with the bundled MIT KEMAR.`,
  )
  if (args.length > 0)
    console.log(`${args.join(' ')} is not used: "npx auricle --help" shows how to work on your own files.`)
  ensureNpmPackages()
  await build(['cli'])
  return demonstrate()
})
