import { isDeepStrictEqual } from 'node:util'
import { sourceName } from '../../../shared/listening/protocol'
import { type Project, SNAPSHOT_SLOTS } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { hear } from '../monitor/heard-set'
import type { Candidate, Prefetch } from './prefetch'

/** One undo goes back past any number of switches, to what was being edited. */
const GESTURE = 'snapshot'

/** Both, once either has another source than the present one, so that the way back is prepared too. */
export function likelySnapshots({ snapshots, source }: Project): Candidate[] {
  const candidates = SNAPSHOT_SLOTS.flatMap((slot) => {
    const [stack, origin] = [snapshots[slot], snapshots.sources?.[slot]]
    return stack && origin ? { origin, stack } : []
  })
  return candidates.some(({ origin }) => !isDeepStrictEqual(origin, source)) ? candidates : []
}

export function snapshotIntents(
  services: Services,
  prefetch: Prefetch,
): Pick<IntentHandlers, 'storeSnapshot' | 'recallSnapshot'> {
  const { document, source } = services
  return {
    storeSnapshot({ slot }): void {
      const { snapshots, stack } = document.project
      const sources = { ...snapshots.sources, [slot]: document.project.source }
      document.edit({ snapshots: { ...snapshots, [slot]: stack, sources } })
    },
    /** If its source cannot be had, nothing changes. */
    async recallSnapshot({ slot }): Promise<void> {
      const { snapshots } = document.project
      const [name, stack, origin] = [slot.toUpperCase(), snapshots[slot], snapshots.sources?.[slot]]
      if (!stack) throw new Refusal(`Snapshot ${name} is empty, so store the source and stack in it first.`)
      if (!origin || isDeepStrictEqual(origin, document.project.source)) {
        prefetch.abandon()
        document.edit({ stack }, GESTURE)
        return hear(services, 'personal')
      }
      try {
        await prefetch.whenPrepared(sourceName(origin), { origin, stack }, (prepared) => {
          source.switchTo(prepared, stack, GESTURE)
          hear(services, 'personal')
        })
      } catch (error) {
        throw error instanceof Refusal
          ? new Refusal(`Snapshot ${name} cannot be recalled. ${error.message}`)
          : error
      }
    },
  }
}
