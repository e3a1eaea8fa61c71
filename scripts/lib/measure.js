import { readdirSync } from 'node:fs'
import { availableParallelism, cpus, loadavg } from 'node:os'
import { join } from 'node:path'
import { build, BUILD_STEPS } from './build-steps.js'
import { ROOT, runNode, SetupError } from './programs.js'

/**
 * Bundles as the product is bundled. Vitest would put a getter before every import, and time that too.
 * @param {string} source
 * @param {string} folder
 * @returns {Promise<void>}
 */
async function bundle(source, folder) {
  const vite = await import('vite')
  await vite.build({
    configFile: false,
    root: ROOT,
    logLevel: 'warn',
    build: {
      ssr: true,
      target: 'node20',
      outDir: folder,
      rolldownOptions: {
        input: { run: join(ROOT, 'bench/support/run.ts'), subject: source },
        // These find the checkout from their own place in it.
        external: /scripts\/lib\//,
        makeAbsoluteExternalsRelative: true,
        output: { paths: (id) => id.replace(/^.*scripts[\\/]lib[\\/]/, '../../../scripts/lib/') },
      },
    },
  })
}

/**
 * Runs the files `bench/NAME.KIND.ts`, each in a process of its own, and prints their rows as one table.
 * @param {'bench' | 'soak' | 'study'} kind
 * @param {string[]} chosen Names; none means all.
 * @param {string[]} args For each file's default export.
 * @returns {Promise<number>} 1 if one of them failed or missed a limit.
 */
export async function measure(kind, chosen, args) {
  const suffix = `.${kind}.ts`
  const known = readdirSync(join(ROOT, 'bench'))
    .filter((file) => file.endsWith(suffix))
    .map((file) => file.slice(0, -suffix.length))
  const unknown = chosen.find((name) => !known.includes(name))
  if (unknown) throw new SetupError(`There is no ${kind} "${unknown}": choose from ${known.join(', ')}.`)
  const steps = BUILD_STEPS.map((step) => step.name).filter((name) => name !== 'studio')
  await build(kind === 'study' ? ['kernels'] : steps)

  console.log('| Work | Measured | Must reach | Aim | Result |\n| --- | --- | --- | --- | --- |')
  let failed = false
  for (const name of chosen.length > 0 ? chosen : known) {
    const folder = join(ROOT, 'out', kind, name)
    await bundle(join(ROOT, 'bench', name + suffix), folder)
    if ((await runNode([join(folder, 'run.js'), ...args])) !== 0) failed = true
  }
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`
  console.log(`\n${machine}, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)} at the end.`)
  return failed ? 1 : 0
}
