import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { accessSync, constants, existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Command } from 'commander'
import { sandboxArgs } from '../../../../scripts/lib/electron.js'
import { passOnSignal } from '../../../../scripts/lib/programs.js'
import { messageOf, Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../../files/disk/file-errors'
import { packageRoot } from '../../files/resources'
import { findElectron } from '../electron-path'
import { SIGNALS } from '../interruptibly'
import { withExamples } from '../options/options'

function checkReadable(file: string): void {
  try {
    accessSync(file, constants.R_OK)
  } catch (error) {
    throw asFileRefusal(error, file, 'read')
  }
}

function checkWindowCanOpen(): void {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    throw new Refusal(
      'The window needs a display and there is none here; the other commands work without one.',
    )
  if (!existsSync(join(packageRoot(), 'out', 'main', 'index.js')))
    throw new Refusal('The window has not been built; run "npm run build" first.')
}

async function openStudio(file: string | undefined): Promise<void> {
  if (file !== undefined) checkReadable(file)
  checkWindowCanOpen()
  const electron = await findElectron()
  const args = [packageRoot(), ...sandboxArgs(), ...(file === undefined ? [] : [resolve(file)])]
  // Terminals inside Electron-based editors set this, and it would start Electron as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const child = spawn(electron, args, { env, stdio: 'inherit' })
  for (const signal of SIGNALS) process.on(signal, () => passOnSignal(child, signal))
  const [code, signal] = (await once(child, 'exit').catch((error: unknown) => {
    throw new Refusal(`Electron could not be started (${messageOf(error)}).`)
  })) as [number | null, string | null]
  if (code !== 0 && !child.killed)
    throw new Refusal(`The window ended unexpectedly (${signal ?? `exit code ${code}`}).`)
}

export function register(program: Command): void {
  const command = program
    .command('studio')
    .summary('open the window')
    .description('Open the window, and wait until it is closed.')
    .argument('[file]', 'a project, or a SOFA or HeSuVi file, to open (default: the bundled MIT KEMAR)')
    .action(openStudio)
  withExamples(command, 'auricle studio mine.auricle')
}
