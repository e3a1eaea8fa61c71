import { isDeepStrictEqual } from 'node:util'
import { computed } from '@vue/reactivity'
import { PROTOCOLS } from '../../../shared/listening/protocol-list'
import { type Setup, setupSchema } from '../../../shared/listening/test-files'
import type { Settings } from '../../state/settings'

export function builtInSetup(id: string | null): Setup | null {
  const protocol = PROTOCOLS.find((each) => each.id === id)
  return protocol ? { protocol, sounds: [] } : null
}

/** One set-up for each test, in the settings. Only those that differ from the built-in ones are stored. */
export class KeptSetups {
  private readonly stored = computed(() => this.settings.values.testSetups.edited)
  /** Null for an entry that cannot be read. It may be a newer version's, so it stays in the settings. */
  private readonly parsed = computed(() =>
    this.stored.value.map((entry) => setupSchema.safeParse(entry).data ?? null),
  )

  constructor(private readonly settings: Settings) {}

  get edited(): Setup[] {
    return this.parsed.value.filter((setup) => setup !== null)
  }

  get chosen(): Setup | null {
    return this.find(this.settings.values.testSetups.chosen)
  }

  find(id: string | null): Setup | null {
    return this.edited.find(({ protocol }) => protocol.id === id) ?? builtInSetup(id)
  }

  choose(chosen: string | null): Promise<void> {
    return this.settings.change({ testSetups: { chosen, edited: this.stored.value } })
  }

  /** Chooses the test too. Null forgets its set-up. */
  keep(id: string, setup: Setup | null): Promise<void> {
    const kept = setup && !isDeepStrictEqual(setup, builtInSetup(id)) ? [setup] : []
    const at = this.parsed.value.findIndex((other) => other?.protocol.id === id)
    const edited = at < 0 ? [...this.stored.value, ...kept] : this.stored.value.toSpliced(at, 1, ...kept)
    return this.settings.change({ testSetups: { chosen: id, edited } })
  }
}
