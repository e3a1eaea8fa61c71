import { utilityProcess } from 'electron'
import audioHostPath from '../host/audio-host?modulePath'
import type { ForkHost } from '../protocol'

/**
 * Every 100 s or so V8's memory reducer frees the filters that were played, all at once and on the DSP thread. After
 * much editing that took 80 ms, which is a dropout. Ordinary collections free them on another thread.
 */
const ENGINE_FLAGS = '--js-flags=--no-memory-reducer'

/** Call it only once Electron is ready. */
export const forkUtilityHost: ForkHost = (onEvent, onExit) => {
  // PortAudio and ALSA print their own diagnostics whenever a stream opens.
  const host = utilityProcess.fork(audioHostPath, [], {
    serviceName: 'Auricle audio',
    stdio: 'ignore',
    execArgv: [ENGINE_FLAGS],
  })
  host.on('message', onEvent)
  host.on('exit', onExit)
  return {
    send: (command) => host.postMessage(command),
    kill: () => {
      if (host.pid === undefined) host.once('spawn', () => host.kill())
      else host.kill()
    },
  }
}
