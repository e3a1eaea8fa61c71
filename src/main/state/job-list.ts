import { shallowRef } from '@vue/reactivity'
import type { JobView } from '../../shared/ipc/views'
import { cancel, Cancelled, fractionDone, isCancelled, newTicket, type Ticket } from '../workers/ticket'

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
  private readonly shown = shallowRef<JobView[]>([])
  private lastId = 0

  get view(): JobView[] {
    return this.shown.value
  }

  /** Rejects with `Cancelled` as soon as the user cancels, even if the work cannot stop at once. */
  async run<Result>(
    title: string,
    work: (ticket: Ticket) => Promise<Result>,
    ticket = newTicket(),
  ): Promise<Result> {
    const id = ++this.lastId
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
    this.shown.value = [...this.jobs]
      .filter(([, { ticket }]) => !isCancelled(ticket))
      .map(([id, { title, ticket }]) => ({
        id,
        title,
        fraction: fractionDone(ticket),
      }))
  }
}
