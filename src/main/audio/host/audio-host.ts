// The entry of the audio host, and of its DSP thread. It runs as an Electron utility process, or as a child of
// plain Node with `serialization: 'advanced'`. It never exits: with a lost device that hangs, so its parent kills it.
import { fileURLToPath } from 'node:url'
import { parentPort, Worker } from 'node:worker_threads'
import { messageOf } from '../../../shared/refusal'
import { loadPortAudio } from '../device/portaudio'
import type { HostCommand, HostEvent } from '../protocol'
import { HostControl } from './control'
import type { DspEvent } from './dsp-messages'
import { runDspThread } from './dsp-thread'
import { raisePriority } from './priority'

interface UtilityPort {
  on(event: 'message', listener: (message: { data: unknown }) => void): void
  postMessage(message: unknown): void
}

function runHost(): void {
  const utilityPort = (process as { parentPort?: UtilityPort }).parentPort
  const emit = (event: HostEvent): unknown =>
    utilityPort ? utilityPort.postMessage(event) : process.send?.(event)
  const thread = new Worker(fileURLToPath(import.meta.url))
  const control = new HostControl((command, transfer) => thread.postMessage(command, transfer), emit)
  thread.on('message', (event: DspEvent) => control.hear(event))
  thread.on('error', (error) =>
    emit({
      type: 'failed',
      reason: `The audio engine failed (${messageOf(error)}): Auricle is starting it again.`,
    }),
  )
  if (utilityPort) {
    utilityPort.on('message', ({ data }) => control.command(data as HostCommand))
  } else {
    process.on('message', (command) => control.command(command as HostCommand))
    process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  }
}

if (parentPort) {
  runDspThread(parentPort, loadPortAudio)
} else {
  runHost()
  void raisePriority()
}
