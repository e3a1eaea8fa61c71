<script setup lang="ts">
import { computed } from 'vue'
import { type Direction, wrapAzimuthDeg } from '../../../shared/hrtf/direction'
import { type Region, regionWeight } from '../../../shared/hrtf/region'
import { REGION_SPECS } from '../../../shared/stages/design/eq-filters'
import NumberField from '../../controls/NumberField.vue'
import SwitchRow from '../../controls/SwitchRow.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useStandardLoudspeakers } from '../standard-loudspeakers'
import { AREA_PRESETS, loudspeakerPresets } from './region-presets'

const props = defineProps<{ region?: Region }>()
const emit = defineEmits<{ change: [region: Region | undefined, gesture?: string] }>()

const FIELDS = ['azimuthDeg', 'elevationDeg', 'radiusDeg', 'fadeDeg'] as const
const views = useViews()
const loudspeakers = useStandardLoudspeakers()
const presets = computed(() => [...AREA_PRESETS, ...loudspeakerPresets(loudspeakers.value)])
const isChosen = (region?: Region): boolean => JSON.stringify(region) === JSON.stringify(props.region)

/** The plots turn to the region, unless they are in it already. */
function choose(region?: Region): void {
  emit('change', region)
  if (!region || (views.focus && regionWeight(region, views.focus.direction) === 1)) return
  const centre: Direction = {
    azimuthDeg: wrapAzimuthDeg(region.azimuthDeg),
    elevationDeg: region.elevationDeg,
  }
  void send('setFocus', centre)
}
</script>

<template>
  <div class="form-row top">
    <span>Region</span>
    <div class="chips wide" role="group" aria-label="Region">
      <button
        v-for="preset in presets"
        :key="preset.label"
        class="button chip"
        :title="preset.title"
        :aria-pressed="isChosen(preset.region)"
        @click="choose(preset.region)"
      >
        {{ preset.label }}
      </button>
    </div>
  </div>
  <template v-if="region">
    <div class="fields">
      <label v-for="name in FIELDS" :key="name" class="dim">
        {{ REGION_SPECS[name].label }}
        <NumberField
          :label="`Region ${REGION_SPECS[name].label.toLowerCase()}`"
          :spec="REGION_SPECS[name]"
          :value="region[name]"
          @change="(value, gesture) => region && emit('change', { ...region, [name]: value }, gesture)"
        />
      </label>
    </div>
    <SwitchRow
      caption="Mirror"
      label="Left and right alike"
      :value="region.mirror"
      @change="emit('change', { ...region, mirror: $event })"
    />
  </template>
</template>

<style scoped>
.top {
  align-items: baseline;
  padding: 4px 0;
}
.fields {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 4px;
  margin-bottom: 2px;
}
label {
  font-size: 10px;
  text-align: right;
}
label > * {
  font-size: 12px;
}
</style>
