import { join } from 'node:path'
import { _electron, type ElectronApplication, type Page } from 'playwright-core'
import { installedElectron, sandboxArgs } from '../../scripts/lib/electron.js'
import { isRoot, ROOT } from '../../scripts/lib/programs.js'
import { built } from './build'
import { afterFile } from './cleanup'
import { startDisplay } from './display'
import { tempFolder } from './folders'
import { endProcess } from './processes'
import { waitUntil } from './wait'

export interface StudioOptions {
  /** Usually a sound server's. Without one, PulseAudio is out of the studio's reach. */
  env?: Record<string, string>
  args?: string[]
  /** A studio other than this checkout's: a packaged executable, or an installed package's folder. */
  installed?: { executable?: string; root?: string; cwd: string }
  /** Give two launches the same folder to test what survives between them. */
  userData?: string
  /** Of the page, in CSS pixels. */
  width?: number
  height?: number
}

export interface Studio {
  app: ElectronApplication
  page: Page
  /** The next native open or save dialog returns this path, or is cancelled by null. Answers queue up. */
  answerDialog(path: string | null): Promise<void>
  /** Uncaught errors and console errors of the page. */
  errors: string[]
  /** What the main process and its children have printed. */
  output(): string
  /** Quits without saving, and kills the studio if it has not gone in five seconds. */
  close(): Promise<void>
}

/** Nothing can click a native dialog under Xvfb, so the dialogs are the only part that is replaced. */
async function replaceDialogs(app: ElectronApplication): Promise<Studio['answerDialog']> {
  const answers = await app.evaluateHandle(({ dialog }) => {
    const queue: (string | null)[] = []
    dialog.showOpenDialog = async () => {
      const path = queue.shift()
      return { canceled: !path, filePaths: path ? [path] : [] }
    }
    dialog.showSaveDialog = async () => {
      const path = queue.shift()
      return { canceled: !path, filePath: path ?? '' }
    }
    return queue
  })
  return (path) => answers.evaluate((queue, answer) => void queue.push(answer), path)
}

function declineToSave(app: ElectronApplication): Promise<void> {
  return app.evaluate(({ dialog }) => {
    dialog.showMessageBox = async (...args: unknown[]) => {
      const { buttons = [], cancelId = 0 } = args.at(-1) as Electron.MessageBoxOptions
      const discard = buttons.findIndex((label) => /^Don.t save/i.test(label))
      return { response: discard < 0 ? cancelId : discard, checkboxChecked: false }
    }
  })
}

/** Builds the studio, starts a display, and says how to run the one on the other. */
export async function prepareLaunch(options: StudioOptions) {
  const { args = [], userData = tempFolder(), width = 1440, height = 900 } = options
  const { executable, root, cwd } = { root: ROOT, ...options.installed }
  const executablePath = executable ?? installedElectron(root)
  if (!executablePath) throw new Error('Electron is missing: run "npm run setup".')
  if (!options.installed) await built('studio')
  const display = await startDisplay(Math.max(width, 1920) + 100, Math.max(height, 1080) + 100)
  const env = {
    ...process.env,
    PULSE_SERVER: `unix:${join(userData, 'no-sound-server')}`,
    DISPLAY: display.name,
  } as Record<string, string>
  for (const name of [
    'ELECTRON_RUN_AS_NODE',
    'ELECTRON_RENDERER_URL',
    'WAYLAND_DISPLAY',
    'XDG_SESSION_TYPE',
    'NODE_ENV',
  ])
    delete env[name]

  return {
    display,
    executablePath,
    cwd,
    args: [...sandboxArgs(), `--user-data-dir=${userData}`, ...(executable ? [] : [root]), ...args],
    env: { ...env, ...options.env },
  }
}

/** The page learns its size some frames after the window, and the plots a frame after that. */
async function laidOut(page: Page, window): Promise<void> {
  const isAtSize = async () => {
    const [width, height] = await window.evaluate((it) =>
      it.getContentSize().map((px) => px / it.webContents.getZoomFactor()),
    )
    const inner = await page.evaluate(() => [innerWidth, innerHeight])
    return Math.hypot(inner[0] - width, inner[1] - height) < 2
  }
  await waitUntil(isAtSize, 60_000)
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))))
}

/** The real window on a display of its own, built first if the source has changed. */
export async function launchStudio(options: StudioOptions = {}): Promise<Studio> {
  const { width = 1440, height = 900 } = options
  const { display, ...launch } = await prepareLaunch(options)
  const app = await _electron.launch({
    ...launch,
    chromiumSandbox: !isRoot(),
    colorScheme: null,
    timeout: 60_000,
  })
  const main = app.process()
  let output = ''
  for (const stream of [main.stdout, main.stderr]) stream?.on('data', (chunk) => (output += chunk))

  async function quit() {
    const timer = setTimeout(() => main.kill('SIGKILL'), 5000)
    // Closing rejects if a test has already crashed the studio on purpose.
    await declineToSave(app).catch(() => {})
    await app.close().catch(() => {})
    clearTimeout(timer)
    await endProcess(main)
    await display.stop()
  }
  let closing: Promise<void> | undefined
  const close = () => (closing ??= quit())
  afterFile(close)

  const answerDialog = await replaceDialogs(app)
  const page = await app.firstWindow().catch((cause) => {
    throw new Error(`The studio opened no window:\n${output}`, { cause })
  })
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await page.waitForLoadState('domcontentloaded')
  const window = await app.browserWindow(page)
  await window.evaluate((it, size) => it.setContentSize(size.width, size.height), { width, height })
  await laidOut(page, window)
  return { app, page, answerDialog, errors, output: () => output, close }
}
