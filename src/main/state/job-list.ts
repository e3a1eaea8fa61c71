import { cancel, Cancelled, fractionDone, newTicket, type Ticket } from '../workers/ticket'
import type { ViewBoard } from '../shell/view-board'

/** Also the time that a job runs before it is shown, so that quick work does not flicker. */
const REFRESH_MS = 150

interface Job {
  title: string
  ticket: Ticket
  abandon(): void
}

/** Long work that the user sees and can cancel. */
export class JobList {
  private readonly jobs = new Map<number, Job>()
  private lastId = 0

  constructor(private readonly board: ViewBoard) {}

  /** Rejects with `Cancelled` as soon as the user cancels, even if the work cannot stop at once. */
  async run<Result>(title: string, work: (ticket: Ticket) => Promise<Result>): Promise<Result> {
    const id = ++this.lastId
    const ticket = newTicket()
    const abandoned = new Promise<never>((_resolve, reject) => {
      this.jobs.set(id, { title, ticket, abandon: () => reject(new Cancelled()) })
    })
    const refresh = setInterval(() => this.show(), REFRESH_MS)
    try {
      return await Promise.race([work(ticket), abandoned])
    } finally {
      clearInterval(refresh)
      this.jobs.delete(id)
      this.show()
    }
  }

  cancel(id: number): void {
    const job = this.jobs.get(id)
    if (!job) return
    cancel(job.ticket)
    job.abandon()
  }

  private show(): void {
    const views = [...this.jobs].map(([id, { title, ticket }]) => ({
      id,
      title,
      fraction: fractionDone(ticket),
    }))
    this.board.show('jobs', views)
  }
}
