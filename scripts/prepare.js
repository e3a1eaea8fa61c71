// npm runs this before it packs, and when Auricle is installed from git. It also runs it after a
// checkout's own `npm ci` or `npm install`, which must stay quick, so nothing is built then.
import { realpathSync } from 'node:fs'
import { build, BUILD_STEPS } from './lib/build-steps.js'
import { ensureNpmPackages } from './lib/npm-packages.js'
import { ROOT, script } from './lib/programs.js'

await script(async () => {
  const {
    npm_command: command = '',
    npm_config_local_prefix: project,
    npm_config_global: global,
  } = process.env
  const isOwnInstall =
    !['pack', 'publish', 'link'].includes(command) &&
    global !== 'true' &&
    project !== undefined &&
    realpathSync(project) === realpathSync(ROOT)
  if (isOwnInstall) return 0
  // The calling npm's settings would send the build's own packages elsewhere, or nowhere.
  for (const name of ['global', 'location', 'prefix', 'dry_run']) delete process.env[`npm_config_${name}`]
  ensureNpmPackages()
  await build(BUILD_STEPS.map((step) => step.name))
  return 0
})
