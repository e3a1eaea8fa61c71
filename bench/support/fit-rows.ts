import { mean } from '../../src/shared/dsp/averages'
import { GUARD_TRIALS, type Outcome, type Score } from './fit-run'
import { figure, type Row } from './rows'

const ERRORS = [
  { name: 'quadrant', key: 'quadrantErrorPercent', unit: '%' },
  { name: 'polar', key: 'polarErrorDeg', unit: '°' },
] as const

/** For the quadrant and the polar error. */
export type Gaps = readonly [number, number]

/** Rows about one group of simulated listeners. */
export class GroupRows {
  constructor(
    private readonly group: string,
    private readonly outcomes: readonly Outcome[],
  ) {}

  /** The share of the way from the source to their own ears, taken on the means. */
  gaps(trials: number, limits: { must?: Gaps; aim?: Gaps } = {}): Row[] {
    return ERRORS.map(({ name, key, unit }, error) => {
      const [source, fitted, own] = ['source', trials, 'own'].map((set) => figure(this.mean(set, key)) + unit)
      return {
        ...this.row(`${name} gap closed, ${trials} trials`, this.gap(trials, key), '%'),
        detail: `no trials ${figure(this.gap(0, key))}; errors ${source} → ${fitted}, own ears ${own}`,
        must: limits.must?.[error],
        aim: limits.aim?.[error],
      }
    })
  }

  lead(trials: number, must?: number): Row {
    const helped = this.outcomes.filter(({ scores }) =>
      ERRORS.every(({ key }) => scores[trials][key] < scores[0][key]),
    )
    const lead = Math.min(...ERRORS.map(({ key }) => this.gap(trials, key) - this.gap(0, key)))
    const detail = `better in both for ${helped.length} of ${this.outcomes.length}`
    return { ...this.row(`lesser lead over no trials, ${trials} trials`, lead, 'points'), detail, must }
  }

  loudspeakers(trials: number): Row {
    const [source, guess, own] = ['source', 0, 'own'].map((set) =>
      figure(this.mean(set, 'loudspeakerPercent')),
    )
    return {
      ...this.row(
        `front/back confusions at the loudspeakers, ${trials} trials`,
        this.mean(trials, 'loudspeakerPercent'),
        '%',
      ),
      detail: `source ${source}, no trials ${guess}, own ears ${own}`,
    }
  }

  /** The highest mean after any number of trials. */
  contrast(kind: 'level' | 'slope', must: number): Row {
    const sets = Object.keys(this.outcomes[0].scores).filter((set) => set !== 'own' && set !== 'source')
    const value = Math.max(...sets.map((set) => this.mean(set, `${kind}ContrastDb`)))
    return { ...this.row(`mean ${kind} contrast`, value, 'dB'), higherIsBetter: false, must }
  }

  accepted(limits: Pick<Row, 'must' | 'higherIsBetter'> = {}): Row {
    const count = this.outcomes.filter(({ accepted }) => accepted).length
    return {
      ...this.row(`accepted at ${GUARD_TRIALS} trials`, (100 * count) / this.outcomes.length, '%'),
      detail: `${count} of ${this.outcomes.length}`,
      ...limits,
    }
  }

  private row(work: string, value: number, unit: string): Row {
    return { work: `${this.group}: ${work}`, value, unit, higherIsBetter: true }
  }

  private mean(set: string | number, key: keyof Score): number {
    return mean(this.outcomes.map(({ scores }) => scores[set][key]))
  }

  private gap(trials: number, key: keyof Score): number {
    const source = this.mean('source', key)
    return (100 * (source - this.mean(trials, key))) / (source - this.mean('own', key))
  }
}
