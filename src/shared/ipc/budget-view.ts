import type { Budget } from '../quality/budget-result'

/** The search is listed among the jobs under this title, with its progress. */
export const BUDGET_JOB_TITLE = 'Finding the strongest setting'

/** Any change of the source, the stack or the readout's settings returns it to `idle`. */
export type BudgetView =
  | { status: 'idle' | 'searching' }
  | { status: 'found' | 'applied'; budget: Budget }
  | { status: 'failed'; reason: string }
