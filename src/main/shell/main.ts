import { app, type BrowserWindow } from 'electron'
import { z } from 'zod'
import { forkUtilityHost } from '../audio/client/fork-host'
import { flush } from '../state/follow'
import type { SpawnWorkers } from '../workers/workers'
import * as dialogs from './dialogs'
import { connectWindow } from './ipc'
import { installMenu } from './menu'
import { askForMicrophone } from './microphone'
import { type Services, startServices } from './services'
import { assembleStudio, type Studio } from './studio'
import { openWindow, registerPageScheme, skipAbsentGpu } from './window'

const TOGETHER_MS = 100

function askBeforeClosing(window: BrowserWindow, studio: Studio, { notices }: Services): void {
  let asking = false
  window.on('close', (event) => {
    event.preventDefault()
    if (asking) return
    asking = true
    studio
      .close()
      .then((closed) => closed && window.destroy(), notices.report)
      .finally(() => (asking = false))
  })
}

export async function run(files: string[], spawn: SpawnWorkers): Promise<void> {
  registerPageScheme()
  skipAbsentGpu()
  const services = startServices({
    userFolder: app.getPath('userData'),
    dialogs,
    askForMicrophone,
    forkHost: forkUtilityHost,
    spawn,
  })
  let openFiles = (paths: readonly string[]): unknown => files.push(...paths)
  // Finder names files that are opened together one by one.
  const named: string[] = []
  app.on('open-file', (event, path) => {
    event.preventDefault()
    if (!app.isReady()) files.push(path)
    else if (named.push(path) === 1) setTimeout(() => openFiles(named.splice(0)), TOGETHER_MS)
  })
  app.on('window-all-closed', () => app.quit())
  // Finder names the files of a launch by `open-file`, just before the app is ready.
  if (process.platform === 'darwin') await app.whenReady()
  const studio = assembleStudio(services, files.length === 0)
  await app.whenReady()
  // The audio host takes longest, so it starts before the window is made.
  studio.startSound()
  flush()

  installMenu(services, studio)
  const window = openWindow(services)
  connectWindow(window, studio)
  askBeforeClosing(window, studio, services)
  app.on('second-instance', (_event, _argv, _folder, theirFiles) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    openFiles(z.array(z.string()).catch([]).parse(theirFiles))
  })

  while (files.length > 0) await studio.openFiles(files.splice(0))
  openFiles = studio.openFiles
}
