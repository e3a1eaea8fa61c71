import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron'
import { type Bridge, CHANNELS } from '../../shared/ipc/bridge'

function subscribe<Message>(channel: string, listener: (message: Message) => void): () => void {
  const forward = (_event: IpcRendererEvent, message: Message): void => listener(message)
  ipcRenderer.on(channel, forward)
  return () => void ipcRenderer.off(channel, forward)
}

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  send: (name, payload) => ipcRenderer.invoke(CHANNELS.intent, name, payload),
  async openDropped(...files) {
    // A File that the page made up has no path.
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)
    if (paths.length > 0) await ipcRenderer.invoke(CHANNELS.drop, paths)
  },
  snapshot: () => ipcRenderer.invoke(CHANNELS.snapshot),
  onView: (listener) => subscribe(CHANNELS.view, listener),
  onCommand: (listener) => subscribe(CHANNELS.command, listener),
}

contextBridge.exposeInMainWorld('auricle', bridge)
