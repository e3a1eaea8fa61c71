import {
  type Budget,
  type BudgetSetting,
  describeBudget,
  describeCostliest,
} from '../../../shared/quality/budget-result'
import { type BudgetRequest, findBudget } from '../../../shared/quality/budget'
import type { Grader } from '../../../shared/quality/grader'
import { formatOdg, type Readout } from '../../../shared/quality/readout'
import { Refusal } from '../../../shared/refusal'
import { formatStage } from '../../../shared/stages/stack/stage-text'
import { stageAsGiven } from '../../files/export/stage-summary'
import { shellWord } from '../../files/shell-word'

const BAR_CHARACTERS_PER_ODG = 8

/** What `--keep-above` adds to the readout of the setting that it found. */
export interface BudgetReport {
  readonly readout: Readout
  readonly stack: BudgetSetting['stack']
  readonly json: object
  readonly text: string
}

/** Only a stage that is written as JSON needs quotes. */
function asTyped(stage: string): string {
  return stage.startsWith('{') ? shellWord(stage.replaceAll("'", '\\u0027')) : stage
}

export function reportBudget(grader: Grader, request: BudgetRequest): BudgetReport {
  const budget = findBudget(grader, request)
  const { setting, limitOdg, costliest, curves } = budget
  if (!setting) throw new Refusal(describeBudget(budget))
  const { strength, readout } = setting
  const stages = setting.stack.map((stage) => stageAsGiven(stage, formatStage))
  return {
    readout: strength > 0 ? readout : { ...readout, notices: [...readout.notices, describeBudget(budget)] },
    stack: setting.stack,
    json: { strength, stages, limitOdg, costliest, curve: curves[0].points },
    text: [
      describeBudget(budget),
      ...stages.map((stage) => `  --stage ${asTyped(stage)}`),
      ...(costliest ? [describeCostliest(costliest)] : []),
      '',
      ...plotOf(budget, setting),
      '',
      '',
    ].join('\n'),
  }
}

/** Bars start at −4, so a longer one is a better grade. */
function plotOf({ curves }: Budget, found: BudgetSetting): string[] {
  const rows = curves[0].points.map(({ strength, odg }) => {
    const bar = '█'.repeat(Math.round(((odg ?? -4) + 4) * BAR_CHARACTERS_PER_ODG))
    const mark = strength === found.strength ? ' ← found' : ''
    return `${strength.toFixed(2).padStart(8)}  ${formatOdg(odg).padStart(5)}  ${bar}${mark}`
  })
  return ['Strength    ODG', ...rows]
}
