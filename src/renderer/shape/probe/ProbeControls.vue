<script setup lang="ts">
import { computed } from 'vue'
import {
  LONGEST_PROBE_SECONDS,
  PROBE_PATH_LABELS,
  PROBE_SOUND_LABELS,
  type ProbeSound,
} from '../../../shared/ipc/probe-view'
import { PROBE_PATHS, type ProbePath } from '../../../shared/render/probe/paths'
import AppIcon from '../../controls/AppIcon.vue'
import type { Option } from '../../controls/option'
import SelectBox from '../../controls/SelectBox.vue'
import { steady } from '../../plots/steady'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const PATHS = PROBE_PATHS.map((value) => ({ value, label: PROBE_PATH_LABELS[value] }))
const PATH_HINTS: Record<ProbePath, string> = {
  still: 'The probe stays at the picked direction.',
  circle: 'The probe circles the head clockwise, at the picked elevation.',
  median: 'The probe sweeps the median plane: from the front, over the head to the back, and back again.',
  mirror: 'The probe alternates between the picked direction and its front/back mirror.',
}

const views = useViews()
const probe = steady(() => ({ ...views.probe, movingAt: null }))
const sounds = computed((): Option<ProbeSound | 'open'>[] => [
  { value: 'noise', label: PROBE_SOUND_LABELS.noise },
  { value: 'speech', label: PROBE_SOUND_LABELS.speech },
  ...(probe.value.fileName === null ? [] : [{ value: 'file' as const, label: probe.value.fileName }]),
  { value: 'open', label: 'Your own sound…' },
])
const soundHint = computed(() =>
  probe.value.sound === 'file'
    ? `The probe's sound: up to ${LONGEST_PROBE_SECONDS} s of ${probe.value.fileName}, in mono`
    : "The probe's sound",
)

function chooseSound(sound: ProbeSound | 'open'): void {
  void (sound === 'open' ? send('chooseProbeFile') : send('setProbe', { sound }))
}
</script>

<template>
  <div class="probe" role="group" aria-label="Probe">
    <button
      class="button"
      :class="{ primary: probe.isOn }"
      :aria-pressed="probe.isOn"
      aria-keyshortcuts="P"
      :title="
        probe.isOn
          ? 'Go back to the programme (P)'
          : 'Hear a sound from this direction, in place of the programme (P)'
      "
      :disabled="views.source.status !== 'ready' && !probe.isOn"
      @click="send('toggleProbe')"
    >
      <AppIcon :name="probe.isOn ? 'stop' : 'play'" />Probe
    </button>
    <SelectBox
      label="Probe sound"
      :title="soundHint"
      :options="sounds"
      :value="probe.sound"
      @change="chooseSound"
    />
    <SelectBox
      label="Probe path"
      :title="PATH_HINTS[probe.path]"
      :options="PATHS"
      :value="probe.path"
      @change="send('setProbe', { path: $event })"
    />
  </div>
</template>

<style scoped>
.probe {
  display: grid;
  grid-template-columns: 68px minmax(0, 1fr) minmax(96px, 1fr);
  gap: 4px;
  padding: 0 10px 10px;
}
.button {
  gap: 3px;
  padding: 0 4px 0 0;
}
</style>
