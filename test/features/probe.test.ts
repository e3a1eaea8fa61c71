import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { convolve } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { responseAt } from '../../src/shared/render/renderers/loudspeakers/filters'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { playedBy } from '../audio/stand-in'
import { residueDb, sine, TONE_PEAK } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { nullOf } from '../support/null-test'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })

async function ready(options?) {
  const main = startMain(options)
  await main.eventually('transport.canPlay').toBe(true)
  const sounding = () => main.poll(() => main.hostState().personalRenderer?.pairs.length).toBe(1)
  return {
    ...main,
    async probe() {
      await main.send('toggleProbe')
      await sounding()
    },
    /** How far the filters that the host holds are from the personal set's at a direction. */
    errorDbAt(direction) {
      const view = applyStack(viewOf(main.source.loaded.set), main.document.project.stack)
      const [held, wanted] = [main.hostState().personalRenderer.pairs[0], responseAt(view, direction, 48_000)]
      return nullOf([held.left, held.right], [wanted.left, wanted.right]).residualDb
    },
  }
}

function wavOf(name, channels, sampleRateHz = 48_000) {
  const path = join(tempFolder(), name)
  writeWav(path, { sampleRateHz, channels })
  return path
}

test('what plays is the personal set at the picked direction, and follows an edit and the head', async () => {
  const main = await ready()
  await main.send('setFocus', at(77.5, 13))
  await main.probe()
  await main.eventually('meters.positionSeconds').toBeGreaterThan(2.1)
  const view = applyStack(viewOf(main.source.loaded.set), main.document.project.stack)
  const { left, right } = responseAt(view, at(77.5, 13), 48_000)
  const expected = [left, right].map((response) =>
    convolve(main.hostState().source.samples, response).subarray(0, 40_000),
  )
  const heard = playedBy(main.hosts[0]).map((ear) => ear.subarray(-90_000))
  expect(nullOf(heard, expected).residualDb).toBeLessThan(-120)

  await main.send('replaceStage', { index: 2, stage: { type: 'cues', gainDb: 12 } })
  expect(main.errorDbAt(at(77.5, 13))).toBeGreaterThan(-30)
  await main.poll(() => main.errorDbAt(at(77.5, 13))).toBeLessThan(-120)
  await main.send('setTracking', { source: 'sliders' })
  await main.send('turnHead', { yawDeg: 60, pitchDeg: 0, rollDeg: 0 })
  await main.poll(() => main.errorDbAt(at(17.5, 13))).toBeLessThan(-120)
  expect(main.hosts).toHaveLength(1)
})

test('the programme comes back where and as it was, whatever the transport did to the probe', async () => {
  const main = await ready()
  await main.send('setMonitor', { volumeDb: 0 })
  await main.send('seek', { seconds: 7 })
  await main.probe()
  expect(main.view('transport.playing')).toBe(true)
  await main.send('toggleProbe')
  expect([main.view('transport.playing'), main.view('meters.positionSeconds')]).toEqual([false, 7])

  await main.send('play')
  await main.eventually('meters.loudness.programme.integratedLufs').toBeGreaterThan(-50)
  const [seconds, lufs] = ['positionSeconds', 'loudness.programme.integratedLufs'].map((key) =>
    main.view(`meters.${key}`),
  )
  await main.probe()
  await main.eventually('meters.positionSeconds').toBeGreaterThan(1)
  expect(Math.abs(main.view('meters.loudness.headphones.integratedLufs') - lufs)).toBeLessThan(3)
  await main.send('stop')
  expect([main.view('probe.isOn'), main.view('transport.playing')]).toEqual([true, false])
  await main.send('toggleProbe')
  expect(main.view('meters.positionSeconds')).toBe(seconds)
  await main.eventually('meters.positionSeconds').toBeGreaterThan(seconds)
  expect(main.view('transport.programme.id')).toBe('demo')
})

test('a path moves the sound and the marker, but not the picked direction', async () => {
  const main = await ready()
  await main.send('setProbe', { path: 'mirror' })
  await main.probe()
  expect(main.view('probe.movingAt')).toEqual(at(30))
  await main.eventually('probe.movingAt').toEqual(at(150))
  expect(main.errorDbAt(at(150))).toBeLessThan(-120)
  expect(main.activities.state.focus).toEqual(at(30))
  await main.send('toggleProbe')
  expect(main.view('probe.movingAt')).toBeNull()
})

test('it gives way to a project, a programme, the Lab, a bounce and a test, and needs a set', async () => {
  const main = await ready()
  const short = wavOf('short.wav', [sine(200, 48_000, 0.25), sine(300, 48_000, 0.25)])
  await main.probe()
  await main.studio.openFile(short)
  expect([main.view('probe.isOn'), main.view('transport.programme.name')]).toEqual([false, 'short.wav'])

  await main.probe()
  const bounced = join(tempFolder(), 'bounce.wav')
  const choice = { set: 'downmix', level: 'plain', bits: 32, target: { by: 'none', db: 0 } }
  const off = { headphoneEq: false, room: false, solo: false, mono: false, region: false }
  await main.send('bounce', { ...choice, ...off }, bounced)
  expect(residueDb(readWav(bounced).channels[1].subarray(0, 12_000), 300, 48_000)).toBeLessThan(-60)
  await main.send('askForBounce')
  expect(main.view('probe.isOn')).toBe(false)

  await main.probe()
  await main.send('showPage', { page: 'scene' })
  expect(main.view('probe.isOn')).toBe(false)
  await main.send('toggleProbe')
  expect(main.said().at(-1)).toContain('go to Shape')
  await main.send('showPage', { page: null })

  await main.probe()
  const { project } = main.document
  main.document.open(
    { ...project, source: { kind: 'file', path: `${short}.sofa`, sha256: '0'.repeat(64) } },
    null,
  )
  await main.eventually('source.status').toBe('unavailable')
  await main.send('toggleProbe')
  expect([main.view('probe.isOn'), main.said().at(-1)]).toEqual([false, expect.stringContaining('No HRTF')])

  main.document.open(project, null)
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('play')
  await main.probe()
  await main.send('chooseTest', { id: 'abx' })
  await main.send('startTest', { listener: 'A' })
  expect(main.view('test.session')).not.toBeNull()
  await main.send('toggleProbe')
  expect([main.view('probe.isOn'), main.view('transport.playing')]).toEqual([false, false])
})

test('live input stays open under the probe, and is heard again afterwards', async () => {
  const main = await ready()
  await main.send('chooseLiveInput', { kind: 'live', layout: 'stereo', sampleRateHz: 48_000 })
  await main.eventually('transport.stream.input').toBeTruthy()
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('play')
  const hosts = main.hosts.length
  await main.probe()
  await main.send('toggleProbe')
  await main.eventually('meters.channelPeakDbfs.1').toBeCloseTo(20 * Math.log10(0.02), 1)
  expect(main.hosts).toHaveLength(hosts)
})

test("the user's file plays in mono at the programme's rate, and noise stands in once it has gone", async () => {
  const userFolder = tempFolder()
  const main = await ready({ userFolder })
  const padded = (samples) =>
    Float32Array.from({ length: 35 * 8000 }, (_, frame) => samples[frame - 16_000] ?? 0)
  const own = wavOf('own.wav', [padded(sine(500, 8000, 33, 2 * TONE_PEAK)), padded([])], 8000)
  await main.send('setProbe', { sound: 'file' }, own)
  await main.probe()
  const { samples } = main.hostState().source
  expect(samples.length / 48_000).toBe(30.3)
  expect(residueDb(samples.subarray(2400, 26_400), 500, 48_000)).toBeLessThan(-80)

  const broken = join(tempFolder(), 'broken.wav')
  writeFileSync(broken, 'not audio')
  const cancelling = wavOf('cancels.wav', [sine(500, 48_000, 1), sine(500, 48_000, 1, -TONE_PEAK)])
  for (const path of [broken, cancelling]) await main.send('chooseProbeFile', undefined, path)
  expect(main.said()).toEqual([
    expect.stringContaining('broken.wav'),
    expect.stringContaining('cancel in mono'),
  ])
  expect(main.view('probe')).toMatchObject({ isOn: true, sound: 'file', fileName: 'own.wav' })
  await main.studio.close()

  rmSync(own)
  const next = await ready({ userFolder })
  await next.probe()
  expect(next.said()).toEqual([expect.stringMatching(/own\.wav.*noise bursts instead/)])
  await next.send('toggleProbe')
  writeWav(own, { sampleRateHz: 48_000, channels: [sine(500, 48_000, 1)] })
  await next.probe()
  expect([next.view('transport.programme.name'), next.said()]).toEqual(['own.wav', []])
})
