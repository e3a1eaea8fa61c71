import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { settingsAsAsked } from '../../src/main/cli/options/export-options'
import { exportSet } from '../../src/main/files/export/export-set'
import { writeCheckedSofa } from '../../src/main/files/export/write'
import { readSofa } from '../../src/main/files/sofa/reader'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { playThroughPipewire } from '../support/pipewire'
import {
  directConvolve,
  errorDb,
  impulse,
  noise,
  ringDirections,
  setOf,
  syntheticSet,
} from '../support/signals'
import { ON_WINDOWS, runScript } from '../support/system'

const AWKWARD_NAME = ON_WINDOWS
  ? `é 音 %OS% it's $HOME; !OS! ^ & (b) #[c],%d`
  : `é "a" it's $HOME; \\n {b} #[c],%d`
/** 7.1 in WAV order. */
const AZIMUTHS = [30, 330, 0, null, 135, 225, 90, 270]
const response = (azimuthDeg, ear) => noise(200, 2 * azimuthDeg + ear + 1).map((sample) => sample / 20)
const ring = setOf(ringDirections(15, [0]), ({ azimuthDeg }) => [
  response(azimuthDeg, 0),
  response(azimuthDeg, 1),
])

/** The loudspeakers' mean level for pink noise from 300 to 1500 Hz, by a plain Fourier sum. */
const HEARD_LFE_GAIN = (() => {
  const responses = AZIMUTHS.flatMap((azimuthDeg) =>
    azimuthDeg === null ? [] : [response(azimuthDeg, 0), response(azimuthDeg, 1)],
  )
  const part = (taps, bin, wave) =>
    taps.reduce((sum, tap, at) => sum + tap * wave((2 * Math.PI * bin * at) / 4096), 0)
  let [power, weights] = [0, 0]
  for (let bin = 26; bin <= 128; bin++)
    for (const taps of responses) {
      power += (part(taps, bin, Math.cos) ** 2 + part(taps, bin, Math.sin) ** 2) / bin
      weights += 1 / bin
    }
  return Math.sqrt(power / weights)
})()

async function exported(flags, set = ring, name = 'out') {
  const folder = tempFolder()
  const path = join(folder, name)
  return { folder, path, ...(await exportSet(path, set, [], settingsAsAsked(flags))) }
}

/** A different noise in each channel, and what each ear should get. */
function programme(folder, lfeGain, lead = 0, tail = 1000) {
  const bursts = AZIMUTHS.map((_, channel) => noise(500, 900 + channel).map((sample) => sample / 20))
  const channels = bursts.map((burst) => {
    const samples = new Float64Array(lead + 500 + tail)
    samples.set(burst, lead)
    return samples
  })
  const input = join(folder, 'in.wav')
  writeWav(input, { sampleRateHz: 48_000, channels, channelMask: 0x63f })
  const ears = [0, 1].map((ear) =>
    AZIMUTHS.map((azimuthDeg, channel) =>
      directConvolve(
        bursts[channel],
        azimuthDeg === null ? impulse(200, 0, lfeGain) : response(azimuthDeg, ear),
      ),
    ).reduce((sum, part) => sum.map((sample, at) => sample + part[at])),
  )
  return { input, output: join(folder, 'heard.wav'), ears }
}

function expectHeard(output, ears, limitDb, start = 0) {
  const { channels } = readWav(output)
  expect(channels).toHaveLength(2)
  channels.forEach((samples, ear) => {
    const error = errorDb(samples.subarray(start, start + 1000), ears[ear])
    expect(error).toBeLessThan(limitDb)
  })
}

test("a HeSuVi file has HeSuVi's order, and the set's own samples and rate", async () => {
  const { path, folder } = await exported({ format: 'hesuvi' }, { ...ring, sampleRateHz: 44_100 })
  const { channels, sampleRateHz } = readWav(path)
  expect([sampleRateHz, channels.length, readdirSync(folder)]).toEqual([44_100, 14, ['out']])
  const places = { 30: [0, 1], 90: [2, 3], 135: [4, 5], 0: [6, 13], 330: [8, 7], 270: [10, 9], 225: [12, 11] }
  for (const [azimuth, pair] of Object.entries(places))
    for (const ear of [0, 1]) expect(channels[pair[ear]]).toEqual(Float32Array.from(response(+azimuth, ear)))
})

test('a peak level is one gain for the whole file', async () => {
  const { path, gainDb } = await exported({ peak: -6 })
  const { responses } = (await readSofa(path)).set
  expect(Math.max(...responses.map(Math.abs))).toBeCloseTo(0.501187, 6)
  expect(
    errorDb(
      responses,
      ring.responses.map((sample) => sample * 10 ** (gainDb / 20)),
    ),
  ).toBeLessThan(-250)
})

test('a cut keeps the start, fades the end, and says what it lost', async () => {
  const { path, notices } = await exported({ taps: 64 })
  const { left } = viewOf((await readSofa(path)).set).pair(0)
  expect(left.slice(0, 56)).toEqual(response(0, 0).slice(0, 56))
  expect(Math.abs(left[63] / response(0, 0)[63])).toBeLessThan(0.05)
  expect(notices).toEqual([expect.stringContaining('Cutting 200 taps to 64')])
})

test('repeated poles are written once for SPARTA', async () => {
  const poles = [0, 90, 180].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 90 }))
  const set = syntheticSet({ directions: [...ringDirections(90, [0]), ...poles] })
  expect((await exported({ target: 'sparta' }, set)).directions).toBe(5)
})

test.each([
  [{ target: 'makemhr', grid: 'source' }, /even rings/],
  [{ target: 'makemhr', grid: '30', rate: 22_050 }, /refuses 22050 Hz/],
  [{ target: 'libmysofa', taps: 'full' }, /200 taps with type=time/],
  [{ target: 'hesuvi', rate: 96_000 }, /expects 44100 or 48000/],
  [{ target: 'ffmpeg', taps: 65_537 }, /refuses 65537 taps/],
])('warns about %j', async (flags, warning) => {
  expect((await exported(flags)).notices).toEqual([expect.stringMatching(warning)])
})

test.each([
  { target: 'sparta', format: 'hesuvi' },
  { format: 'ffmpeg', grid: '5' },
  { gain: 1, peak: 0 },
])('refuses the flags %j', (flags) => expect(() => settingsAsAsked(flags)).toThrow(/--/))

test('a file that does not read back as it was meant replaces nothing', async () => {
  const { path, folder } = await exported({})
  const earlier = readFileSync(path)
  // Each reading of the samples gives other values, as a faulty disk would.
  let readings = 0
  const unsteady = {
    ...ring,
    get responses() {
      return ring.responses.map((sample) => sample + readings++)
    },
  }
  await expect(writeCheckedSofa(path, unsteady, () => {})).rejects.toThrow('did not read back')
  expect([readFileSync(path).equals(earlier), readdirSync(folder)]).toEqual([true, ['out']])
})

test("a file of the user's beside the export is never replaced", async () => {
  const { path, folder, companion } = await exported({ target: 'pipewire' })
  const again = () => exportSet(path, ring, [], settingsAsAsked({ target: 'pipewire' }))
  await again()
  writeFileSync(companion, 'mine')
  await expect(again()).rejects.toThrow('Auricle did not write it')
  expect([readFileSync(companion, 'utf8'), readdirSync(folder)]).toEqual([
    'mine',
    ['out', 'out.pipewire.conf'],
  ])
})

describe.runIf(needs('libmysofa', 'ncdump'))('libmysofa and ncdump', () => {
  test.each(['libmysofa', 'sparta', 'steam-audio', 'makemhr'])('read the preset for %s', async (target) => {
    const grid = target === 'makemhr' ? '30' : undefined
    const { path, directions, taps, notices } = await exported({ target, grid })
    const { Variables } = JSON.parse(execFileSync('mysofa2json', ['-c', path], { maxBuffer: 2 ** 26 }))
    const places = Variables.SourcePosition.Values
    const at = Array.from({ length: directions }).findIndex(
      (_, m) => places[3 * m] === 90 && places[3 * m + 1] === 0,
    )
    const right = Variables['Data.IR'].Values.slice((2 * at + 1) * taps, (2 * at + 2) * taps)
    expect(errorDb(right, response(90, 1))).toBeLessThan(-120)
    expect(execFileSync('ncdump', ['-h', path], { encoding: 'utf8' })).toContain(`M = ${directions} ;`)
    expect(notices).toEqual([])
  })
})

describe.runIf(needs('ffmpeg'))('FFmpeg', () => {
  test('the written script renders 7.1 through headphone, whatever the file is called', async () => {
    const { folder, companion } = await exported({ target: 'ffmpeg' }, ring, `${AWKWARD_NAME}.wav`)
    const { input, output, ears } = programme(folder, HEARD_LFE_GAIN)
    runScript(companion, input, output)
    expectHeard(output, ears, -120)
  })

  test.each(['freq', 'time'])('sofalizer renders the libmysofa preset with type=%s', async (type) => {
    const { folder } = await exported({ target: 'libmysofa' })
    const { input, output, ears } = programme(folder, 1)
    const filter = `sofalizer=sofa=out:type=${type}:normalize=0:gain=24:speakers=BL 135|BR 225`
    execFileSync('ffmpeg', ['-v', 'error', '-i', input, '-af', filter, '-c:a', 'pcm_f32le', output], {
      cwd: folder,
    })
    expectHeard(output, ears, -120)
  })
})

test.runIf(needs('pipewire'))(
  'PipeWire plays 7.1 through the written configuration, whatever the file is called',
  async () => {
    const { folder, companion } = await exported({ target: 'pipewire' }, ring, `${AWKWARD_NAME}.wav`)
    const { input, output, ears } = programme(folder, HEARD_LFE_GAIN, 96_000, 36_000)
    await playThroughPipewire(readFileSync(companion, 'utf8'), input, output)
    const onset = (samples) => samples.findIndex((sample) => Math.abs(sample) > 1e-4)
    expectHeard(output, ears, -120, onset(readWav(output).channels[0]) - onset(ears[0]))
  },
  30_000,
)
