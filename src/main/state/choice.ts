import { cancel, isCancelled, newTicket, throwIfCancelled, type Ticket } from '../workers/ticket'
import type { JobList } from './job-list'

/** Something that the user chooses and that takes time to read. A slow read never overrules a later choice. */
export class Choice {
  private readonly pending: Ticket[] = []

  constructor(private readonly jobs: JobList) {}

  /** Rejects with `Cancelled` if it is overtaken. One that fails overtakes nothing. */
  async make<Value>(
    title: string,
    read: (ticket: Ticket) => Promise<Value>,
    dispose?: (value: Value) => void,
  ): Promise<Value> {
    const ticket = newTicket()
    this.pending.push(ticket)
    try {
      const readOrDispose = async (): Promise<Value> => {
        const value = await read(ticket)
        if (isCancelled(ticket)) dispose?.(value)
        throwIfCancelled(ticket)
        return value
      }
      const value = await this.jobs.run(title, readOrDispose, ticket)
      for (const earlier of this.pending.slice(0, this.pending.indexOf(ticket))) cancel(earlier)
      return value
    } finally {
      this.pending.splice(this.pending.indexOf(ticket), 1)
    }
  }

  /** For a choice that needs no reading. */
  overtake(): void {
    for (const ticket of this.pending) cancel(ticket)
  }
}
