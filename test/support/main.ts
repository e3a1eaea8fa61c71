import { EventEmitter } from 'node:events'
import { MessageChannel } from 'node:worker_threads'
import { expect, onTestFinished } from 'vitest'
import { useCompared } from '../../src/main/features/shape/compared-set'
import { startServices } from '../../src/main/shell/services'
import { assembleStudio } from '../../src/main/shell/studio'
import { flush } from '../../src/main/state/follow'
import { serveExports } from '../../src/main/workers/export-worker'
import { serveFilters } from '../../src/main/workers/filter-worker'
import { serveJobs } from '../../src/main/workers/job-worker'
import { newProject } from '../../src/shared/project/project'
import { standInHosts } from '../audio/stand-in'
import { tempFolder } from './folders'

const SERVERS = { filters: serveFilters, jobs: serveJobs, exports: serveExports }

/** A worker's real calls, served in this thread. `hold` keeps its answers back, and `die` ends it. */
function workerInThisThread(serve) {
  const { port1, port2 } = new MessageChannel()
  serve(port2)
  let held = null
  const worker = Object.assign(new EventEmitter(), {
    calls: [],
    postMessage(message) {
      worker.calls.push(message.m)
      port1.postMessage(message)
    },
    unref: () => [port1, port2].forEach((port) => port.unref()),
    hold() {
      held = []
      return () => {
        for (const message of held.splice(0)) worker.emit('message', message)
        held = null
      }
    },
    terminate: () => worker.die(),
    die() {
      port1.close()
      worker.emit('exit')
    },
  })
  port1.on('message', (message) => (held ? held.push(message) : worker.emit('message', message)))
  return worker
}

/**
 * All of main without Electron: the real features, workers and audio loop, in this thread and on a stand-in stream.
 * Push paths to `answers` for the file dialogs. Leaving it without `close` is a crash.
 */
export function startMain({
  userFolder = tempFolder(),
  reopen = true,
  device = {},
  askForMicrophone = async () => ({ status: 'allowed' }),
} = {}) {
  // Every worker of every main shares this thread's modules.
  useCompared(null)
  const { fork, hosts } = standInHosts({ realTime: true, ...device })
  const workers = { filters: [], jobs: [], exports: [] }
  const spawn = Object.fromEntries(
    Object.entries(SERVERS).map(([name, serve]) => [
      name,
      () => workers[name][workers[name].push(workerInThisThread(serve)) - 1],
    ]),
  )
  const [answers, suggested] = [[], []]
  const answer = async () => answers.shift() ?? null
  const dialogs = {
    askFileToOpen: answer,
    askFilesToOpen: async () => answers.splice(0),
    askFolderToOpen: answer,
    askFileToSave: (_title, _filter, path) => (suggested.push(path), answer()),
    askAboutUnsavedWork: async () => 'discard',
    confirm: async () => true,
  }
  const services = startServices({ userFolder, dialogs, forkHost: fork, spawn, askForMicrophone })
  const studio = assembleStudio(services, reopen)
  // One cell, and no stage that surveys the set, since this thread does every worker's work after every edit.
  const stack = newProject().stack.map((stage) => ({ ...stage, enabled: stage.type === 'cues' }))
  const quality = { version: 'basic', clips: ['flute'], directions: [{ azimuthDeg: 0, elevationDeg: 0 }] }
  if (!services.document.path && !services.document.unsaved)
    services.document.open({ ...newProject(), stack, quality }, null)
  studio.startSound()
  onTestFinished(() => studio.close())

  function view(path) {
    flush()
    const [name, ...keys] = path.split('.')
    return keys.reduce((value, key) => value?.[key], studio.views[name]())
  }
  const poll = (read) => expect.poll(read, { timeout: 30_000, interval: 10 })
  return {
    ...services,
    studio,
    hosts,
    workers,
    answers,
    suggested,
    view,
    poll,
    eventually: (path) => poll(() => view(path)),
    said: () => view('notices').map(({ text }) => text),
    /** `path` answers the dialog that the intent opens. */
    send(name, payload, path) {
      if (path) answers.push(path)
      return studio.perform(name, payload)
    },
    /** The newest host's state, as its messages have built it up. */
    hostState() {
      flush()
      return Object.assign({}, ...hosts.at(-1).commands.map(({ changes }) => changes))
    },
  }
}
