<script setup lang="ts">
import { onUnmounted, watch } from 'vue'
import type { Direction } from '../../../shared/hrtf/direction'
import { steady } from '../../plots/steady'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import DetailTabs from './DetailTabs.vue'
import DirectionPicker from './DirectionPicker.vue'
import MagnitudePlot from './MagnitudePlot.vue'
import '../../plots/plots.css'

const AHEAD: Direction = { azimuthDeg: 0, elevationDeg: 0 }
const LONGEST_WAIT_MS = 2000
const views = useViews()
const { shown, propose } = useOptimistic(() => views.focus?.direction ?? AHEAD)
const direction = steady(() => shown.value)

// The probe belongs to the picker, so it ends when Shape is left.
onUnmounted(() => void send('stopProbe'))

/** Main answers `setFocus` before the plots are ready. The marker must not jump back meanwhile. */
function whenPlotted(picked: Direction): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      stop()
      clearTimeout(timer)
      resolve()
    }
    const timer = setTimeout(finish, LONGEST_WAIT_MS)
    const stop = watch(
      () => views.focus,
      (focus) => focus && isSame(focus.direction, picked) && finish(),
    )
  })
}

function isSame(first: Direction, second: Direction): boolean {
  return first.azimuthDeg === second.azimuthDeg && first.elevationDeg === second.elevationDeg
}

function pick(picked: Direction): void {
  if (isSame(picked, direction.value)) return
  propose(picked, whenPlotted(picked))
  void send('setFocus', picked)
}
</script>

<template>
  <div class="shape-plots">
    <MagnitudePlot v-if="views.focus" class="magnitude" :focus="views.focus" @pick="pick" />
    <section v-else class="magnitude plot">
      <p class="plot-empty">
        {{
          views.source.status === 'unavailable'
            ? 'There is no set to plot. Locate the source, or open another.'
            : `Loading ${views.source.name}…`
        }}
      </p>
    </section>
    <div v-if="$slots.lower" class="lower"><slot name="lower" /></div>
    <template v-else
      ><DirectionPicker :direction @pick="pick" /> <DetailTabs :direction @pick="pick"
    /></template>
  </div>
</template>

<style scoped>
.shape-plots {
  display: grid;
  grid-template: minmax(0, 56fr) minmax(220px, 44fr) / minmax(280px, 40fr) minmax(0, 60fr);
  gap: 1px;
  min-width: 0;
  height: 100%;
  min-height: 0;
  background: var(--border);
}
.shape-plots > * {
  min-width: 0;
  contain: strict;
  background: var(--panel);
}
.lower {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
.magnitude,
.lower {
  grid-column: 1 / -1;
}
</style>
