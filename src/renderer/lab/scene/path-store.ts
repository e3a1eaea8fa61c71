import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import {
  type Path,
  pointsOf,
  type Sense,
  type Span,
  withPointAfter,
  withPointMoved,
  withPointRetimed,
} from '../../../shared/render/renderers/scene/paths'
import { clamp } from '../../plots/scale'
import { useViews } from '../../stores/views'
import { useScene } from './store'

const LEAST_SHAPE_SECONDS = 0.1
const UNKNOWN_SOUND_SECONDS = 5
/** The playhead is at a point if it is this close. */
const AT_POINT_SECONDS = 0.05

/** The selected source's path, and the selected point on it. */
export const usePath = defineStore('scene-path', () => {
  const [views, scene] = [useViews(), useScene()]
  const source = computed(() => scene.sources.at(scene.selected))
  const points = computed((): Path => (source.value ? pointsOf(source.value) : []))
  const chosen = ref(0)
  const selected = computed(() => clamp(chosen.value, [0, Math.max(0, points.value.length - 1)]))
  watch(
    () => scene.selected,
    () => (chosen.value = 0),
    { flush: 'sync' },
  )

  function select(index: number): void {
    chosen.value = clamp(index, [0, points.value.length - 1])
  }

  /** False if the playhead is at none. */
  function selectAtPlayhead(): boolean {
    const gaps = points.value.map(({ timeSeconds }) => Math.abs(timeSeconds - views.meters.positionSeconds))
    const nearest = gaps.reduce((best, gap, at) => (gap < gaps[best] ? at : best), 0)
    const isWaiting = nearest === 0 && views.meters.positionSeconds < points.value[0].timeSeconds
    if (gaps[nearest] > AT_POINT_SECONDS && !isWaiting) return false
    select(nearest)
    return true
  }

  function set(path: Path, gesture?: string): void {
    scene.setPath(scene.selected, path, gesture)
  }

  /** From where the source is now, for as long as its sound lasts. */
  function shape(make: (from: Direction, span: Span, sense: Sense) => Path, sense: Sense): void {
    const soundSeconds = views.scene.sounds.at(scene.selected)?.seconds || UNKNOWN_SOUND_SECONDS
    const span = {
      startSeconds: source.value?.startSeconds ?? 0,
      seconds: Math.max(LEAST_SHAPE_SECONDS, soundSeconds),
    }
    set(make(scene.placed[scene.selected].direction, span, sense))
    chosen.value = 0
  }

  function move(to: Partial<Direction>, gesture?: string): void {
    set(withPointMoved(points.value, selected.value, to), gesture)
  }

  function retime(timeSeconds: number, gesture?: string): void {
    const path = withPointRetimed(points.value, selected.value, timeSeconds)
    if (path[selected.value].timeSeconds !== points.value[selected.value].timeSeconds) set(path, gesture)
  }

  /** After the selected point. A still source gets its first two. */
  function add(direction?: Direction): void {
    if (!source.value) return
    const { startSeconds: timeSeconds, azimuthDeg, elevationDeg } = source.value
    const path = points.value.length > 0 ? points.value : [{ timeSeconds, azimuthDeg, elevationDeg }]
    const index = selected.value
    set(withPointAfter(path, index, direction))
    chosen.value = index + 1
  }

  function remove(): void {
    set(points.value.filter((_, at) => at !== selected.value))
  }

  return { points, selected, select, selectAtPlayhead, set, shape, move, retime, add, remove }
})
