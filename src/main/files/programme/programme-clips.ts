import type { Clip } from '../../../shared/quality/grader'
import { PEAQ_RATE_HZ } from '../../../shared/quality/peaq/bands'
import { blocksFor } from '../../../shared/quality/peaq/signal'
import { CLIP_NAMES } from '../../../shared/quality/readout'
import { Refusal } from '../../../shared/refusal'
import { resourcePath } from '../resources'
import { openWav } from '../wav/reader'
import { wavSignal } from '../wav/signal'

/** The readout holds a clip's patterns in memory, and grades it fourteen times. */
const MAX_CLIP_SECONDS = 60

export function loadProgrammeClips(): Clip[] {
  return CLIP_NAMES.map((name) => loadClip(resourcePath('programme', `${name}.wav`), name))
}

/** Any WAV file as a clip: mixed to mono, at 48 kHz. */
export function loadClip(path: string, name = path): Clip {
  const wav = openWav(path)
  try {
    const signal = wavSignal(wav)
    const seconds = signal.length / PEAQ_RATE_HZ
    if (seconds > MAX_CLIP_SECONDS)
      throw new Refusal(
        `${path} lasts ${Math.ceil(seconds)} s; cut it to a clip of ${MAX_CLIP_SECONDS} s at most.`,
      )
    const blocks = blocksFor(signal, signal.length)
    signal.read(0, blocks)
    const samples = new Float32Array(signal.length)
    for (const block of blocks) for (let t = 0; t < block.length; t++) samples[t] += block[t] / blocks.length
    return { name, samples }
  } finally {
    wav.close()
  }
}
