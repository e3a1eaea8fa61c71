import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { signalOf } from '../../src/shared/dsp/fft'
import { seededRandom } from '../../src/shared/dsp/random'
import { type HrtfSet, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { levelsAtAngles, planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { fromInteraural } from '../../src/shared/models/listener/interaural'
import { ModelListener } from '../../src/shared/models/listener/listener'

export const steps = (from: number, to: number, by: number) =>
  Array.from({ length: Math.floor((to - from) / by) + 1 }, (_, at) => from + at * by)

/** An invented person: three dips that move with the polar angle, in a way that the seed decides. The far ear lags. */
export function modelEars(
  seed: number,
  { sampleRateHz = 48_000, taps = 128, polarsDeg = steps(-45, 225, 15), tiltDb = 0 } = {},
): HrtfSet {
  const random = seededRandom(seed)
  const dips = [4000, 7500, 12_000].map((hz) => ({
    hz: hz * 2 ** (0.5 * random() - 0.25),
    phase: 7 * random(),
  }))
  const angles = [-45, 0, 45].flatMap((lateralDeg) => polarsDeg.map((polarDeg) => ({ lateralDeg, polarDeg })))
  const responses = new Float64Array(2 * angles.length * taps)
  angles.forEach(({ lateralDeg, polarDeg }, index) => {
    const re = new Float64Array(taps / 2 + 1).map((_, bin) => {
      const binHz = Math.max(1, (bin * sampleRateHz) / taps)
      const db = dips.reduce(
        (sum, { hz, phase }) => {
          const octaves = Math.log2(binHz / hz) - 0.4 * Math.sin((polarDeg * Math.PI) / 180 + phase)
          return sum - 15 * Math.exp(-((octaves / 0.25) ** 2))
        },
        tiltDb * Math.cos(binHz / 1500),
      )
      return (bin % 2 ? -1 : 1) * 10 ** (db / 20)
    })
    const response = signalOf({ re, im: re.map(() => 0) })
    for (const [side, awayDeg] of [-lateralDeg, lateralDeg].entries()) {
      const lag = awayDeg > 0 ? taps / 8 : 0
      responses.set(
        response.map((_, tap) => response[(tap + taps - lag) % taps]),
        (2 * index + side) * taps,
      )
    }
  })
  const positions = angles.map((each) => ({ ...fromInteraural(each), radiusM: 1 }))
  return { sampleRateHz, taps, positions, responses, metadata: {} }
}

/** The owner of `own` points at sounds from strangers' ears. */
export function simulatedTrials(own: HrtfSet, count: number) {
  const random = seededRandom(7)
  const listener = new ModelListener(planeLevelsOf(viewOf(own)))
  const strangers = steps(100, 105, 1).map((seed) => planeLevelsOf(viewOf(modelEars(seed))))
  return Array.from({ length: count }, (_, trial) => {
    const polarDeg = 270 * random() - 45
    const levelsDb = [...levelsAtAngles(strangers[trial % strangers.length], [polarDeg])]
    return { probe: { polarDeg, levelsDb }, answerDeg: listener.answer(levelsDb, random) }
  })
}

/** `ears-1.sofa` to `ears-6.sofa`, and two files that cannot be ranked. */
export async function fillWithEars(folder: string) {
  for (const seed of steps(1, 6, 1)) await writeSofa(join(folder, `ears-${seed}.sofa`), modelEars(seed))
  await writeSofa(join(folder, 'front only.sofa'), modelEars(1, { polarsDeg: steps(-45, 90, 15) }))
  writeFileSync(join(folder, 'broken.sofa'), 'not a set')
}
