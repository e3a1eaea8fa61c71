/// <reference types="vite/client" />
import type { Bridge } from '../shared/ipc/bridge'

declare global {
  interface Window {
    readonly auricle: Bridge<File>
  }
}
