import { shallowRef } from '@vue/reactivity'
import type { Notice } from '../../shared/ipc/views'
import { asMemoryRefusal, messageOf, Refusal } from '../../shared/refusal'
import type { Assumption } from '../../shared/render/assumptions'
import { Cancelled } from '../workers/ticket'
import { follow } from './follow'

const MOST_SHOWN = 4
const SUCCESS_SHOWN_MS = 6000

/** Messages to the user. Errors and warnings stay until they are dismissed, or stop being true. */
export class Notices {
  private readonly shown = shallowRef<readonly { notice: Notice; stillTrue: () => boolean }[]>([])
  private lastId = 0

  constructor() {
    follow(
      () => this.shown.value.filter(({ stillTrue }) => !stillTrue()).map(({ notice }) => notice.id),
      (ids) => ids.forEach((id) => this.dismiss(id)),
      'background',
    )
  }

  get view(): Notice[] {
    return this.shown.value.map(({ notice }) => notice)
  }

  /** `stillTrue` reads reactive state. */
  post(
    kind: Notice['kind'],
    text: string,
    stillTrue = (): boolean => true,
    more?: Pick<Notice, 'alternatives'>,
  ): void {
    const id = ++this.lastId
    const others = this.shown.value.filter(({ notice }) => notice.text !== text)
    this.shown.value = [...others, { notice: { id, kind, text, ...more }, stillTrue }].slice(-MOST_SHOWN)
    if (kind === 'success') setTimeout(() => this.dismiss(id), SUCCESS_SHOWN_MS).unref()
  }

  /** Shows each text that `read` gives, for as long as it gives it. */
  follow(kind: Notice['kind'], read: () => string | null | undefined): void {
    follow(read, (text) => void (text && this.post(kind, text, () => read() === text)), 'background')
  }

  /** Shows each assumption with its alternatives, once and for as long as it is made. */
  followAssumptions(read: () => readonly Assumption[]): void {
    let before: readonly Assumption[] = []
    const show = (now: readonly Assumption[]): void => {
      for (const { text, alternatives } of now)
        if (!before.some((each) => each.text === text))
          this.post('warning', text, () => read().some((each) => each.text === text), { alternatives })
      before = now
    }
    follow(read, show, 'background')
  }

  dismiss(id: number): void {
    this.shown.value = this.shown.value.filter(({ notice }) => notice.id !== id)
  }

  /** The end of every chain of promises in main. */
  readonly report = (error: unknown): void => {
    if (!(error instanceof Cancelled)) this.post('error', describeFailure(error))
  }
}

export function describeFailure(thrown: unknown): string {
  const error = asMemoryRefusal(thrown)
  if (error instanceof Refusal) return error.message
  console.error(error)
  return `Auricle met a fault of its own (${messageOf(error)}). Your project is unchanged.`
}
