import { defineStore } from 'pinia'
import { computed, ref } from 'vue'
import { setupFor } from '../../../shared/project/channel-maps'
import { type Layout, parseLayout } from '../../../shared/render/layouts'
import {
  arrange,
  type LoudspeakerSetup,
  loudspeakersOf,
  type Place,
} from '../../../shared/render/loudspeaker-setup'
import { steady } from '../../plots/steady'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

/** The project's loudspeakers as the user has just set them, and the one that is selected. */
export const useLoudspeakers = defineStore('loudspeakers', () => {
  const views = useViews()
  const stored = steady(() => setupFor(views.document.project, views.document.project.programme))
  const optimistic = useOptimistic(() => stored.value)
  const setup = optimistic.shown
  const source = computed((): Layout => views.transport.programme?.sourceLayout ?? parseLayout('7.1'))
  const all = computed(() =>
    views.transport.programme?.field ? [] : loudspeakersOf(source.value, setup.value),
  )
  const placed = computed(() =>
    all.value.flatMap(({ label, direction, trimDb = 0 }) =>
      direction ? [{ label, ...direction, trimDb }] : [],
    ),
  )
  const arranged = computed(() => arrange(source.value, setup.value))
  const wanted = ref('FL')
  const selected = computed(
    () => placed.value.find(({ label }) => label === wanted.value) ?? placed.value.at(0),
  )
  /** Left and right move as a pair. */
  const linked = ref(true)

  function change(changes: Partial<LoudspeakerSetup>, gesture?: string): void {
    const next = { ...setup.value, ...changes }
    optimistic.propose(next, send('setLoudspeakers', { setup: next, gesture }))
  }

  function partnerOf(label: string): string | undefined {
    const other = label.replace(/[LR]/, (side) => (side === 'L' ? 'R' : 'L'))
    return linked.value && other !== label && placed.value.some((each) => each.label === other)
      ? other
      : undefined
  }

  /** A trim is always one loudspeaker's own. */
  function place(label: string, changes: Place, gesture?: string): void {
    const places = { ...setup.value.places, [label]: { ...setup.value.places[label], ...changes } }
    const partner = partnerOf(label)
    const { azimuthDeg, elevationDeg } = changes
    if (partner && azimuthDeg !== undefined)
      places[partner] = { ...places[partner], azimuthDeg: 0 - azimuthDeg }
    if (partner && elevationDeg !== undefined) places[partner] = { ...places[partner], elevationDeg }
    change({ places }, gesture)
  }

  function reset(label: string, keys: readonly (keyof Place)[], gesture?: string): void {
    const places = { ...setup.value.places }
    for (const each of [label, keys.includes('trimDb') ? undefined : partnerOf(label)])
      if (each && each in places)
        places[each] = Object.fromEntries(
          Object.entries(places[each]).filter(([key]) => !keys.includes(key as keyof Place)),
        )
    change({ places }, gesture)
  }

  /** Makes the layout the user's own. The loudspeakers that stay keep their places. */
  function keep(labels: string[]): void {
    const staying = placed.value.filter(({ label }) => labels.includes(label))
    const places = Object.fromEntries(staying.map(({ label, ...rest }) => [label, rest]))
    change({ layout: labels.join(','), places })
  }

  return { setup, source, all, placed, arranged, wanted, selected, linked, change, place, reset, keep }
})
