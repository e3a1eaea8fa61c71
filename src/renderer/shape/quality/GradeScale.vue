<script setup lang="ts">
import { computed } from 'vue'
import { describeOdg, formatOdg } from '../../../shared/quality/readout'
import { colourOfOdg } from './grades'

const STEPS = [-4, -3, -2, -1, 0]
const props = defineProps<{ odg: number | null }>()
const percent = computed(() => Math.min(100, Math.max(0, ((props.odg ?? -4) + 4) * 25)))
</script>

<template>
  <div aria-hidden="true" class="dim">
    <div class="bar"><div :style="{ width: `${percent}%`, background: colourOfOdg(odg) }" /></div>
    <div class="marks figures">
      <span v-for="step in STEPS" :key="step" class="step" :title="describeOdg(step)">{{
        formatOdg(step, 0)
      }}</span>
    </div>
    <div class="marks">
      <span>{{ describeOdg(-4) }}</span><span>{{ describeOdg(0) }}</span>
    </div>
  </div>
</template>

<style scoped>
.bar {
  height: 6px;
  margin-bottom: 4px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--hover);
  mask: linear-gradient(to right, #000 calc(100% - 2px), transparent 0) 0 0 / calc(25% + 0.5px);
}
.bar > div {
  height: 100%;
  transition: width 0.2s;
}
.marks {
  display: flex;
  justify-content: space-between;
  font-size: 10px;
}
.step {
  display: flex;
  justify-content: center;
  width: 0;
  white-space: nowrap;
}
.step:first-child {
  justify-content: start;
}
.step:last-child {
  justify-content: end;
}
</style>
