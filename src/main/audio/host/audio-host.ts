// The entry of the audio host, and of its DSP thread. It runs as an Electron utility process, or as a child of
// plain Node with `serialization: 'advanced'`. It never closes its stream or exits: with a lost device both hang,
// so its parent kills it.
import { fileURLToPath } from 'node:url'
import { parentPort, Worker } from 'node:worker_threads'
import { messageOf } from '../../../shared/refusal'
import { runDspThread } from './dsp-thread'
import type { HostCommand, HostEvent } from '../protocol'
import { portAudio } from '../device/portaudio'
import { raisePriority } from './priority'

interface UtilityPort {
  on(event: 'message', listener: (message: { data: unknown }) => void): void
  postMessage(message: unknown): void
}

/**
 * A grid's megabytes are copied on this thread and handed over, so that the DSP thread need not copy them. They are
 * not shared, because V8 does not count shared memory when it decides to collect.
 */
function pass(command: HostCommand, thread: Worker): void {
  if (command.type !== 'grid' || !command.grid) return thread.postMessage(command)
  const [responses, magnitudes] = [command.grid.responses.slice(), command.grid.magnitudes.slice()]
  thread.postMessage({ ...command, grid: { ...command.grid, responses, magnitudes } }, [
    responses.buffer,
    magnitudes.buffer,
  ])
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
    utilityPort.on('message', ({ data }) => pass(data as HostCommand, thread))
  } else {
    process.on('message', (command) => pass(command as HostCommand, thread))
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  }
}

if (parentPort) {
  runDspThread(parentPort, portAudio)
} else {
  relayToDspThread()
  void raisePriority()
}
