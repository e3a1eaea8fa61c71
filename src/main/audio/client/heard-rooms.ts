import type { RoomFilters } from '../../../shared/render/room/room-filters'
import type { HostCommand } from '../protocol'
import type { Heard } from './take-over'

/** The room of each thing that can be heard. Rooms are large, so the host is sent one only when it changes. */
export class HeardRooms {
  private readonly rooms = new Map<Heard, RoomFilters | null>()
  private heard: Heard = 'personal'
  private sent: RoomFilters | null = null

  constructor(private readonly send: (command: HostCommand) => void) {}

  set(which: Heard, filters: RoomFilters | null): void {
    this.rooms.set(which, filters)
    this.hear(this.heard)
  }

  hear(which: Heard): void {
    this.heard = which
    const filters = this.rooms.get(which) ?? null
    if (filters !== this.sent) this.send({ type: 'room', filters })
    this.sent = filters
  }

  /** For a newly loaded programme, which starts with no room. */
  resend(): void {
    this.sent = null
    this.hear(this.heard)
  }
}
