// The thread for exports and bounces. Nothing that is heard or seen waits for it.
import { type MessagePort, parentPort } from 'node:worker_threads'
import { exportCalls } from '../features/export/export-calls'
import { openChannel } from './channel'
import { giveWay } from './thread-priority'
import { useSource } from './source-set'

const calls = { useSource, ...exportCalls }

export type ExportWorkerCalls = typeof calls

export function serveExports(port: MessagePort): void {
  giveWay()
  openChannel(port, calls)
}

if (parentPort) serveExports(parentPort)
