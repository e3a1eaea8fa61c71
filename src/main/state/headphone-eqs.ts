import { isDeepStrictEqual } from 'node:util'
import type { EqChannel, HeadphoneEq } from '../../shared/dsp/headphone-eq'
import type { HeadphonesView } from '../../shared/ipc/views'
import { Refusal } from '../../shared/refusal'
import { freeName } from '../../shared/words'
import { type ListWords, nameListEdit } from './edit-names'
import { follow } from './follow'
import type { Settings, SettingValues } from './settings'
import { UndoHistory, type Way } from './undo-history'

type State = Pick<SettingValues, 'headphoneEqs' | 'headphoneEq'>

const UNDO_DEPTH = 200
const LONGEST_NAME = 100

const FLAT: HeadphoneEq = {
  name: 'My headphones',
  channels: [{ preampDb: 0, filters: [], curves: [] }],
  notes: [],
}

const WORDS: ListWords<HeadphoneEq> = {
  plural: 'EQs',
  titleOf: ({ name }) => name,
  nameChange: (before, after) => `${before.name === after.name ? 'Edit' : 'Rename'} ${before.name}`,
}

/** Changes the machine's EQs. They have an undo of their own, so that the project's never changes the level. */
export class HeadphoneEqs {
  private readonly history = new UndoHistory<State>(UNDO_DEPTH, (before, after) =>
    nameListEdit(before.headphoneEqs, after.headphoneEqs, WORDS),
  )
  private lastGesture: string | undefined
  private lastWritten: State['headphoneEqs'] | undefined

  constructor(private readonly settings: Settings) {
    // An old project may bring an EQ, which a step back would take away unasked.
    follow(
      () => settings.values.headphoneEqs,
      (eqs) => eqs !== this.lastWritten && this.history.clear(),
      'background',
    )
  }

  get view(): HeadphonesView {
    const { state, history } = this
    return {
      names: state.headphoneEqs.map(({ name }) => name),
      chosen: this.settings.headphoneEq,
      history: { undo: history.nameOfNext('undo', state), redo: history.nameOfNext('redo', state) },
    }
  }

  /** Switches it on, and gives the name that it has here. */
  async add(eq: HeadphoneEq): Promise<string> {
    const { headphoneEqs, name } = this.settings.withHeadphoneEq(eq)
    await this.commit({ headphoneEqs, headphoneEq: { name, enabled: true } })
    return name
  }

  create(copyOf?: string): Promise<void> {
    const { headphoneEqs } = this.state
    const model = copyOf === undefined ? FLAT : this.named(copyOf)
    const name = freeName(model.name, headphoneEqs)
    return this.commit({
      headphoneEqs: [...headphoneEqs, { ...model, name }],
      headphoneEq: { name, enabled: true },
    })
  }

  choose(name: string, enabled: boolean): Promise<void> {
    return this.settings.change({ headphoneEq: { name: this.named(name).name, enabled } })
  }

  rename(name: string, typed: string): Promise<void> {
    const { headphoneEqs, headphoneEq: chosen } = this.state
    const to = typed.replace(/[\s\p{Cc}]+/gu, ' ').trim()
    if (to === '') throw new Refusal(`A headphone EQ needs a name, so ${name} keeps its own.`)
    if (to.length > LONGEST_NAME)
      throw new Refusal(`That name has ${to.length} characters; the limit is ${LONGEST_NAME}.`)
    if (to !== name && headphoneEqs.some((other) => other.name === to))
      throw new Refusal(`Another headphone EQ is named ${to}, so choose a different name.`)
    return this.commit({
      headphoneEqs: this.changed(name, { name: to }),
      headphoneEq: chosen?.name === name ? { ...chosen, name: to } : chosen,
    })
  }

  edit(name: string, channels: EqChannel[], gesture?: string): Promise<void> {
    return this.commit({ ...this.state, headphoneEqs: this.changed(name, { channels }) }, gesture)
  }

  /** Another EQ is never switched on in its place. */
  remove(name: string): Promise<void> {
    const removed = this.named(name)
    const headphoneEqs = this.state.headphoneEqs.filter((eq) => eq !== removed)
    const { headphoneEq: chosen } = this.state
    const next = headphoneEqs.length > 0 ? { name: headphoneEqs[0].name, enabled: false } : null
    return this.commit({ headphoneEqs, headphoneEq: chosen?.name === name ? next : chosen })
  }

  async step(way: Way): Promise<void> {
    const state = this.history.travel(way, this.state)
    this.lastGesture = undefined
    if (state) await this.write(state)
  }

  private get state(): State {
    const { headphoneEqs, headphoneEq } = this.settings.values
    return { headphoneEqs, headphoneEq }
  }

  private named(name: string): HeadphoneEq {
    const eq = this.state.headphoneEqs.find((each) => each.name === name)
    if (!eq) throw new Refusal(`There is no headphone EQ named ${name}, so load it first.`)
    return eq
  }

  private changed(name: string, change: Partial<HeadphoneEq>): HeadphoneEq[] {
    const old = this.named(name)
    return this.state.headphoneEqs.map((eq) => (eq === old ? { ...eq, ...change } : eq))
  }

  private commit(next: State, gesture?: string): Promise<void> {
    if (!isDeepStrictEqual(next.headphoneEqs, this.state.headphoneEqs)) {
      if (gesture === undefined || gesture !== this.lastGesture) this.history.record(this.state)
      this.lastGesture = gesture
    }
    return this.write(next)
  }

  private write(state: State): Promise<void> {
    this.lastWritten = state.headphoneEqs
    return this.settings.change(state)
  }
}
