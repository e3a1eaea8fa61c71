import { basename } from 'node:path'
import { computed, shallowReactive } from '@vue/reactivity'
import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { defaultStage, type Stage } from '../../../shared/stages/stack/stage-list'
import type { Services } from '../../shell/services'
import { hear } from '../monitor/heard-set'
import type { ListedSet, SetLibrary } from './library'
import type { Candidate, Prefetch } from './prefetch'
import type { PreparedSet } from './set-calls'
import type { SetList, Step } from './set-list'

const GESTURE = 'audition'

const isOn = (stack: readonly Stage[], wanted: Stage['type']): boolean =>
  stack.some(({ type, enabled }) => type === wanted && enabled)

/** A fit would make every set sound alike. It also equalises the diffuse field, so that stage takes its place. */
function stackForTrying(stack: Stage[]): Stage[] {
  if (!isOn(stack, 'fit')) return stack
  const kept = stack.map((stage) => {
    if (stage.type === 'fit') return { ...stage, enabled: false }
    return stage.type === 'diffuse-field' ? { ...stage, enabled: true } : stage
  })
  return isOn(kept, 'diffuse-field') || kept.length >= MOST_STAGES
    ? kept
    : [defaultStage('diffuse-field'), ...kept]
}

/** Makes sets of the list the source while the programme plays on. The last one plays until the next is ready. */
export class Audition {
  private readonly state = shallowReactive({
    /** Each request has an object of its own. */
    pending: null as { set: ListedSet } | null,
    lastStep: 1 as Step,
  })
  private readonly source = computed(() => this.services.document.project.source)
  private readonly presentSet = computed(() => this.library.setOf(this.source.value))

  constructor(
    private readonly services: Services,
    private readonly library: SetLibrary,
    private readonly list: SetList,
    private readonly prefetch: Prefetch,
  ) {}

  get present(): ListedSet | undefined {
    return this.presentSet.value
  }

  get pending(): ListedSet | undefined {
    return this.state.pending?.set
  }

  /** Two onward and one back. */
  get likely(): Candidate[] {
    const { list, cursor } = this
    const step = this.state.lastStep
    const onward = list.neighbourOf(cursor, step)
    const sets = [onward, list.neighbourOf(cursor, step > 0 ? -1 : 1), list.neighbourOf(onward, step)]
    return sets.flatMap((set) => (set ? this.candidateOf(set) : []))
  }

  async play(set: ListedSet): Promise<void> {
    const pending = (this.state.pending = { set })
    try {
      await this.prefetch.whenPrepared(basename(set.path), this.candidateOf(set), (prepared) => {
        this.state.pending = null
        this.switchTo(prepared)
      })
    } finally {
      if (this.state.pending === pending) this.state.pending = null
    }
  }

  /** Goes on from a set that is still being read, so a key that is held moves through the list and reads only the last. */
  async step(step: Step): Promise<void> {
    this.state.lastStep = step
    for (let set = this.cursor; (set = this.list.neighbourOf(set, step));)
      try {
        return await this.play(set)
      } catch (error) {
        if (!(error instanceof Refusal) || this.prefetch.problemOf(set.path) === undefined) throw error
      }
    throw new Refusal(
      this.library.sets.length === 0
        ? 'There are no sets to step through, so add a folder of them to the set browser.'
        : 'The set browser shows no set that can be played, so change its search or add a folder.',
    )
  }

  private get cursor(): ListedSet | undefined {
    return this.pending ?? this.present
  }

  private candidateOf({ path }: ListedSet): Candidate {
    return { origin: path, stack: stackForTrying(this.services.document.project.stack) }
  }

  private switchTo(prepared: PreparedSet): void {
    const { document, source, activities, notices } = this.services
    const before = document.project.stack
    const stack = stackForTrying(before)
    source.switchTo(prepared, stack, GESTURE)
    // Stereo and Other do not go through the source.
    hear(this.services, activities.state.set)
    if (stack === before) return
    const more =
      !isOn(before, 'diffuse-field') && isOn(stack, 'diffuse-field') ? ', and Diffuse field is on' : ''
    notices.post(
      'warning',
      `Fit is now off, since it would make every set sound alike${more}. Undo brings it back with your source.`,
      () => document.project.stack === stack,
    )
  }
}
