<script setup lang="ts">
import type { Direction } from '../../../shared/hrtf/direction'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import DetailTabs from './DetailTabs.vue'
import DirectionPicker from './DirectionPicker.vue'
import MagnitudePlot from './MagnitudePlot.vue'
import { useDraft } from './use-draft'
import '../../plots/plots.css'

const AHEAD: Direction = { azimuthDeg: 0, elevationDeg: 0 }
const views = useViews()
const { shown: direction, edit } = useDraft(() => views.focus?.direction ?? AHEAD)

function pick(picked: Direction): void {
  const { azimuthDeg, elevationDeg } = direction.value
  if (picked.azimuthDeg === azimuthDeg && picked.elevationDeg === elevationDeg) return
  edit(picked, () => send('setFocus', picked))
}
</script>

<template>
  <div class="shape-plots">
    <MagnitudePlot v-if="views.focus" class="magnitude" :focus="views.focus" @pick="pick" />
    <section v-else class="magnitude plot">
      <p class="plot-empty">
        {{
          views.source.status === 'unavailable' ? 'There is no set to plot.' : `Loading ${views.source.name}…`
        }}
      </p>
    </section>
    <DirectionPicker :direction @pick="pick" />
    <DetailTabs :direction @pick="pick" />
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
  overflow: hidden;
  background: var(--panel);
}
.magnitude {
  grid-column: 1 / -1;
}
</style>
