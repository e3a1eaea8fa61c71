import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron'
import { type Bridge, CHANNELS } from '../../shared/ipc/bridge'

function subscribe<Message>(channel: string, listener: (message: Message) => void): () => void {
  const forward = (_event: IpcRendererEvent, message: Message): void => listener(message)
  ipcRenderer.on(channel, forward)
  return () => void ipcRenderer.off(channel, forward)
}

const awaited = new Map<string, () => void>()
subscribe<string>(CHANNELS.done, (id) => awaited.get(id)?.())

/** An answer to `invoke` can overtake the views that were sent before it, so main also says after them that it is done. */
async function request(channel: string, ...values: unknown[]): Promise<void> {
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-')
  const done = new Promise<void>((resolve) => awaited.set(id, resolve))
  try {
    await ipcRenderer.invoke(channel, id, ...values)
    await done
  } finally {
    awaited.delete(id)
  }
}

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  send: (name, payload) => request(CHANNELS.intent, name, payload),
  async openDropped(...files) {
    // A File that the page made up has no path.
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)
    if (paths.length > 0) await request(CHANNELS.drop, paths)
  },
  snapshot: () => ipcRenderer.invoke(CHANNELS.snapshot),
  onView: (listener) => subscribe(CHANNELS.view, listener),
  onCommand: (listener) => subscribe(CHANNELS.command, listener),
}

contextBridge.exposeInMainWorld('auricle', bridge)
