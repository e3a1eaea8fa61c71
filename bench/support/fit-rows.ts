import type { Prediction } from '../../src/shared/models/listener/prediction'
import { GUARD_TRIALS, type Outcome } from './fit-listener'
import { figure, type Row } from './rows'

const ERRORS = ['quadrantErrorPercent', 'polarErrorDeg'] as const
type Limits = Pick<Row, 'must' | 'aim'>

/** Rows about one group of simulated listeners. A row of gaps is as good as the lesser of the two. */
export class GroupRows {
  constructor(
    private readonly group: string,
    private readonly outcomes: readonly Outcome[],
  ) {}

  gap(name: string, limits: Limits = {}): Row {
    const gaps = this.gaps(name)
    const [quadrant, polar] = ERRORS.map((key) => figure(this.mean(name, key)))
    const detail = `quadrant ${figure(gaps[0])}, polar ${figure(gaps[1])}; errors ${quadrant}% and ${polar}°`
    return { ...this.row(`gap closed, ${name}`, Math.min(...gaps), '%'), detail, ...limits }
  }

  lead(name: string, limits: Limits = {}): Row {
    const [fitted, guessed] = [this.gaps(name), this.gaps('attentive 0')]
    const helped = this.outcomes.filter(({ scores }) =>
      ERRORS.every((key) => scores[name][key] < scores['attentive 0'][key]),
    )
    const lead = Math.min(fitted[0] - guessed[0], fitted[1] - guessed[1])
    const detail = `better in both for ${helped.length} of ${this.outcomes.length}`
    return { ...this.row(`lead over no trials, ${name}`, lead, 'points'), detail, ...limits }
  }

  /** The highest mean of any kind of fit. */
  contrast(kind: 'level' | 'slope', must: number): Row {
    const names = Object.keys(this.outcomes[0].scores).filter((name) => name !== 'own' && name !== 'source')
    const value = Math.max(...names.map((name) => this.mean(name, `${kind}ContrastDb`)))
    return { ...this.row(`mean ${kind} contrast`, value, 'dB'), higherIsBetter: false, must }
  }

  guard(manner: string, must?: number): Row {
    const wanted = manner !== 'random'
    const verdicts = this.outcomes.flatMap(({ accepted }) => accepted[manner])
    const right = verdicts.filter((verdict) => verdict === wanted).length
    const work = `${manner} ${wanted ? 'accepted' : 'rejected'} at ${GUARD_TRIALS} trials`
    return {
      ...this.row(work, (100 * right) / verdicts.length, '%'),
      detail: `${right} of ${verdicts.length}`,
      must,
    }
  }

  private row(work: string, value: number, unit: string): Row {
    return { work: `${this.group}: ${work}`, value, unit, higherIsBetter: true }
  }

  private mean(name: string, key: keyof Prediction): number {
    return this.outcomes.reduce((sum, { scores }) => sum + scores[name][key], 0) / this.outcomes.length
  }

  private gaps(name: string): number[] {
    return ERRORS.map((key) => {
      const source = this.mean('source', key)
      return (100 * (source - this.mean(name, key))) / (source - this.mean('own', key))
    })
  }
}
