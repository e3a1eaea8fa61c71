// npm runs this before it packs, and when Auricle is installed from git. It also runs it after a
// checkout's own `npm ci` or `npm install`, which must stay quick, so nothing is built then.
import { existsSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { build, BUILD_STEPS } from './lib/build-steps.js'
import { ensureNpmPackages } from './lib/npm-packages.js'
import { ROOT, script, SetupError } from './lib/programs.js'

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone. Under `--global` that run is global too:
 * it sets the installation under way aside and links the clone, which is about to be deleted, in its place.
 * @returns {boolean} Whether that had happened, and is now undone.
 */
function undoLinkToClone() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_global_prefix: prefix } = process.env
  if (!preparing || !prefix) return false
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules')
  const link = join(folder, 'auricle')
  if (!existsSync(link) || realpathSync(link) !== realpathSync(ROOT)) return false
  const setAside = readdirSync(folder).filter((name) => name.startsWith('.auricle-'))
  // Packages that arrived in the meantime have gone through the link.
  if (setAside.length !== 1 || existsSync(join(ROOT, 'node_modules')))
    throw new SetupError(
      'npm cannot install this git URL globally: run "npm pack URL" and install the tarball.',
    )
  unlinkSync(link)
  renameSync(join(folder, setAside[0]), link)
  return true
}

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
  if (isOwnInstall || undoLinkToClone()) return 0
  // The calling npm's settings would send the build's own packages elsewhere, or nowhere.
  for (const name of ['global', 'location', 'prefix', 'dry_run']) delete process.env[`npm_config_${name}`]
  ensureNpmPackages()
  await build(BUILD_STEPS.map((step) => step.name))
  return 0
})
