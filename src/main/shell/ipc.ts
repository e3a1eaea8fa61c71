import { type BrowserWindow, ipcMain, type IpcMainInvokeEvent } from 'electron'
import { z } from 'zod'
import { CHANNELS } from '../../shared/ipc/bridge'
import { type IntentName, type IntentPayload, intentSchemas } from '../../shared/ipc/intents'
import { Refusal } from '../../shared/refusal'
import type { Services } from './services'

export type IntentHandlers = { [Name in IntentName]: (payload: IntentPayload<Name>) => void | Promise<void> }

/** The studio as the window and the menu see it. Neither call rejects: a failure becomes a notice. */
export interface Actions {
  perform(name: IntentName, payload?: unknown): Promise<void>
  openFile(path: string): Promise<void>
}

const intentName = z.enum(Object.keys(intentSchemas) as IntentName[])

export async function performIntent(
  handlers: IntentHandlers,
  name: IntentName,
  payload: unknown,
): Promise<void> {
  const parsed = intentSchemas[name].safeParse(payload)
  if (!parsed.success) {
    const [issue] = parsed.error.issues
    throw new Refusal(`The value of ${issue?.path.join('.') || name} was not accepted (${issue?.message}).`)
  }
  await (handlers[name] as (payload: unknown) => void | Promise<void>)(parsed.data)
}

/** Connects the window to main. Only the top frame of this window is heard. */
export function connectWindow(window: BrowserWindow, { board }: Services, actions: Actions): void {
  const { webContents } = window
  function handle(channel: string, answer: (...values: unknown[]) => unknown): void {
    ipcMain.handle(channel, (event: IpcMainInvokeEvent, ...values: unknown[]) => {
      if (event.senderFrame !== webContents.mainFrame) throw new Error('Unknown sender')
      return answer(...values)
    })
  }
  handle(CHANNELS.snapshot, () => board.all)
  handle(CHANNELS.intent, (name, payload) => actions.perform(intentName.parse(name), payload))
  handle(CHANNELS.drop, (path) => actions.openFile(z.string().min(1).parse(path)))

  const unsubscribe = board.subscribe((update) => {
    if (!webContents.isDestroyed() && !webContents.isCrashed()) webContents.send(CHANNELS.view, update)
  })
  window.on('closed', unsubscribe)
}
