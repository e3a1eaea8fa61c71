import { resampleSignal } from '../../shared/dsp/resampling/resample'
import { TEST_RATE_HZ } from '../../shared/listening/stimuli/signals'
import type { Excerpt, Recordings } from '../../shared/listening/stimuli/stimuli'
import type { ProjectProgramme } from '../../shared/project/project'
import { Refusal } from '../../shared/refusal'
import { arrange, formatOf, type LoudspeakerSetup } from '../../shared/render/loudspeaker-setup'
import type { Source } from '../../shared/render/sources/source'
import { type DescribeProgramme, openProgramme, readProgramme } from './programme/programmes'
import { resourcePath } from './resources'
import { openWav } from './wav/reader'

/** Closes the source. */
function readChannels(source: Source, name: string, startSeconds: number, seconds: number): Float64Array[] {
  try {
    const { channels, sampleRateHz } = source
    const start = Math.round(startSeconds * sampleRateHz)
    const wanted = Math.min(Math.round(seconds * sampleRateHz), source.frames - start)
    if (wanted <= 0) throw new Refusal(`${name} has no sound from ${startSeconds} s on.`)
    const interleaved = new Float32Array(wanted * channels)
    source.seek(start)
    const frames = source.read(interleaved, wanted)
    return Array.from({ length: channels }, (_, channel) => {
      const samples = new Float64Array(frames)
      for (let frame = 0; frame < frames; frame++) samples[frame] = interleaved[frame * channels + channel]
      return sampleRateHz === TEST_RATE_HZ ? samples : resampleSignal(samples, sampleRateHz, TEST_RATE_HZ)
    })
  } finally {
    source.close()
  }
}

/** Reads only as much of each file as its stimulus plays. A decoded copy needs its original's `describe`. */
export function testRecordings(
  programme: ProjectProgramme,
  setup: LoudspeakerSetup,
  describe?: DescribeProgramme,
): Recordings {
  return {
    mono(stimulus): Float64Array {
      const path =
        stimulus.kind === 'file' ? stimulus.path : resourcePath('programme', `${stimulus.clip}.wav`)
      return readChannels(openWav(path), path, 0, stimulus.seconds).reduce((mix, channel) =>
        mix.map((sample, frame) => sample + channel[frame]),
      )
    },
    excerpt({ startSeconds, seconds }): Excerpt {
      const { name, layout, conversion } = (describe ?? readProgramme(programme))(setup.layout)
      if (layout.field)
        throw new Refusal(
          `${name} is Ambisonics, and a test plays loudspeakers: choose another programme or stimulus.`,
        )
      return {
        format: formatOf(arrange(layout, setup), setup, TEST_RATE_HZ),
        channels: readChannels(openProgramme(programme, conversion), name, startSeconds, seconds),
      }
    },
  }
}
