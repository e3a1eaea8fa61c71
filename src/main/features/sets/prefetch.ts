import { isDeepStrictEqual } from 'node:util'
import { computed, shallowReactive } from '@vue/reactivity'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import type { LoadedSource } from '../../files/sets/source-file'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { react, until } from '../../state/follow'
import { describeFailure } from '../../state/notices'
import { Cancelled, throwIfCancelled, type Ticket } from '../../workers/ticket'
import { againIfWorkerStopped } from '../../workers/worker-link'
import type { PreparedSet, SetOrigin } from './set-calls'

/** Nothing more is read ahead once the sets that are held, besides the source, take this much. */
const MOST_BYTES = 256 * 2 ** 20
/** An edit's own filters and first grades go before its effect on sets that are not heard yet. */
const EDIT_DEBOUNCE_MS = 400
/** Shows whether a set can be played, until there has been a programme. */
const STEREO: LoudspeakerFormat = {
  sampleRateHz: 48_000,
  directions: [30, 330].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
}

export interface Candidate {
  readonly origin: SetOrigin
  readonly stack: Stage[]
}

function isFrom({ source }: LoadedSource, origin: SetOrigin): boolean {
  return typeof origin === 'string'
    ? source.kind === 'file' && source.path === origin
    : isDeepStrictEqual(source, origin)
}

function serves({ loaded, stack }: PreparedSet, candidate: Candidate): boolean {
  return isFrom(loaded, candidate.origin) && isDeepStrictEqual(stack, withoutHeadphoneEq(candidate.stack))
}

const keyOf = (origin: SetOrigin): string => (typeof origin === 'string' ? origin : JSON.stringify(origin))

/**
 * Reads the sets that may be switched to next, and designs their filters, one at a time and in the job worker. A switch
 * then needs no worker, and a slider never waits for a set that is not heard.
 */
export class Prefetch {
  private readonly state = shallowReactive({
    held: [] as readonly PreparedSet[],
    /** What the user is waiting for. */
    awaited: null as Candidate | null,
    /** Counts the times that something was forgotten. */
    serial: 0,
  })
  private readonly failures = shallowReactive(new Map<string, string>())
  /** The programme's, which comes back when another activity ends. */
  private readonly format = computed((last: LoudspeakerFormat = STEREO) => {
    const { kind, loudspeakers } = this.services.activities.current
    return (kind === 'programme' && loudspeakers?.format) || last
  })

  /** `likely` reads reactive state, and gives the likeliest first. */
  constructor(
    private readonly services: Services,
    private readonly likely: () => Candidate[],
    private readonly onFailure: (origin: SetOrigin) => void,
  ) {
    derive({
      priority: 'visible',
      inputs: () => {
        const next = this.nextToPrepare()
        return next && { ...next, format: this.format.value, serial: this.state.serial }
      },
      debounceMs: ({ now, before }) => {
        const isEdit = before ? !isDeepStrictEqual(now.stack, before.stack) : this.heldFrom(now.origin)
        return isEdit && !this.state.awaited ? EDIT_DEBOUNCE_MS : 0
      },
      run: ({ origin, stack, format }, ticket) => this.prepare({ origin, stack }, format, ticket),
    })
    react(
      () => {
        const [wanted, present] = [this.wanted(), services.source.loaded]
        return this.state.held.filter(
          ({ loaded }) => loaded === present || wanted.some(({ origin }) => isFrom(loaded, origin)),
        )
      },
      (held) => held.length < this.state.held.length && (this.state.held = held),
      'background',
    )
  }

  /** Why a set could not be read or played. */
  problemOf(origin: SetOrigin): string | undefined {
    return this.failures.get(keyOf(origin))
  }

  /** For when files may have changed. */
  forget({ failures }: { failures: boolean }): void {
    Object.assign(this.state, { held: [], serial: this.state.serial + 1 })
    if (failures) this.failures.clear()
  }

  /**
   * Calls `use` at once if the set is prepared, and otherwise as soon as it is. A set that failed gets another try.
   * Rejects with the reason, or with `Cancelled` if another choice of source overtakes this one.
   */
  async whenPrepared(
    name: string,
    candidate: Candidate,
    use: (prepared: PreparedSet) => void,
  ): Promise<void> {
    const { state } = this
    const { choice } = this.services.source
    this.abandon()
    const ready = this.find(candidate)
    if (ready) return use(ready)
    if (this.failures.delete(keyOf(candidate.origin))) state.serial++
    state.awaited = candidate
    const wait = async (): Promise<PreparedSet> => {
      await until(() => state.awaited !== candidate || !this.isMissing(candidate))
      if (state.awaited !== candidate) throw new Cancelled()
      const prepared = this.find(candidate)
      if (!prepared) throw new Refusal(this.problemOf(candidate.origin) ?? `${name} could not be read.`)
      return prepared
    }
    try {
      use(await choice.make(`Reading ${name}`, wait))
    } finally {
      if (state.awaited === candidate) state.awaited = null
    }
  }

  /** Overtakes whatever is still being read in order to become the source. */
  abandon(): void {
    this.services.source.choice.overtake()
    this.state.awaited = null
  }

  private wanted(): Candidate[] {
    const { awaited } = this.state
    return awaited ? [awaited, ...this.likely()] : this.likely()
  }

  private find(candidate: Candidate): PreparedSet | undefined {
    return this.state.held.find(
      (each) => serves(each, candidate) && isDeepStrictEqual(each.format, this.format.value),
    )
  }

  private isMissing(candidate: Candidate): boolean {
    return !this.find(candidate) && this.problemOf(candidate.origin) === undefined
  }

  private heldFrom(origin: SetOrigin): LoadedSource | undefined {
    return this.state.held.find(({ loaded }) => isFrom(loaded, origin))?.loaded
  }

  private nextToPrepare(): Candidate | null {
    const { held, awaited } = this.state
    const others = new Set(
      held.map(({ loaded }) => loaded).filter((each) => each !== this.services.source.loaded),
    )
    const hasRoom = [...others].reduce((bytes, { set }) => bytes + set.responses.byteLength, 0) < MOST_BYTES
    const mayRead = (each: Candidate): boolean =>
      hasRoom || each === awaited || this.heldFrom(each.origin) !== undefined
    return this.wanted().find((each) => this.isMissing(each) && mayRead(each)) ?? null
  }

  private async prepare(candidate: Candidate, format: LoudspeakerFormat, ticket: Ticket): Promise<null> {
    const { jobWorker } = this.services
    const { origin } = candidate
    const stack = withoutHeadphoneEq(candidate.stack)
    const attempt = async (): Promise<PreparedSet> => {
      const loaded = this.heldFrom(origin) ?? (await jobWorker.calls.readSet(origin, ticket))
      return {
        loaded,
        stack,
        format,
        filters: await jobWorker.calls.designSet(loaded.set, stack, format, ticket),
      }
    }
    try {
      const prepared = await attempt().catch((error: unknown) => againIfWorkerStopped(error, attempt))
      throwIfCancelled(ticket)
      const wanted = this.wanted()
      const isOfUse = (each: PreparedSet): boolean =>
        each.loaded !== prepared.loaded ||
        (!serves(each, candidate) && wanted.some((one) => serves(each, one)))
      this.state.held = [...this.state.held.filter(isOfUse), prepared]
    } catch (error) {
      throwIfCancelled(ticket)
      this.failures.set(keyOf(origin), describeFailure(error))
      this.onFailure(origin)
    }
    return null
  }
}
