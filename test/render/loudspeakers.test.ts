import { join } from 'node:path'
import { expect, it } from 'vitest'
import { renderToFile } from '../../src/main/files/programme/render-file'
import { openWav, readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { lowPassBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { layoutOfFile } from '../../src/shared/render/file-layout'
import { parseLayout } from '../../src/shared/render/layouts'
import {
  arrange,
  describeUnheard,
  formatOf,
  loudspeakerSetupSchema,
} from '../../src/shared/render/loudspeaker-setup'
import { filtersOf } from '../../src/shared/render/renderers/loudspeakers/filters'
import { loudspeakerPlan } from '../../src/shared/render/renderers/loudspeakers/plan'
import { tempFolder } from '../support/folders'
import { directConvolve, errorDb, impulse, noise, syntheticSet } from '../support/signals'
import { steered } from './steered'

const arranged = (source, setup) => arrange(parseLayout(source), loudspeakerSetupSchema.parse(setup))
const labels = ({ channels }) => channels.map(({ label, off }) => (off ? '-' : label)).join(' ')

it.each([
  ['5.1', { map: 'alsa' }, 'FL FR BL BR FC LFE'],
  ['FL,FR,FC,LFE,SL,SR', { map: 'alsa' }, 'FL FR SL SR FC LFE'],
  ['5.1', { map: 'protools' }, 'FL FC FR BL BR LFE'],
  ['7.1', { map: 'alsa' }, 'FL FR BL BR FC LFE SL SR'],
  ['7.1', { map: 'protools' }, 'FL FC FR SL SR BL BR LFE'],
  ['7.1.4', { map: 'bs2051' }, 'FL FR FC LFE SL SR BL BR TFL TFR TBL TBR'],
  ['FL,FC,FR,SL,SR,BL,BR,LFE', { map: 'wav' }, 'FL FR FC LFE BL BR SL SR'],
  ['stereo', { layout: '7.1.4' }, 'FL FR'],
  ['7.1', { layout: '5.1' }, 'FL FR FC LFE BL BR BL BR'],
  ['5.1', { layout: 'stereo' }, 'FL FR FC - BL BR'],
  ['stereo', { layout: 'S1,S2' }, 'S1 S2'],
  ['stereo', { map: ['FR', null] }, 'FR -'],
  ['5.0', { map: ['FR', 'FL'] }, 'FL FR FC BL BR'],
])('maps %s with %j', (source, setup, expected) => expect(labels(arranged(source, setup))).toBe(expected))

it('has the paper’s angles, names unheard channels, and lets an own layout place a file with no mask', () => {
  const angles = arranged('7.0', { layout: '7.0-paper' }).channels.map(
    ({ direction }) => direction.azimuthDeg,
  )
  expect(angles).toEqual([30, 330, 0, 150, 210, 90, 270])
  expect(describeUnheard(arranged('7.1', { layout: '7.0' }))).toMatch(/^Channel 4 \(LFE\) has no/)
  expect(labels(layoutOfFile('a', { channels: 3, channelMask: null }, 'FL,S1,FR').layout)).toBe('FL S1 FR')
})

it('renders a map, places, trims and low-passed LFE as direct convolution does', async () => {
  const set = syntheticSet()
  const view = viewOf(set)
  const channels = [0, 1, 2, 3, 4, 5].map((seed) => Float32Array.from(noise(2000, seed + 1)))
  const [input, output] = ['in.wav', 'out.wav'].map((name) => join(tempFolder(), name))
  writeWav(input, { sampleRateHz: 48_000, channels })
  const places = {
    BL: { azimuthDeg: 150, elevationDeg: 30, trimDb: -6 },
    BR: { azimuthDeg: -105 },
    FC: { trimDb: 2 },
  }
  const layout = arranged('5.1', { map: 'protools', places })
  const source = openWav(input)
  await renderToFile(
    output,
    loudspeakerPlan(view, formatOf(layout, { lfeGainDb: 10, lfeLowPassHz: 120 }, 48_000), { level: 'plain' }),
    source,
    { bits: 32, gainDb: 0 },
    () => {},
  )
  source.close()

  const rendered = readWav(output).channels
  const section = lowPassBiquad(120, Math.SQRT1_2, 48_000)
  for (const [index, ear] of ['left', 'right'].entries()) {
    const expected = applyBiquads([section, section], channels[5], rendered[0].length).map(
      (x) => x * 10 ** 0.5,
    )
    expect(Math.abs(expected.at(-1))).toBeLessThan(1e-7)
    const wanted = [
      [30, 0, 0],
      [0, 0, 2],
      [330, 0, 0],
      [150, 30, -6],
      [255, 0, 0],
    ]
    wanted.forEach(([azimuth, elevation, trimDb], channel) => {
      const at = set.positions.findIndex((p) => p.azimuthDeg === azimuth && p.elevationDeg === elevation)
      directConvolve(channels[channel], view.pair(at)[ear]).forEach(
        (x, frame) => (expected[frame] += x * 10 ** (trimDb / 20)),
      )
    })
    expect(errorDb(rendered[index], expected)).toBeLessThan(-125)
  }
})

it('keeps trims and the LFE gain out of the loudness match', () => {
  const pairs = [{ left: impulse(8), right: impulse(8) }, null]
  const format = { directions: [{ azimuthDeg: 0, elevationDeg: 0 }, null], sampleRateHz: 48_000 }
  const [plain, trimmed] = [format, { ...format, gains: [0.5, 3] }].map((each) => filtersOf(pairs, each))
  expect(trimmed.pairs[0].left[0] / plain.pairs[0].left[0]).toBeCloseTo(0.5, 9)
  expect(trimmed.lfeGain / plain.lfeGain).toBeCloseTo(3, 9)
})

it('moves LFE to another channel and sweeps its low-pass without a click', () => {
  const pair = { left: impulse(16, 0, -1), right: impulse(16, 0, -1) }
  const base = { kind: 'loudspeakers', sampleRateHz: 48_000, pairs: [pair, null], lfeGain: 1 }
  const swapped = { ...base, pairs: [null, pair] }
  const changes = {
    20: swapped,
    50: { ...swapped, lfeLowPassHz: 250 },
    80: { ...swapped, lfeLowPassHz: 40 },
    110: swapped,
  }
  const host = steered({ channels: 2, sampleRateHz: 48_000 }, { renderer: base })
  const omega = (2 * Math.PI * 100) / 48_000
  const tone = Float32Array.from({ length: 128 * 140 }, (_, frame) => Math.sin(omega * frame))
  const before = (block) => changes[block] && host.set({ renderer: changes[block] })
  const [heard] = host.play([tone, new Float32Array(tone.length)], { blocks: [128], before })
  const steps = heard.slice(1).map((sample, frame) => Math.abs(sample - heard[frame]))
  expect(Math.max(...steps)).toBeLessThan(1.5 * omega)
  for (const [frame, sign] of [
    [2000, -1],
    [6000, 1],
    [17_000, 1],
  ])
    expect(heard[frame]).toBeCloseTo(sign * Math.sin(omega * frame), 5)
})
