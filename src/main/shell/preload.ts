import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron'
import { type Bridge, CHANNELS, type ViewUpdate } from '../../shared/ipc/bridge'

const bridge: Bridge<Parameters<typeof webUtils.getPathForFile>[0]> = {
  send: (name, payload) => ipcRenderer.invoke(CHANNELS.intent, name, payload),
  async openDropped(file) {
    // A File that the page made up has no path.
    const path = webUtils.getPathForFile(file)
    if (path) await ipcRenderer.invoke(CHANNELS.drop, path)
  },
  snapshot: () => ipcRenderer.invoke(CHANNELS.snapshot),
  onView(listener) {
    const forward = (_event: IpcRendererEvent, update: ViewUpdate): void => listener(update)
    ipcRenderer.on(CHANNELS.view, forward)
    return () => void ipcRenderer.off(CHANNELS.view, forward)
  },
}

contextBridge.exposeInMainWorld('auricle', bridge)
