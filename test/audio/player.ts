import { Playback } from '../../src/main/audio/client/playback'
import { SILENT_HOST_STATE } from '../../src/main/audio/protocol'
import { streamSettingsOf } from '../../src/main/audio/stream-settings'
import { readProgramme } from '../../src/main/files/programme/programmes'
import { DEFAULT_MONITOR, heardVolumeDb } from '../../src/shared/project/monitor'
import { loudnessWeightsOf } from '../../src/shared/render/mix/channel-roles'

/** The longest buffer: on a shared machine, a stall of its own must not pass for a click. */
export const MONITOR = { ...DEFAULT_MONITOR, volumeDb: 0, bufferFrames: 2048 }

/** A `Playback` whose wanted state a test sets by hand, so that it can play filters of its own. */
export function playerOn(fork) {
  const notices = []
  const playback = new Playback(fork, { post: (kind, text) => kind === 'warning' && notices.push(text) })
  let [monitor, programme] = [MONITOR, null]
  let state = { ...SILENT_HOST_STATE, loop: { enabled: true, region: null } }
  function set(changes) {
    const output = { volumeDb: heardVolumeDb(monitor), limiter: monitor.limiter }
    state = { ...state, output, routes: monitor.input.routes, ...changes }
    if (!programme) return
    const { durationSeconds, sampleRateHz } = programme
    const stream = streamSettingsOf(
      monitor,
      sampleRateHz,
      state.source.kind === 'live' ? state.source.channels : null,
    )
    playback.update({ activity: 'programme', durationSeconds, stream, state })
  }
  return {
    playback,
    notices,
    set,
    status: playback.status,
    meters: () => playback.meters.shown.value,
    isReady: () => playback.status.device.status === 'ready',
    setMonitor(change, changes = {}) {
      monitor = { ...MONITOR, ...change }
      set(changes)
    },
    /** Returns the programme's layout. */
    load(chosen) {
      programme = readProgramme(chosen)(null)
      const { sampleRateHz, layout } = programme
      const source = { ...chosen, sampleRateHz, channels: layout.channels.length }
      set({
        source,
        loudnessWeights: loudnessWeightsOf(layout.channels),
        personalRenderer: null,
        originalRenderer: null,
      })
      return layout
    },
  }
}
