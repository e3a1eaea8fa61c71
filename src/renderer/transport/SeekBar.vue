<script setup lang="ts">
import { computed } from 'vue'
import { formatClock } from '../controls/quantity'
import SliderTrack from '../controls/SliderTrack.vue'
import { useDraft } from '../stores/draft'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const views = useViews()
const { shown: seconds, propose } = useDraft(() => views.meters.positionSeconds)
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
    <SliderTrack
      :spec
      :value="seconds"
      jumps
      :key-steps="20"
      :value-text="formatClock(seconds)"
      :disabled="durationSeconds === 0"
      @change="seek"
    />
    <span class="dim">{{ formatClock(durationSeconds) }}</span>
  </div>
</template>

<style scoped>
.seek {
  display: flex;
  align-items: center;
  gap: 8px;
}
</style>
