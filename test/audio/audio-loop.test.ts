import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { Playback } from '../../src/main/audio/client/playback'
import { writeWav } from '../../src/main/files/wav/writer'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { monitorSchema } from '../../src/shared/project/project'
import { designMonitorFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { tempFolder } from '../support/folders'
import { directConvolve, errorDb, noise, syntheticSet } from '../support/signals'
import { waitUntil } from '../support/wait'
import { playedBy, standInHosts } from './stand-in'

test('at the default buffer the loop writes the direct convolution of 7.1, with no frame lost or repeated', async () => {
  const channels = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
    Float32Array.from(noise(60_000, seed), (x) => x / 20)
      .fill(0, 0, 2000)
      .fill(0, 59_000),
  )
  const path = join(tempFolder(), 'programme.wav')
  writeWav(path, { sampleRateHz: 48_000, channels })
  const { fork, hosts } = standInHosts()
  const seen = {}
  const player = new Playback(fork, {
    onTransport: (view) => (seen.transport = view),
    onFormat: (format) => (seen.format = format),
    onMeters() {},
    onNotice: expect.unreachable,
  })
  onTestFinished(() => player.dispose())
  player.setMonitor(monitorSchema.parse({ volumeDb: 0, loop: false }))
  await player.setProgramme({ kind: 'file', path })
  const filters = designMonitorFilters(viewOf(syntheticSet()), seen.format.directions, 48_000)
  player.setFilters('personal', filters)
  await waitUntil(() => seen.transport.canPlay)
  player.play()
  await waitUntil(() => !seen.transport.playing)

  expect(hosts[0].requests).toMatchObject([{ side: 'output', blockFrames: 768, queueLength: 1 }])
  const played = playedBy(hosts[0])
  const expected = ['left', 'right'].map((ear) => {
    const sum = new Float32Array(61_000)
    channels.forEach((samples, channel) =>
      directConvolve(samples, filters.pairs[channel]?.[ear] ?? [filters.lfeGain]).forEach(
        (x, at) => (sum[at] += x),
      ),
    )
    return sum
  })
  const onsetOf = (samples) => samples.findIndex((x) => Math.abs(x) > 1e-5)
  for (const ear of [0, 1])
    expect(
      errorDb(played[ear].subarray(onsetOf(played[0])), expected[ear].subarray(onsetOf(expected[0]))),
    ).toBeLessThan(-120)
})
