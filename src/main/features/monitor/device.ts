import { shallowRef } from '@vue/reactivity'
import { AUTOMATIC_BUFFER_FRAMES, type BufferFrames } from '../../../shared/project/buffer-sizes'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { flush, follow } from '../../state/follow'

/** Keeps what the audio host learns of the devices, and says where they fall short of the settings. */
export function deviceFeature({
  document,
  settings,
  activities,
  playback,
  notices,
  askForMicrophone,
}: Services): { intents: Pick<IntentHandlers, 'reconnectDevice' | 'shortenBuffer'> } {
  const reconnections = shallowRef(0)

  /** Null until the user has asked for live input. */
  function wantedInputs(): number | null {
    const { source, stream } = activities.current
    if (stream?.live) return stream.live.inputs
    return source?.kind === 'live' ? (settings.values.monitor.input.channels ?? source.channels) : null
  }

  function remember(deviceName: string, bufferFrames: BufferFrames): void {
    const others = settings.values.automaticBuffers.filter((each) => each.deviceName !== deviceName)
    const own = bufferFrames === AUTOMATIC_BUFFER_FRAMES[0] ? [] : [{ deviceName, bufferFrames }]
    settings.change({ automaticBuffers: [...others, ...own] }).catch(notices.report)
  }

  follow(
    () => playback.status.stream,
    (stream) => {
      const isAutomatic = settings.values.monitor.bufferFrames === 'automatic' && !activities.current.stream
      if (stream && isAutomatic && stream.bufferFrames > AUTOMATIC_BUFFER_FRAMES[0])
        remember(stream.output.name, stream.bufferFrames)
    },
  )
  follow(
    () => [settings.values.monitor.input.deviceName, document.project.programme],
    () => (playback.inputRateHz.value = null),
    'audible',
  )

  const microphone = derive({
    priority: 'visible',
    inputs: () => (wantedInputs() === null ? null : { attempt: reconnections.value }),
    async run() {
      const access = await askForMicrophone()
      // The input was opened before the answer came.
      if (access.status === 'newly-allowed') playback.reconnect()
      return access
    },
  })
  notices.follow('error', () =>
    microphone.value?.status === 'denied'
      ? `The system does not let Auricle use audio inputs: allow it in ${microphone.value.setting}, then start Auricle again.`
      : null,
  )
  notices.follow('warning', () => {
    const [input, wanted] = [playback.status.stream?.input, wantedInputs()]
    return input && wanted !== null && input.channels < wanted
      ? `The audio input "${input.name}" has ${input.channels} of the ${wanted} channels asked for, so the others are silent.`
      : null
  })

  return {
    intents: {
      reconnectDevice(): void {
        reconnections.value++
        playback.reconnect()
      },
      shortenBuffer(): void {
        const { stream } = playback.status
        if (!stream) return
        remember(stream.output.name, AUTOMATIC_BUFFER_FRAMES[0])
        flush()
        playback.reconnect()
      },
    },
  }
}
