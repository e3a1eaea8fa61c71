/** The quality budget: the strongest setting of the enhance stages whose headline stays above a limit. */
import { mean } from '../dsp/averages'
import type { HrtfView } from '../hrtf/hrtf-set'
import { runToEnd } from '../progress'
import { Refusal } from '../refusal'
import { CASCADES } from '../stages/design/cue-cascades'
import { StackEvaluator, withoutEnhancement } from '../stages/stack/stack'
import type { Stage } from '../stages/stack/stage-list'
import { stackAtStrength } from '../stages/stack/strength'
import {
  type Budget,
  type BudgetCurve,
  type BudgetPoint,
  type BudgetSetting,
  costliestOf,
} from './budget-result'
import type { GradeRequest, Grader } from './grader'
import type { Readout } from './readout'

const STEPS = 100
/** These steps are graded in full whether they pass or not, for the plot. */
const STEPS_PER_POINT = 10
/** The top of the output range of both versions' networks. No cell can score more. */
const HIGHEST_ODG = 0.22

export interface BudgetRequest {
  readonly source: HrtfView
  readonly stack: readonly Stage[]
  readonly settings: GradeRequest['settings']
  readonly limitOdg: number
  /** After the common strength is found, raises the front, above and behind cascades in turn. */
  readonly eachCascade?: boolean
}

type Candidate = Omit<BudgetSetting, 'readout'>

interface Scan {
  readonly setting: BudgetSetting | null
  readonly atFullStrength: Readout
}

/**
 * Yields the fraction done after each cell, and can be dropped there. The grade need not fall steadily, so every
 * hundredth is tried from 1 downwards and the first that passes is the answer.
 */
export function* searchBudget(
  grader: Pick<Grader, 'grade'>,
  request: BudgetRequest,
): Generator<number, Budget> {
  const { source, stack, settings, limitOdg } = request
  const evaluator = new StackEvaluator(source)
  const reference = evaluator.apply(withoutEnhancement(stack)).view
  const eachCascade = request.eachCascade && stack.some(({ type, enabled }) => enabled && type === 'cues')
  const scanCount = eachCascade ? 1 + CASCADES.length : 1
  const curves: BudgetCurve[] = []

  function* scan(
    scaled: BudgetCurve['scaled'],
    candidateAt: (strength: number) => Candidate,
  ): Generator<number, Scan> {
    const points: BudgetPoint[] = []
    const readouts: Readout[] = []
    let setting: BudgetSetting | null = null
    for (let step = STEPS; step >= 0; step--) {
      const plotted = step % STEPS_PER_POINT === 0
      if (setting && !plotted) continue
      const strength = step / STEPS
      const candidate = candidateAt(strength)
      const test = evaluator.apply(candidate.stack).view
      for (const readout of grader.grade({ reference, test, stack: candidate.stack, settings })) {
        yield (curves.length + 1 - strength) / scanCount
        if (readout.complete) {
          readouts.push(readout)
          points.unshift({ strength, odg: readout.odg })
          if (readout.odg !== null && readout.odg > limitOdg) setting ??= { ...candidate, readout }
        } else if (!plotted && cannotPass(readout, limitOdg)) break
      }
      refuseIfUngraded(readouts[0])
    }
    curves.push({ scaled, points })
    return { setting, atFullStrength: readouts[0] }
  }

  const common = yield* scan('all', (strength) => ({
    strength,
    cascades: null,
    stack: stackAtStrength(stack, strength),
  }))
  let { setting } = common
  if (eachCascade && setting && setting.strength < 1) {
    const { strength } = setting
    let held = { front: strength, above: strength, behind: strength }
    for (const name of CASCADES) {
      const raised: Scan = yield* scan(name, (own) => {
        const cascades = { ...held, [name]: own }
        return { strength, cascades, stack: stackAtStrength(stack, strength, cascades) }
      })
      setting = raised.setting ?? setting
      held = setting.cascades ?? held
    }
  }
  const costliest = costliestOf(setting && setting.strength > 0 ? setting.readout : common.atFullStrength)
  return { limitOdg, setting, curves, costliest }
}

/** The whole search, in one call. */
export function findBudget(grader: Pick<Grader, 'grade'>, request: BudgetRequest): Budget {
  return runToEnd(searchBudget(grader, request))
}

/** Whether some loudspeaker would miss the limit even if all its remaining cells were perfect. */
function cannotPass({ cells, clips, directions }: Readout, limitOdg: number): boolean {
  return directions.some(({ azimuthDeg, elevationDeg }) => {
    const own = cells.filter((cell) => cell.azimuthDeg === azimuthDeg && cell.elevationDeg === elevationDeg)
    const best = clips.flatMap((clip) => {
      const cell = own.find((each) => each.clip === clip)
      return cell ? (cell.odg ?? []) : HIGHEST_ODG
    })
    return best.length > 0 && mean(best) <= limitOdg
  })
}

function refuseIfUngraded(readout: Readout | undefined): void {
  if (!readout) throw new Refusal('The readout needs at least one clip and one direction.')
  if (readout.odg === null)
    throw new Refusal(`No cell can be graded: ${readout.cells[0].flag?.replace('Not graded: ', '')}`)
}
