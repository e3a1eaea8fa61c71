<script setup lang="ts">
import { computed } from 'vue'
import { signedAzimuthDeg } from '../../../shared/hrtf/direction'
import { TRIM_RANGE_DB } from '../../../shared/render/loudspeaker-setup'
import AppIcon from '../../controls/AppIcon.vue'
import NumberField from '../../controls/NumberField.vue'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import LoudspeakerPlan from './LoudspeakerPlan.vue'
import { useLoudspeakers } from './store'

const FIELDS = [
  {
    key: 'azimuthDeg',
    spec: { label: 'Azimuth', unit: '°', min: -180, max: 180, step: 1 },
    hint: 'Positive is left',
  },
  {
    key: 'elevationDeg',
    spec: { label: 'Elevation', unit: '°', min: -90, max: 90, step: 1 },
    hint: 'Positive is up',
  },
  {
    key: 'trimDb',
    spec: { label: 'Trim', unit: 'dB', step: 0.1, ...TRIM_RANGE_DB },
    hint: 'For this loudspeaker alone',
  },
] as const

const views = useViews()
const speakers = useLoudspeakers()
const isLive = computed(() => views.transport.programme?.id === 'live')
const hint = computed(() =>
  views.transport.programme?.field
    ? 'Ambisonics has no loudspeakers.'
    : 'Drag for azimuth, Shift-drag for elevation, double-click to reset.',
)

function remove(unwanted: string): void {
  speakers.keep(speakers.all.map(({ label }) => label).filter((label) => label !== unwanted))
}
</script>

<template>
  <section class="plan" aria-label="Plan">
    <div class="panel-head">
      <h2 class="heading">Plan</h2>
      <span class="dim small ellipsis">{{ hint }}</span>
      <button
        class="button"
        :disabled="isLive"
        :title="
          isLive
            ? 'Live input cannot be bounced: choose a file first'
            : 'Write what is being heard to a WAV file'
        "
        @click="send('askForBounce')"
      >
        <AppIcon name="download" />Bounce…
      </button>
    </div>
    <div class="drawing"><LoudspeakerPlan /></div>
    <div
      v-if="speakers.selected"
      class="fields"
      role="group"
      :aria-label="`Place of ${speakers.selected.label}`"
    >
      <strong>{{ speakers.selected.label }}</strong>
      <div v-for="{ key, spec, hint } in FIELDS" :key="`${speakers.selected.label} ${key}`" class="field">
        <span
          class="dim"
          :title="`${hint}. Double-click to reset.`"
          @dblclick="speakers.reset(speakers.selected.label, [key])"
          >{{ spec.label }}</span
        >
        <NumberField
          :value="key === 'azimuthDeg' ? signedAzimuthDeg(speakers.selected[key]) : speakers.selected[key]"
          :spec
          @change="
            (value, gesture) =>
              speakers.selected && speakers.place(speakers.selected.label, { [key]: value }, gesture)
          "
        />
      </div>
      <div class="field link">
        <ToggleSwitch
          label="Move left and right as a pair"
          :value="speakers.linked"
          @change="speakers.linked = $event"
        />
        <span class="dim">Mirror pairs</span>
      </div>
      <button
        class="button quiet"
        :aria-label="`Remove ${speakers.selected.label}`"
        :disabled="speakers.placed.length < 2"
        @click="remove(speakers.selected.label)"
      >
        Remove
      </button>
    </div>
  </section>
</template>

<style scoped>
.plan {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 280px;
  border-bottom: 1px solid var(--border);
}

.panel-head {
  gap: 12px;
  height: 32px;
}

.drawing {
  position: relative;
  flex: 1;
}

.drawing > * {
  position: absolute;
  inset: 0;
  max-height: 660px;
  margin: auto;
}

.fields,
.field {
  display: flex;
  align-items: center;
  gap: 6px;
  white-space: nowrap;
}

.fields {
  gap: 14px;
  padding: 4px 12px 8px;
}

strong {
  width: 28px;
  color: var(--accent);
  font-weight: 600;
}

.number-field {
  width: 62px;
}

.link {
  margin-left: auto;
}
</style>
