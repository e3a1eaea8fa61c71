<script setup lang="ts">
import { computed } from 'vue'
import { type Ear, EARS } from '../../shared/hrtf/hrtf-set'
import { GOOD_PEAK_DBFS } from '../../shared/ipc/measure-page'
import { EAR_STYLES } from '../plots/ear-styles'
import { formatNumber } from '../plots/format'
import { useViews } from '../stores/views'
import LevelBar from '../transport/LevelBar.vue'

const FLOOR_DBFS = -60

/** `held` are the peaks of the last test sweep. `aims` marks where they should lie. */
const props = defineProps<{ held?: Record<Ear, number> | null; aims?: boolean }>()
const views = useViews()
const shown = computed(() => props.held ?? views.microphones)
const place = (dbfs: number): string => `${100 * Math.min(1, Math.max(0, 1 - dbfs / FLOOR_DBFS))}%`
const aim = { left: place(GOOD_PEAK_DBFS.min), right: `calc(100% - ${place(GOOD_PEAK_DBFS.max)})` }
</script>

<template>
  <div v-for="ear in EARS" :key="ear" class="form-row" :style="{ '--tone': `var(--${ear})` }">
    <span>{{ EAR_STYLES[ear].name }} ear</span>
    <div class="track">
      <div v-if="aims" class="aim" :style="aim" />
      <LevelBar
        class="bar"
        :label="`${EAR_STYLES[ear].name} microphone`"
        :peak-dbfs="views.microphones[ear]"
      />
      <div v-if="held" class="held" :style="{ left: place(held[ear]) }" />
    </div>
    <span class="figures reading">{{ formatNumber(shown[ear], 0) }} dBFS</span>
  </div>
</template>

<style scoped>
.track {
  position: relative;
}
.bar {
  position: relative;
  height: 8px;
}
.aim {
  position: absolute;
  inset-block: -5px;
  border-radius: 2px;
  background: color-mix(in srgb, var(--good) 28%, transparent);
}
.held {
  position: absolute;
  inset-block: -5px;
  width: 3px;
  background: var(--tone);
  translate: -50%;
}
.reading {
  text-align: right;
}
</style>
