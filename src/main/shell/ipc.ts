import { type BrowserWindow, ipcMain, type IpcMainInvokeEvent } from 'electron'
import { z } from 'zod'
import { CHANNELS } from '../../shared/ipc/bridge'
import { type IntentName, intentSchemas } from '../../shared/ipc/intents'
import { flush, follow } from '../state/follow'
import type { Studio } from './studio'

const intentName = z.enum(Object.keys(intentSchemas) as IntentName[])

/** Connects the window to main. Only the top frame of this window is heard. */
export function connectWindow(window: BrowserWindow, studio: Studio): void {
  const { webContents } = window
  const views = Object.entries<() => unknown>(studio.views)
  function handle(channel: string, answer: (...values: unknown[]) => unknown): void {
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, ...values: unknown[]) => {
      if (event.senderFrame !== webContents.mainFrame) throw new Error('Unknown sender')
      return answer(...values)
    })
  }
  function tell(channel: string, message: unknown): void {
    if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(channel, message)
  }
  function handleRequest(channel: string, act: (...values: unknown[]) => Promise<void>): void {
    handle(channel, async (id, ...values) => {
      await act(...values)
      flush()
      tell(CHANNELS.done, id)
    })
  }
  handle(CHANNELS.snapshot, () => Object.fromEntries(views.map(([name, read]) => [name, read()])))
  handleRequest(CHANNELS.intent, (name, payload) => studio.perform(intentName.parse(name), payload))
  handleRequest(CHANNELS.drop, (paths) => studio.openFiles(z.array(z.string().min(1)).parse(paths)))

  for (const [name, read] of views) {
    const stop = follow(read, (value) => tell(CHANNELS.view, { name, value }))
    window.on('closed', stop)
  }
}
