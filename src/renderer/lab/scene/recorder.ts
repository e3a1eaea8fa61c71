import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import { type Path, pointsOf, recordedPath } from '../../../shared/render/renderers/scene/paths'
import type { PathPoint } from '../../../shared/render/renderers/scene/scene'
import { newGesture, send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useScene } from './store'

/** A pointer that sends nothing for this long is at rest. */
const REST_SECONDS = 0.1
const POINTER_PERIOD_SECONDS = 0.02
const TRAIL_SAMPLES = 300

interface Take {
  readonly index: number
  readonly gesture: string
  /** The path to record over. */
  readonly before: Path
  /** The scene's time, less the events' clock. */
  readonly offsetSeconds: number
  readonly startedPlaying: boolean
  readonly samples: PathPoint[]
}

/** Records one drag of a source as its path, from the playhead on. It is one undo step. */
export const useRecorder = defineStore('scene-recorder', () => {
  const [views, scene] = [useViews(), useScene()]
  const armed = ref(false)
  const take = shallowRef<Take | null>(null)
  /** The latest part of the take, to draw. */
  const trail = shallowRef<Path | null>(null)

  function start(index: number, atMs: number): void {
    const { azimuthDeg, elevationDeg } = scene.placed[index].direction
    const timeSeconds = views.meters.positionSeconds
    const startedPlaying = !views.transport.playing && views.transport.canPlay
    take.value = {
      index,
      gesture: newGesture(),
      before: pointsOf(scene.sources[index]),
      offsetSeconds: timeSeconds - atMs / 1000,
      startedPlaying,
      samples: [{ timeSeconds, azimuthDeg, elevationDeg }],
    }
    if (startedPlaying) void send('play')
  }

  /** The take ends with the scene. */
  function follow(direction: Direction, atMs: number): void {
    if (!take.value) return
    const { index, gesture, offsetSeconds, samples } = take.value
    const last = samples[samples.length - 1]
    const timeSeconds = Math.max(last.timeSeconds, offsetSeconds + atMs / 1000)
    if (timeSeconds > (views.transport.programme?.durationSeconds || Infinity)) return finish()
    if (timeSeconds - last.timeSeconds > REST_SECONDS)
      samples.push({ ...last, timeSeconds: timeSeconds - POINTER_PERIOD_SECONDS })
    samples.push({ timeSeconds, ...direction })
    trail.value = recordedPath([], samples.slice(-TRAIL_SAMPLES))
    // Until the end, the source is simply where the pointer is.
    scene.setPath(index, samples.slice(-1), gesture)
  }

  function finish(): void {
    if (!take.value) return
    const { index, gesture, before, startedPlaying, samples } = take.value
    take.value = trail.value = null
    if (samples.length > 1) {
      scene.setPath(index, recordedPath(before, samples), gesture)
      armed.value = false
    }
    if (!startedPlaying) return
    void send('pause')
    void send('seek', { seconds: samples[0].timeSeconds })
  }

  function disarm(): void {
    finish()
    armed.value = false
  }

  return { armed, trail, isRecording: computed(() => take.value !== null), start, follow, finish, disarm }
})
