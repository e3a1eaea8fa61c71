import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { readEqFile } from '../../src/main/files/eq/eq-file'
import { measureFolder } from '../../src/main/files/measure/folder'
import { readSofa } from '../../src/main/files/sofa/reader'
import { openSource } from '../../src/main/files/sets/source-file'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { mean } from '../../src/shared/dsp/averages'
import { convolve, energyOf } from '../../src/shared/dsp/fft'
import { type HrtfView, mapEars, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { planOf, SEATINGS } from '../../src/shared/measure/plans'
import { standardSweep } from '../../src/shared/measure/sweep'
import { profileOf } from '../../src/shared/models/listener/bands'
import { planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { ModelListener } from '../../src/shared/models/listener/listener'
import { predict } from '../../src/shared/models/listener/prediction'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { auricle } from '../support/cli'
import { eardrumErrorDb, itdErrorUs } from '../support/eardrum'
import { tempFolder } from '../support/folders'
import { RoomListener } from '../support/room-listener'

const kemar = viewOf((await readBundledSet()).set)
const ears = applyStack(
  kemar,
  ['ear-size:frequencyScale=1.12', 'head-size:itdScale=1.15'].map((text) => parseStage(text)),
)
const person = new RoomListener(ears, { seed: 5 })
const sweep = standardSweep(44_100, 1)

describe('auricle sweep', () => {
  it('writes the sweep at full scale, the files to play at the gain, and the plan', async () => {
    const folder = join(tempFolder(), 'new', 'session')
    const { stdout } = await auricle(['sweep', '-o', folder, '--repeat', '--json'])
    const json = JSON.parse(stdout)
    expect(json).toMatchObject({ sweep: join(folder, 'test.wav'), frames: 295_270, sampleRateHz: 48_000 })
    const poses = Object.fromEntries(json.takes.map(({ file, pose }: Record<string, string>) => [file, pose]))
    expect(Object.keys(poses)).toHaveLength(11)
    expect(poses).toMatchObject({
      'FL.wav': 'Turn 30° to the right of the loudspeaker, and look straight ahead.',
      '0_30.wav': 'Face the loudspeaker, and look 30° down.',
      '180_-30.wav': 'Turn your back to the loudspeaker, and look 30° down.',
    })
    const [test] = readWav(json.sweep).channels
    const levelsDb = (file: string, turns: number) =>
      readWav(join(folder, file)).channels.map((samples) => {
        expect(samples).toHaveLength(96_000 + turns * 391_270)
        return Array.from({ length: turns }, (_, turn) => {
          const part = samples.subarray(96_000 + turn * 391_270).subarray(0, 295_270)
          return Math.round(10 * Math.log10(energyOf(part) / energyOf(test)))
        })
      })
    const off = -Infinity
    expect(levelsDb('play-left.wav', 2)).toEqual([
      [-12, -12],
      [off, off],
    ])
    expect(levelsDb('play-both.wav', 3)).toEqual([
      [-12, off, -12],
      [off, -12, off],
    ])

    writeFileSync(join(folder, 'FC.wav'), '')
    const other = await auricle(['sweep', '-o', folder, '--seconds', '10'])
    expect([other.code, other.stderr]).toEqual([1, expect.stringMatching(/recordings of another sweep/)])
    expect(readWav(json.sweep).channels[0]).toHaveLength(295_270)
  })
})

describe('auricle measure', () => {
  it('gives a listener back through unequal microphones', async () => {
    const [folder, out] = [tempFolder(), tempFolder()]
    const plan = planOf(11)
    person.writeFolder(
      folder,
      [...plan, ...SEATINGS.slice(0, 2)].map(({ file }) => file),
      sweep,
    )
    writeFileSync(join(folder, 'room-FC-left.wav'), 'never opened')
    const outputs = ['--output', '--responses', '--headphones'].flatMap((flag) => [
      flag,
      `${flag.slice(2)}.sofa`,
    ])
    const { stdout } = await auricle(
      ['measure', folder, ...outputs, '--hesuvi', 'room.wav', '--sphere-eq', 'eq.txt', '--json'],
      {
        cwd: out,
      },
    )
    const json = JSON.parse(stdout)
    expect(json).toMatchObject({ seatings: 2, windowMs: 3, warnings: [], ignored: ['room-FC-left.wav'] })
    expect(json.takes).toHaveLength(11)
    expect(json.takes[0]).toMatchObject({
      file: '0_-30.wav',
      elevationDeg: -30,
      clippedSamples: 0,
      driftPpm: null,
    })

    const { set } = await readSofa(join(out, 'output.sofa'))
    const mine = viewOf(set)
    expect(set.metadata.History).toMatch(/stage fit \(11 measured directions\)/)
    const [aimed, flat] = await Promise.all(
      ['eq.txt', 'headphones.sofa'].map((file) => readEqFile(join(out, file))),
    )
    expect(eardrumErrorDb(person, mine, aimed, plan)).toBeLessThan(1.5)
    expect(eardrumErrorDb(person, mine, flat, plan)).toBeGreaterThan(3)
    expect(itdErrorUs(ears, kemar)).toBeGreaterThan(60)
    // The pull to the population's mean leaves a third of this head's excess.
    expect(itdErrorUs(ears, mine)).toBeLessThan(itdErrorUs(ears, kemar) / 2)
    const listener = new ModelListener(planeLevelsOf(ears))
    const [before, after, own] = [kemar, mine, ears].map(
      (view) => predict(listener, planeLevelsOf(view)).polarErrorDeg,
    )
    expect((before - after) / (before - own)).toBeGreaterThan(0.7)

    // The microphones differ by 3 dB, and cancel in the room's result too.
    const room = viewOf((await readSofa(join(out, 'responses.sofa'))).set)
    const hesuvi = viewOf((await openSource(join(out, 'room.wav'))).set)
    const equalised = applyStack(room, [{ type: 'headphones', enabled: true, eq: flat }])
    const headphones = person.seated(9)
    const heardDb = (view: HrtfView, azimuthDeg: number) => {
      const pair = pairAt(view, { azimuthDeg, elevationDeg: 0 })
      return profileOf(
        mapEars((ear) => convolve(pair[ear], headphones[ear])),
        44_100,
      ).filter((_, at) => at % 28 < 24)
    }
    expect(room.positions).toHaveLength(11)
    for (const azimuthDeg of [0, 30, -90]) {
      const truth = person.inRoom({ azimuthDeg, elevationDeg: 0 })
      const ownDb = profileOf(truth, 44_100).filter((_, at) => at % 28 < 24)
      for (const view of [equalised, hesuvi]) {
        const errorsDb = heardDb(view, azimuthDeg).map((db, at) => db - ownDb[at])
        expect(Math.sqrt(mean(errorsDb.map((db) => (db - mean(errorsDb)) ** 2)))).toBeLessThan(0.6)
      }
    }
  }, 180_000)

  it('only checks without an output, and writes nothing unless every output can be made', async () => {
    const folder = tempFolder()
    person.writeFolder(folder, ['BL.wav'], sweep, () => ({ fault: 'clipped' }))
    const run = (...args: string[]) => auricle(['measure', '.', ...args], { cwd: folder })
    const checked = await run('--speaker', 'bl:azimuthDeg=145')
    expect(checked.stdout).toMatch(/BL.wav +145° left[^]*Nothing was written/)
    expect([checked.code, checked.stderr]).toEqual([
      0,
      expect.stringMatching(/^Warning: BL.wav: The input clipped/),
    ])
    for (const [args, code, message] of [
      [['-o', 'a.sofa', '--responses', 'b.sofa'], 1, /needs 3 directions, and there is 1/],
      [['--hesuvi', 'a.wav', '--responses', 'b.sofa'], 1, /no take of FC, FL, FR, SL, SR or BR/],
      [['--hesuvi', 'BL.wav'], 1, /is an input of this job/],
      [['--speaker', 'BL:trimDb=1'], 2, /--speaker needs/],
    ] as const) {
      const result = await run(...args)
      expect([result.code, result.stderr]).toEqual([code, expect.stringMatching(message)])
    }
    expect(readdirSync(folder).sort()).toEqual(['BL.wav', 'test.wav'])
  }, 60_000)
})

it('refuses a folder without recordings or with a false sweep, and can be cancelled', async () => {
  const folder = tempFolder()
  await expect(measureFolder(folder)).rejects.toThrow(/holds no recording/)
  writeFileSync(join(folder, 'FC.wav'), 'not read')
  const report = () => {
    throw new Error('Cancelled')
  }
  await expect(measureFolder(folder, { report })).rejects.toThrow('Cancelled')
  for (const samples of [sweep.slice().reverse(), new Float64Array(1000)]) {
    writeWav(join(folder, 'test.wav'), { sampleRateHz: 44_100, channels: [samples] })
    await expect(measureFolder(folder)).rejects.toThrow(/test.wav is not one rising exponential sweep/)
  }
})
