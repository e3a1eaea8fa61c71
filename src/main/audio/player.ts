import { utilityProcess } from 'electron'
import audioHostPath from './audio-host?modulePath'
import type { ForkHost } from './host-protocol'
import { Playback } from './playback'
import type { PlayerEvents } from './player-events'

const forkUtilityHost: ForkHost = (onEvent, onExit) => {
  // PortAudio and ALSA print their own diagnostics whenever a stream opens.
  const host = utilityProcess.fork(audioHostPath, [], { serviceName: 'Auricle audio', stdio: 'ignore' })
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

/** Playback in the studio. The first `setProgramme` starts the audio host, so call it once the app is ready. */
export class Player extends Playback {
  constructor(events: PlayerEvents) {
    super(forkUtilityHost, events)
  }
}
