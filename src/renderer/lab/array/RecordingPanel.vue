<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import { NOISE_RANGE_DBFS } from '../../../shared/project/array-setup'
import AppIcon from '../../controls/AppIcon.vue'
import NumberField from '../../controls/NumberField.vue'
import { formatClock } from '../../controls/quantity'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { explain } from '../../controls/glossary'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const NOISE = { label: 'Microphone noise level', unit: 'dBFS', step: 1, ...NOISE_RANGE_DBFS }

const views = useViews()
const recording = computed(() => views.array.recording)
const raised = computed(() => recording.value?.sources?.some(({ elevationDeg }) => elevationDeg !== 0))
const noisy = computed(() => views.array.settings.noiseDbfs !== null)
/** Shown while the noise is off too. */
const chosenNoiseDbfs = ref(-70)
watchEffect(() => {
  const { noiseDbfs } = views.array.settings
  if (noiseDbfs !== null) chosenNoiseDbfs.value = noiseDbfs
})

function setNoise(noiseDbfs: number | null, gesture?: string): void {
  void send('setArray', { noiseDbfs, gesture })
}
</script>

<template>
  <section aria-label="Recording">
    <div class="panel-head">
      <h2 class="heading">Recording</h2>
      <button class="button quiet" @click="send('openArrayRecording')">
        <AppIcon name="folder" />Open WAV…
      </button>
    </div>
    <div class="body">
      <div v-if="recording">
        <p class="name ellipsis" :title="recording.name">{{ recording.name }}</p>
        <p class="dim small figures">
          {{ recording.sources ? 'Simulated · ' : '' }}{{ recording.channels }} channels ·
          {{ recording.sampleRateHz / 1000 }} kHz · {{ formatClock(recording.durationSeconds) }}
        </p>
      </div>
      <div v-else>
        <p class="name">No recording</p>
        <p class="dim small">
          Open one from a ring, or simulate one. Until then, Play gives your programme without the ring.
        </p>
      </div>
      <p v-if="views.array.problem" class="note error" role="alert">{{ views.array.problem }}</p>
      <p v-else-if="raised" class="note">A ring renders sources off the horizontal plane wrongly.</p>
      <div class="actions">
        <button
          class="button"
          :class="{ primary: !recording }"
          @click="send('simulateArray', { scene: 'demo' })"
        >
          Simulate demo
        </button>
        <button class="button" @click="send('simulateArray', { scene: 'file' })">Simulate scene…</button>
      </div>
      <div v-if="!recording || recording.sources" class="noise">
        <ToggleSwitch
          label="Microphone noise"
          :value="noisy"
          @change="setNoise($event ? chosenNoiseDbfs : null)"
        />
        <span class="dim">Microphone noise</span>
        <NumberField
          v-bind="explain(NOISE.unit)"
          :class="{ dim: !noisy }"
          :value="chosenNoiseDbfs"
          :spec="NOISE"
          @change="setNoise"
        />
      </div>
    </div>
  </section>
</template>

<style scoped>
.body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 0 12px 10px;
}
.name {
  font-size: 13px;
  font-weight: 600;
}
.actions {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
.noise {
  display: grid;
  grid-template-columns: auto 1fr 78px;
  align-items: center;
  gap: 8px;
}
</style>
