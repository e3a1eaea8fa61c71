import type { Notice } from '../../shared/ipc/views'
import { messageOf, Refusal } from '../../shared/refusal'
import { Cancelled } from '../workers/ticket'
import type { ViewBoard } from '../shell/view-board'

const MOST_SHOWN = 4
const SUCCESS_SHOWN_MS = 6000

/** Messages to the user. Errors and warnings stay until they are dismissed. */
export class Notices {
  private lastId = 0

  constructor(private readonly board: ViewBoard) {}

  post(kind: Notice['kind'], text: string): void {
    const id = ++this.lastId
    const others = this.board.all.notices.filter((notice) => notice.text !== text)
    this.board.show('notices', [...others, { id, kind, text }].slice(-MOST_SHOWN))
    if (kind === 'success') setTimeout(() => this.dismiss(id), SUCCESS_SHOWN_MS)
  }

  dismiss(id: number): void {
    const others = this.board.all.notices.filter((notice) => notice.id !== id)
    this.board.show('notices', others)
  }

  /** For a message that has stopped being true. False if it was not on show. */
  withdraw(text: string): boolean {
    const notice = this.board.all.notices.find((each) => each.text === text)
    if (notice) this.dismiss(notice.id)
    return notice !== undefined
  }

  /** The end of every chain of promises in main. */
  readonly report = (error: unknown): void => {
    if (!(error instanceof Cancelled)) this.post('error', describeFailure(error))
  }
}

export function describeFailure(error: unknown): string {
  if (error instanceof Refusal) return error.message
  console.error(error)
  return `Auricle met a fault of its own (${messageOf(error)}). Your project is unchanged.`
}
