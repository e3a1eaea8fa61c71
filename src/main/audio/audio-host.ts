// The entry of the audio host, and of its DSP thread. It runs as an Electron utility process, or as a child of
// plain Node with `serialization: 'advanced'`. It never closes its stream or exits: with a lost device both hang,
// so its parent kills it.
import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { constants, setPriority } from 'node:os'
import { fileURLToPath } from 'node:url'
import { parentPort, Worker } from 'node:worker_threads'
import { messageOf } from '../../shared/refusal'
import { runDspThread } from './dsp-thread'
import type { HostCommand, HostEvent } from './host-protocol'

interface UtilityPort {
  on(event: 'message', listener: (message: { data: unknown }) => void): void
  postMessage(message: unknown): void
}

/** On Linux each thread has its own priority, and every block passes through Node's pool, which already runs. */
function raisePriority(): void {
  try {
    const ids = process.platform === 'linux' ? readdirSync('/proc/self/task').map(Number) : [process.pid]
    for (const id of ids) setPriority(id, constants.priority.PRIORITY_HIGHEST)
  } catch {
    // Only some users may. The rest play at an ordinary priority.
  }
  // Node cannot ask for real-time scheduling. It is granted where the user has an `rtprio` limit, as for JACK.
  if (process.platform === 'linux')
    execFile('chrt', ['--all-tasks', '--rr', '--pid', '4', String(process.pid)], () => undefined)
}

/** A grid's megabytes are copied on this thread, so that the DSP thread need not copy them. */
function shared(command: HostCommand): HostCommand {
  if (command.type !== 'grid' || !command.grid) return command
  const [responses, magnitudes] = [command.grid.responses, command.grid.magnitudes].map((values) => {
    const copy = new Float32Array(new SharedArrayBuffer(values.byteLength))
    copy.set(values)
    return copy
  })
  return { ...command, grid: { ...command.grid, responses, magnitudes } }
}

function relayToDspThread(): void {
  const utilityPort = (process as { parentPort?: UtilityPort }).parentPort
  const emit = (event: HostEvent): unknown =>
    utilityPort ? utilityPort.postMessage(event) : process.send?.(event)
  const thread = new Worker(fileURLToPath(import.meta.url))
  thread.on('message', emit)
  thread.on('error', (error) =>
    emit({
      type: 'failed',
      reason: `The audio engine failed (${messageOf(error)}): Auricle is starting it again.`,
    }),
  )
  if (utilityPort) {
    utilityPort.on('message', ({ data }) => thread.postMessage(shared(data as HostCommand)))
  } else {
    process.on('message', (command) => thread.postMessage(shared(command as HostCommand)))
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  }
}

if (parentPort) {
  runDspThread(parentPort)
} else {
  raisePriority()
  relayToDspThread()
}
