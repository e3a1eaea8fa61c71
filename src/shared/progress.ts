/** Long work calls this with its share done, from 0 to 1. It throws when the work has been cancelled. */
export type ReportProgress = (fraction: number) => void

/** Does in one go the work that could have paused between its steps. */
export function runToEnd<Result>(steps: Generator<unknown, Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value
}
