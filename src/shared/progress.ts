/** Long work calls this with its share done, from 0 to 1. It throws when the work has been cancelled. */
export type ReportProgress = (fraction: number) => void
