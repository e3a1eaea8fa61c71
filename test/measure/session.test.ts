import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, expect, test, vi } from 'vitest'
import { Dropouts } from '../../src/main/audio/device/dropouts'
import { writeWav } from '../../src/main/files/wav/writer'
import { dbToGain } from '../../src/shared/dsp/decibels'
import { eqGainsDb } from '../../src/shared/dsp/headphone-eq'
import { standardSweep } from '../../src/shared/measure/sweep'
import { standInDevice } from '../audio/stand-in'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { BLOCK_FRAMES, earsToMeasure } from '../support/measuring'
import { RoomListener } from '../support/room-listener'
import { RATE_HZ, startRig } from './rig'

const sweep = standardSweep(RATE_HZ, 2)
let person: RoomListener

// The stand-in keeps no time, and shares this thread with the workers. Its xruns still count.
const { advance } = Dropouts.prototype
vi.spyOn(Dropouts.prototype, 'advance').mockImplementation(function (seconds) {
  advance.call(this, seconds, 0)
})

beforeAll(async () => void (person = new RoomListener(await earsToMeasure())))

function joined(blocks: Float32Array[]): Float32Array {
  const samples = new Float32Array(blocks.length * BLOCK_FRAMES)
  blocks.forEach((block, at) => samples.set(block, at * BLOCK_FRAMES))
  return samples
}

test('a whole measurement, with a crash in it, gives three results that are each one step of undo', async () => {
  const userFolder = tempFolder()
  let rig = startRig(person, userFolder)
  await rig.main.send('setMonitor', { volumeDb: 12, mono: true, limiter: true })
  await rig.main.send('newHeadphoneEq')
  const treble = { type: 'high-shelf', frequencyHz: 3000, gainDb: 9, width: { q: 0.7 } }
  const channels = [{ preampDb: -3, filters: [treble], curves: [] }]
  await rig.main.send('editHeadphoneEq', { name: 'My headphones', channels })
  await rig.begin()

  // Left and right. The microphones are loud, and nothing comes out.
  await sleep(100)
  rig.listener.rub('right')
  await rig.main.eventually('measure.session.sides').toEqual({ ear: 'left', isCrossed: true })
  rig.listener.rub(null)
  await rig.main.send('backInMeasuring')
  await rig.proceed('sides')
  await sleep(100)
  rig.listener.rub('left')
  await rig.main.eventually('measure.session.sides.ear').toBe('right')
  rig.listener.rub('right')
  await rig.main.eventually('measure.session.sides').toBeNull()
  rig.listener.rub(null)
  expect(rig.peaks).toEqual([0, 0, 0, 0])

  // No take, and no louder sweep, before a quiet one has been played.
  await rig.proceed('level')
  await rig.record('FC.wav')
  await rig.main.send('tryLevel', { change: 'louder' })
  expect(rig.peaks[3]).toBeCloseTo(dbToGain(-48), 5)
  await rig.setLevel('takes', 2)
  expect(rig.session('level.levelDbfs')).toBe(-36)

  // A stop in the second take's sweep.
  rig.onBlock = () => {
    if (rig.session('current') !== 'FL.wav' || Math.max(...rig.played.at(-1)!) < dbToGain(-37)) return
    rig.onBlock = () => {}
    void rig.main.send('stopMeasuring')
  }
  await rig.record('FC.wav')
  await sleep(100)
  expect(rig.statuses()).toEqual(['good', 'waiting', 'waiting'])
  expect(rig.played.at(-1)!.some(Boolean)).toBe(false)
  const played = joined(rig.played).subarray(RATE_HZ, 8 * RATE_HZ)
  const wanted = new Float32Array(played.length)
  wanted.set(
    Float32Array.from(sweep).map((sample) => sample * dbToGain(-36)),
    2 * RATE_HZ,
  )
  expect(played.every((sample, at) => sample === wanted[at])).toBe(true)
  expect(rig.peaks.slice(0, 3)).toEqual([0, 0, 0])
  const folder = rig.session('folder')
  const firstTake = readFileSync(join(folder, 'FC.wav'))

  rig.main.playback.dispose()
  rig = startRig(person, userFolder)
  const { main } = rig
  expect(main.view('measure.waiting')).toEqual({ folder, done: 1, total: 6 })
  await main.send('resumeMeasuring')
  await rig.proceed('sides')
  await rig.proceed('level')
  expect(rig.session('level')).toMatchObject({ levelDbfs: -48, earlierDbfs: null })
  await rig.setLevel('takes', 0)
  expect(rig.statuses()).toEqual(['stale', 'waiting', 'waiting'])
  await main.send('backInMeasuring')
  await main.send('tryLevel', { change: 'earlier' })
  await rig.proceed('takes')
  await rig.record('FL.wav')
  expect(rig.statuses()).toEqual(['good', 'good', 'good'])
  expect(readFileSync(join(folder, 'FC.wav')).equals(firstTake)).toBe(true)

  await rig.proceed('headphone-level')
  expect(rig.session('level.levelDbfs')).toBe(-48)
  await rig.setLevel('seatings')
  // Another output starts quiet again.
  await main.send('setMonitor', { deviceName: 'Stand-in' })
  expect(rig.session()).toMatchObject({ step: 'headphone-level', level: { levelDbfs: -48 } })
  rig.peaks.fill(0)
  await rig.setLevel('seatings')
  await rig.record('headphones.wav')
  expect(rig.statuses()).toEqual(['good', 'good', 'good'])
  expect(rig.peaks.map((peak) => +(peak / dbToGain(-42)).toFixed(3))).toEqual([1, 1, 0, 0])
  await main.send('endMeasuring', { how: 'finish' })
  await main.eventually('measure.measurement.status').toBe('done')
  expect(main.view('measure')).toMatchObject({ waiting: null, measurement: { faults: [] } })
  expect(main.settings.values.automaticBuffers).toEqual([])

  const designs = [main.document.project]
  const eqOf = ({ stack }) => stack.find(({ type }) => type === 'headphones').eq
  for (const result of ['headphones', 'room', 'ears']) {
    await main.send('applyMeasured', { result })
    designs.push(main.document.project)
    expect(main.view('measure.measurement.results')[result].isInUse).toBe(true)
    expect(main.view('measure.measurement.results.headphones.isInUse')).toBe(true)
    await main.send('testMeasured', { result })
    const { protocol, problem } = main.view('test.setup')
    expect(problem).toBeNull()
    expect(protocol.conditions.map(({ source }) => source)).toEqual(
      designs.slice(-2).map(({ source }) => source),
    )
    if (result !== 'headphones') continue
    // Through the new EQ, which the monitor now plays, "Before" has the shelf that was heard before.
    const hz = [100, 1000, 4000, 10_000]
    const [now, undone] = [designs[1], { stack: protocol.conditions[0].stages }].map((each) =>
      eqGainsDb({ ...eqOf(each).channels[1], preampDb: 0 }, hz, RATE_HZ),
    )
    eqGainsDb({ ...channels[0], preampDb: 0 }, hz, RATE_HZ).forEach((db, at) =>
      expect(Math.abs(now[at] + undone[at] - db)).toBeLessThan(0.05),
    )
  }
  const [first, withEq, withRoom, withEars] = designs
  expect(withRoom.loudspeakers.layout).toBe('FL,FR,FC,LFE')
  expect(withRoom.stack.map(({ type }) => type)).toEqual(['headphones'])
  expect(eqOf(withRoom)).not.toEqual(eqOf(withEq))
  expect(eqOf(withEars)).toEqual(eqOf(withEq))
  expect(withEars).toMatchObject({ source: first.source, loudspeakers: first.loudspeakers })
  expect(withEars.stack.map(({ type }) => type)).toEqual(expect.arrayContaining(['fit', 'head-size']))
  for (const before of designs.slice(0, -1).reverse()) {
    main.document.undo()
    expect(main.document.project).toEqual(before)
  }
  expect(main.said()).toEqual([])
})

test('each fault of a take is said with its remedy, and only a usable take is kept', async () => {
  const rig = startRig(person)
  const { main } = rig
  await rig.begin()
  await rig.proceed('level')
  await rig.setLevel('takes')
  const folder = rig.session('folder')
  async function take(file: string, fault?: string) {
    rig.replay = person.record(file, sweep, { fault }).channels
    // A good take would lead on to the next.
    rig.onBlock = () => void (rig.session('running.phase') === 'tones' && main.send('stopMeasuring'))
    await rig.record(file)
    return rig.faultsOf(file)
  }

  for (const [fault, words] of Object.entries({
    silent: 'FC.wav: The right channel is silent. Check the microphones',
    identical: 'The two channels are identical. Record each microphone on its own input.',
    'other-sweep': 'or samples were lost. Switch off any effects',
    'badly-clipped': 'The input clipped. Lower its gain.',
  }))
    expect(await take('FC.wav', fault), fault).toContain(words)
  expect(rig.statuses()[0]).toBe('refused')
  expect(existsSync(join(folder, 'FC.wav'))).toBe(false)
  expect(readdirSync(join(folder, 'unused'))).toHaveLength(4)

  for (const [fault, words] of Object.entries({
    noisy: 'Too noisy. Play louder or longer.',
    distorted: 'The loudspeaker distorts. Turn it down.',
    inverted: 'One microphone is inverted. Check its wiring',
    turned: '° to the left. Check the pose',
  })) {
    expect(await take('FC.wav', fault), fault).toContain(words)
    expect(rig.statuses()[0]).toBe('warned')
  }
  expect(await take('FL.wav', 'other-side')).toContain('The ears are exchanged. Check which way you turned.')
  expect(await take('FR.wav')).toBe('')
  expect(rig.faultsOf('FL.wav')).toContain('FL sounds from the right. Check which way you turned')
  expect(rig.session()).toMatchObject({ current: 'FL.wav', canContinue: false })

  // The device's own dropout ends the sweep, and leaves the earlier take alone.
  const earlier = readFileSync(join(folder, 'FR.wav'))
  rig.onBlock = () => void (main.hosts.at(-1).xrun ||= rig.played.length === 100)
  await rig.record('FR.wav')
  expect(rig.faultsOf('FR.wav')).toMatch(/dropped out about 3\.\d s into the recording.*earlier take is kept/)
  expect(readFileSync(join(folder, 'FR.wav')).equals(earlier)).toBe(true)

  // A host that dies takes its sweep with it, and the next one is silent.
  rig.onBlock = () => void (rig.played.length === 100 && main.hosts.at(-1).die())
  await rig.record('FR.wav')
  rig.onBlock = () => {}
  rig.peaks.fill(0)
  await main.eventually('transport.device.status').toBe('ready')
  expect(rig.session()).toMatchObject({ step: 'level', level: { levelDbfs: -48 }, running: null })
  expect(rig.peaks).toEqual([0, 0, 0, 0])

  // The microphones hear nothing, so the level stops rising.
  rig.replay = [0, 1].map(() => new Float32Array(RATE_HZ))
  for (let press = 0; press < 8; press++) await main.send('tryLevel', { change: 'louder' })
  expect(rig.session()).toMatchObject({ canContinue: false, level: { levelDbfs: -24, canRaise: false } })
  await main.send('setWiring', { rightInput: 3 })
  expect(rig.session('message')).toBe('Both ears are on input 3. Give each its own.')

  await main.send('endMeasuring', { how: 'later' })
  rmSync(join(folder, 'FC.wav'))
  await main.send('setWiring', { rightInput: 1 })
  await main.send('resumeMeasuring')
  expect(rig.faultsOf('FC.wav')).toContain('Record it again.')
  expect(rig.statuses()[0]).toBe('refused')
})

test('an interface that runs only at 44.1 kHz is measured at that rate, with nothing converted', async () => {
  const devices = [standInDevice({ takes: ({ sampleRateHz }) => sampleRateHz === 44_100 })]
  const main = startMain({ device: { devices } })
  await main.send('startMeasuring', { directions: 3, sweepSeconds: 5 }, tempFolder())
  await main.eventually('measure.session.canContinue').toBe(true)
  expect(main.view('transport.stream')).toMatchObject({ programmeRateHz: 44_100, sampleRateHz: 44_100 })
  expect(main.playback.inputRateHz.value).toBeNull()
  await main.send('endMeasuring', { how: 'later' })
  await main.eventually('transport.stream').toMatchObject({ input: null, bufferFrames: 256 })
  expect(main.view('measure.waiting')).toBeNull()
})

test('a folder opens straight to its results, or to its fault', async () => {
  const main = startMain()
  const folder = tempFolder()
  const stereo = person.record('FL,FR.wav', sweep)
  async function faultOf(file: string, audio = stereo) {
    writeWav(join(folder, file), audio)
    await main.send('openMeasurement', undefined, folder)
    await main.eventually('measure.measurement.status').not.toBe('working')
    return main
      .view('measure.measurement.faults')
      .map(({ text }) => text)
      .join(' ')
  }
  const changed = (change) => ({ ...stereo, channels: change(stereo.channels) })
  writeWav(join(folder, 'test.wav'), { sampleRateHz: RATE_HZ, channels: [sweep] })

  expect(await faultOf('FL,FR.wav', { ...stereo, sampleRateHz: 44_100 })).toContain('sample rate of 44100 Hz')
  expect(
    await faultOf(
      'FL,FR.wav',
      changed(([left]) => [left]),
    ),
  ).toContain('FL,FR.wav is mono.')
  expect(
    await faultOf(
      'FL,FR.wav',
      changed((both) => both.map((ear) => ear.subarray(0, 7 * RATE_HZ))),
    ),
  ).toContain('should hold two sweeps, and holds one.')
  expect(
    await faultOf(
      'FL,FR.wav',
      changed((both) => both.toReversed()),
    ),
  ).toContain('Switch “Swap the ears”')
  await main.send('swapMeasuredEars', { swapped: true })
  await main.eventually('measure.measurement.status').toBe('done')
  expect(main.view('measure.measurement.results')).toMatchObject({
    room: { problem: null },
    headphones: { problem: 'This folder has no recording of the headphones.' },
    ears: { problem: expect.stringContaining('at least three directions') },
  })
  await main.send('applyMeasured', { result: 'ears' })
  expect(main.document.view.canUndo).toBe(false)

  writeWav(join(folder, 'FL,FR.wav'), stereo)
  expect(
    await faultOf('headphones.wav', person.record('headphones.wav', sweep, { fault: 'exchanged' })),
  ).toContain('The headphones or microphones are reversed.')
  rmSync(join(folder, 'headphones.wav'))
  // The rear pair, named as the front one.
  writeWav(join(folder, 'FL,FR.wav'), person.record('BL,BR.wav', sweep))
  expect(await faultOf('FC.wav', person.record('FC.wav', sweep, { fault: 'desk' }))).toContain(
    'A surface is near the head',
  )

  // With no file of its own, the sweep is the standard one.
  for (const file of ['test.wav', 'FL,FR.wav']) rmSync(join(folder, file))
  const broken = person.record('FC.wav', standardSweep(RATE_HZ), { fault: 'dropout' })
  expect(await faultOf('FC.wav', broken)).toContain(
    'A noise or dropout came 4.9 s into the sweep. Record it again.',
  )
})
