<script setup lang="ts">
import { computed } from 'vue'
import { formatClock } from '../controls/quantity'
import SliderTrack from '../controls/SliderTrack.vue'
import { useOptimistic } from '../stores/optimistic'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import LoopHandles from './LoopHandles.vue'

const views = useViews()
/** The meters change more often than this, and each move of the thumb lays the page out again. */
const SHOWN_PER_SECOND = 10
const playedSeconds = computed(() => {
  const { positionSeconds } = views.meters
  return views.transport.playing
    ? Math.floor(positionSeconds * SHOWN_PER_SECOND) / SHOWN_PER_SECOND
    : positionSeconds
})
const { shown: seconds, propose } = useOptimistic(() => playedSeconds.value)
const durationSeconds = computed(() => views.transport.programme?.durationSeconds ?? 0)
const spec = computed(() => ({
  label: 'Position',
  unit: 's',
  min: 0,
  max: durationSeconds.value || 1,
  step: 0.05,
}))

function seek(to: number): void {
  propose(to, send('seek', { seconds: to }))
}
</script>

<template>
  <div class="seek figures">
    <span>{{ formatClock(seconds) }}</span>
    <div class="track">
      <SliderTrack
        :spec
        :value="Math.min(seconds, durationSeconds)"
        jumps
        :key-steps="20"
        :value-text="formatClock(seconds)"
        :disabled="durationSeconds === 0"
        @change="seek"
      />
      <LoopHandles />
    </div>
    <span class="dim">{{
      views.transport.programme?.id === 'live' ? 'Live' : formatClock(durationSeconds)
    }}</span>
  </div>
</template>

<style scoped>
.seek {
  display: flex;
  align-items: center;
  gap: 8px;
}
.track {
  position: relative;
  display: flex;
  flex: 1;
  min-width: 0;
}
</style>
