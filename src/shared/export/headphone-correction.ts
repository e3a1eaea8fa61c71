/** A fit's headphone correction belongs to one pair of headphones, so a file for others can leave it out. */
import type { Stage } from '../stages/stack/stage-list'

export const HEADPHONE_CORRECTION_REMARK =
  "The fit's headphone correction is included, and suits only the headphones that the fit was made on."

/** Only the last fit counts, since it replaces the spectra of any before it. */
export function hasHeadphoneCorrection(stack: readonly Stage[]): boolean {
  const fit = stack.findLast(({ type, enabled }) => type === 'fit' && enabled)
  return fit?.type === 'fit' && fit.headphoneCorrection?.enabled === true
}

export function withoutHeadphoneCorrection(stack: readonly Stage[]): Stage[] {
  return stack.map((stage) =>
    stage.type === 'fit' && stage.headphoneCorrection
      ? { ...stage, headphoneCorrection: { ...stage.headphoneCorrection, enabled: false } }
      : stage,
  )
}
