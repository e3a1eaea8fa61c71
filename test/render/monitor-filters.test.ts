import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { convolve } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { directionsOf, parseLayout } from '../../src/shared/render/layouts'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { errorDb, impulse, ringDirections, setOf, syntheticSet } from '../support/signals'

const SURROUND = directionsOf(parseLayout('7.1'))
const flatSet = (gainAt: (azimuthDeg: number) => number) =>
  viewOf(
    setOf(ringDirections(15, [0]), ({ azimuthDeg }) => [
      impulse(8, 0, gainAt(azimuthDeg)),
      impulse(8, 0, gainAt(azimuthDeg)),
    ]),
  )

test('a flat set plays 3 dB down in each ear, LFE too, whatever its own level', () => {
  const filters = designFilters(
    flatSet(() => 40),
    { directions: SURROUND, sampleRateHz: 48_000 },
  )
  expect(filters.pairs[0]!.left[0]).toBeCloseTo(Math.SQRT1_2, 9)
  expect(filters.pairs[3]).toBeNull()
  expect(filters.lfeGain).toBeCloseTo(Math.SQRT1_2, 9)
})

test('sets 35 dB apart give the same filters', () => {
  const set = syntheticSet()
  const [loud, quiet] = [set, { ...set, responses: set.responses.map((tap) => tap / 56) }].map((each) =>
    designFilters(viewOf(each), { directions: SURROUND, sampleRateHz: 44_100 }),
  )
  expect(errorDb(quiet.pairs[4]!.right, loud.pairs[4]!.right)).toBeLessThan(-120)
  expect(quiet.lfeGain).toBeCloseTo(loud.lfeGain, 6)
})

test('directions keep their relative levels', () => {
  const { pairs } = designFilters(
    flatSet((azimuthDeg) => (azimuthDeg === 30 ? 1 : 0.25)),
    { directions: SURROUND, sampleRateHz: 48_000 },
  )
  expect(pairs[0]!.left[0] / pairs[1]!.left[0]).toBeCloseTo(4, 9)
})

test.each([0, NaN])('a set of %d is refused', (tap) => {
  expect(() =>
    designFilters(
      flatSet(() => tap),
      { directions: SURROUND, sampleRateHz: 48_000 },
    ),
  ).toThrow(/cannot be played/)
})

test.runIf(needs('ffmpeg'))("Original and Personal are equally loud on FFmpeg's BS.1770 meter", async () => {
  const path = join(tempFolder(), 'noise.wav')
  const pinkNoise = 'anoisesrc=color=pink:seed=1:duration=2.5:amplitude=0.3'
  spawnSync('ffmpeg', ['-f', 'lavfi', '-i', pinkNoise, '-c:a', 'pcm_f32le', path])
  const [pink] = readWav(path).channels
  const loudnessOf = (channels: ArrayLike<number>[]) => {
    writeWav(path, { sampleRateHz: 48_000, channels })
    const { stderr } = spawnSync('ffmpeg', ['-i', path, '-af', 'ebur128', '-f', 'null', '-'], {
      encoding: 'utf8',
    })
    return Number(/Integrated loudness:\s+I:\s+(\S+)/.exec(stderr)![1])
  }
  const oneEar = loudnessOf([pink, []])
  const kemar = viewOf((await readSofa(bundledSetPath())).set)
  for (const stages of [[], ['diffuse-field', 'bass', 'cues:gainDb=15']]) {
    const view = applyStack(kemar, stages.map(parseStage))
    const { left, right } = designFilters(view, { directions: [SURROUND[0]], sampleRateHz: 48_000 }).pairs[0]!
    expect(Math.abs(loudnessOf([convolve(pink, left), convolve(pink, right)]) - oneEar)).toBeLessThan(0.25)
  }
})
