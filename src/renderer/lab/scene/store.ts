import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { changedSource, type SourceChange } from '../../../shared/ipc/scene-page'
import { type Path, withPath } from '../../../shared/render/renderers/scene/paths'
import { directionAt } from '../../../shared/render/renderers/scene/placement'
import type { FormatSettings } from '../../../shared/render/renderers/scene/settings'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

export const useScene = defineStore('scene', () => {
  const views = useViews()
  const sources = useOptimistic(() => views.scene.sources)
  const format = useOptimistic(() => views.document.project.sceneFormat)
  const chosen = ref(0)
  const selected = computed(() => Math.min(chosen.value, sources.shown.value.length - 1))

  /** Where each source is now. Only one that has a path follows the transport. */
  const placed = computed(() =>
    sources.shown.value.map((source) => ({
      name: source.name,
      direction: directionAt(source, source.path?.length ? views.meters.positionSeconds : 0),
    })),
  )

  watch(
    () => views.scene.sources.length,
    (count, before) => {
      if (count === before + 1) chosen.value = before
    },
  )

  function select(index: number): void {
    chosen.value = index
  }

  function change(index: number, change: SourceChange): void {
    const changed = sources.shown.value.map((source, at) =>
      at === index ? changedSource(source, change) : source,
    )
    sources.propose(changed, send('changeSceneSource', { index, change }))
  }

  function setPath(index: number, path: Path, gesture?: string): void {
    const changed = sources.shown.value.map((source, at) => (at === index ? withPath(source, path) : source))
    sources.propose(changed, send('setScenePath', { index, path: [...path], gesture }))
  }

  function setFormat(change: Partial<FormatSettings>, gesture?: string): void {
    const next = { ...format.shown.value, ...change }
    format.propose(next, send('setSceneFormat', { format: next, gesture }))
  }

  return {
    sources: sources.shown,
    format: format.shown,
    selected,
    placed,
    select,
    change,
    setPath,
    setFormat,
  }
})
