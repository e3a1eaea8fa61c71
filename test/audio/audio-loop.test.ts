import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { DEFAULT_MONITOR } from '../../src/shared/project/monitor'
import { directionsOf } from '../../src/shared/render/layouts'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { tempFolder } from '../support/folders'
import { directConvolve, errorDb, noise, syntheticSet } from '../support/signals'
import { waitUntil } from '../support/wait'
import { playerOn } from './player'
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
  const player = playerOn(fork)
  onTestFinished(() => player.playback.dispose())
  player.setMonitor(
    { bufferFrames: DEFAULT_MONITOR.bufferFrames },
    { loop: { enabled: false, region: null } },
  )
  const directions = directionsOf(player.load({ kind: 'file', path }))
  const filters = designFilters(viewOf(syntheticSet()), { directions, sampleRateHz: 48_000 })
  player.set({ personalRenderer: filters })
  await waitUntil(player.isReady)
  player.playback.play()
  await waitUntil(() => !player.status.playing)

  expect(hosts[0].requests).toMatchObject([{ output: { channels: 2 }, blockFrames: 256, queueLength: 1 }])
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
